//! What must hold for any input. Each function takes any bytes, and panics if its property fails.
//!
//! `fuzz/` has a target for each, and `tests/seeds.rs` replays `corpus/seeds/` through them.
//! The first line of an input chooses the label and the options, and the rest is the stream.

mod case;
mod decoding;
mod drive;
mod parsing;

pub use decoding::decoder;
pub use parsing::parser;
