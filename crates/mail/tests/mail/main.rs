//! Tests of the mail library.

mod bodies;
mod charsets;
mod containers;
mod fields;
mod peers;
mod properties;
mod rewriting;
mod support;
