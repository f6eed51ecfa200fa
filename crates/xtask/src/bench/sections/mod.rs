//! One module for each table of the benchmark.

mod check;
mod decode;
mod encode;
mod faults;
mod header;
mod mail;
mod python;
mod relay;
mod terminal;

use anyhow::{Result, ensure};

use super::inputs::Input;
use super::table::Table;

/// Races on those of the inputs that suit it, or on something that it makes from them.
type Section = fn(&[&Input]) -> Result<Table>;

pub const ALL: &[(&str, Section)] = &[
    ("decode", decode::run),
    ("check", check::run),
    ("encode", encode::run),
    ("header", header::run),
    ("faults", faults::run),
    ("terminal", terminal::run),
    ("relay", relay::run),
    ("python", python::run),
    ("mail", mail::run),
];

/// Room for any conversion of `input`, and for kernels that write past the end of their output.
fn room(input: &[u8]) -> usize {
    3 * input.len() + 1024
}

fn ensure_same(output: &[u8], expected: &[u8]) -> Result<()> {
    let common = || output.iter().zip(expected).take_while(|(a, b)| a == b).count();
    ensure!(output == expected, "the text differs from byte {} on", common());
    Ok(())
}
