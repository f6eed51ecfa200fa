//! Windows code page 932 as the WHATWG Encoding Standard has it: 120 rows of 94 cells, of which
//! the first 94 rows are its index jis0208.

use std::ops::RangeInclusive;

use encoding_rs::SHIFT_JIS;

use super::Credit;
use crate::tables::chart::{Cell, Chart};

/// Reads `rows`, counted from 1, into the first rows of `chart`.
pub fn read(rows: RangeInclusive<u8>, chart: &mut Chart) -> Credit {
    let (first, last) = (*rows.start(), *rows.end());
    let positions = rows.flat_map(|row| (1..=94).map(move |cell| shift_jis(row, cell)));
    for (code, bytes) in chart.shape().codes().zip(positions) {
        if let Some(text) = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(&bytes) {
            chart.insert(code, Cell::plain(text));
        }
    }
    Credit {
        origin: format!("rows {first} to {last} of WHATWG Shift_JIS in the crate encoding_rs"),
        // Cargo.lock pins it.
        version: None,
        licence: "(Apache-2.0 OR MIT) AND BSD-3-Clause",
    }
}

/// Two rows share a lead byte. Leads skip the half-width katakana, and trails skip DEL.
fn shift_jis(row: u8, cell: u8) -> [u8; 2] {
    let lead = row.div_ceil(2) + if row <= 62 { 0x80 } else { 0xC0 };
    let trail = match (row % 2, cell) {
        (1, ..=63) => cell + 0x3F,
        (1, _) => cell + 0x40,
        _ => cell + 0x9E,
    };
    [lead, trail]
}
