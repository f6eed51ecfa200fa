//! glibc's iconv(3), for a set that glibc ships no charmap of.

use std::process::Command;

use anyhow::Result;

use super::frame::Frame;
use super::{Credit, probe};
use crate::process;
use crate::tables::chart::{Cell, Chart};

pub fn read(charset: &str, frame: &Frame, chart: &mut Chart) -> Result<Credit> {
    let shape = chart.shape();
    // iconv(1) would need a process for each position: it loses its place after a bad one.
    let mut script = Command::new("python3");
    script.args(["-c", include_str!("iconv.py"), charset]);
    for (code, text) in probe::decode(&mut script, shape, |code| frame.spell(shape, code))? {
        chart.insert(code, Cell::plain(text));
    }

    let banner = process::output(Command::new("getconf").arg("GNU_LIBC_VERSION"))?;
    Ok(Credit {
        origin: format!("the converter {charset} of glibc"),
        version: banner.split_whitespace().last().map(str::to_owned),
        licence: "LGPL-2.1-or-later",
    })
}
