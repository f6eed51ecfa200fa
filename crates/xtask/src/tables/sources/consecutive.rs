//! Sets that are a stretch of Unicode, in code point order.

use std::ops::RangeInclusive;

use anyhow::Result;

use super::Credit;
use crate::tables::chart::{Cell, Chart, Code, scalar};

/// Allocates `values` to the positions from `start` on.
pub fn read(start: Code, values: RangeInclusive<u32>, chart: &mut Chart) -> Result<Credit> {
    let origin = format!("U+{:04X} to U+{:04X}, in order", values.start(), values.end());
    let codes = chart.shape().codes().skip_while(|&code| code < start);
    for (code, value) in codes.zip(values) {
        chart.insert(code, Cell::plain(scalar(value)?));
    }
    Ok(Credit { origin, version: None, licence: "none needed" })
}
