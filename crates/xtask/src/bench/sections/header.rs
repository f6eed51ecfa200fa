//! Decoding a string as short as a mail header, where creating the decoder is much of the cost.

use anyhow::Result;

use super::decode;
use crate::bench::inputs::Input;
use crate::bench::table::{Table, Unit};
use crate::iconv::Iconv;

const LENGTH: usize = 60;

pub fn run(inputs: &[&Input]) -> Result<Table> {
    let caption = "Creating a decoder and decoding one short line, in nanoseconds, and the speed as \
                   a multiple of the faster peer.";
    let mut table = Table::new(caption, Unit::Nanoseconds);
    for header in inputs.iter().filter_map(|input| header(input)) {
        table.push(&header.name, LENGTH, decode::scores(&header)?);
    }
    Ok(table)
}

/// The first line of `input` that has the right length when coded alone, and is not all ASCII.
fn header(input: &Input) -> Option<Input> {
    let mut encoder = Iconv::open("utf-8", input.charset).ok()?;
    input.text.lines().map(str::trim).filter(|line| !line.is_ascii()).find_map(|line| {
        let coded = encoder.exact(line.as_bytes()).filter(|coded| coded.len() == LENGTH)?;
        Some(Input { name: input.name.clone(), charset: input.charset, coded, text: line.into() })
    })
}
