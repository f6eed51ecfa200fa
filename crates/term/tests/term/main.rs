//! Tests of the crate through its public interface.

mod browser;
mod charsets;
mod limits;
mod outputs;
mod programs;
mod properties;
mod public;
mod recordings;
mod support;
mod transcript;
