//! glibc's iconv(3), for a set that glibc ships no charmap of.

use anyhow::Result;

use super::Credit;
use super::frame::Frame;
use crate::iconv::{self, Iconv};
use crate::tables::chart::{Cell, Chart};

pub fn read(charset: &str, frame: &Frame, chart: &mut Chart) -> Result<Credit> {
    let mut converter = Iconv::open(charset, "UTF-8")?;
    let shape = chart.shape();
    for code in shape.codes() {
        if let Some(text) = converter.exact(&frame.spell(shape, code)) {
            chart.insert(code, Cell::plain(String::from_utf8(text)?));
        }
    }
    Ok(Credit {
        origin: format!("the converter {charset} of glibc"),
        version: Some(iconv::version()?),
        licence: "LGPL-2.1-or-later",
    })
}
