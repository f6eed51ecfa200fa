//! Tests of the library, through its public interface.

mod decoding;
mod encoding;
mod labels;
mod properties;
mod rules;
mod saved;
mod streams;
mod support;
