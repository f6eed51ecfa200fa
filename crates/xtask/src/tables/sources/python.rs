//! CPython's codecs.

use std::process::Command;

use anyhow::Result;

use super::frame::Frame;
use super::{Credit, probe};
use crate::process;
use crate::tables::chart::{Cell, Chart};

pub fn read(codec: &str, frame: &Frame, chart: &mut Chart) -> Result<Credit> {
    let shape = chart.shape();
    let mut script = Command::new("python3");
    script.args(["-c", include_str!("python.py"), codec]);
    for (code, text) in probe::decode(&mut script, shape, |code| frame.spell(shape, code))? {
        chart.insert(code, Cell::plain(text));
    }

    let banner = process::output(Command::new("python3").arg("--version"))?;
    Ok(Credit {
        origin: format!("the codec {codec} of CPython"),
        version: banner.split_whitespace().last().map(str::to_owned),
        licence: "PSF-2.0",
    })
}
