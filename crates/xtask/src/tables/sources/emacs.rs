//! Emacs's charset maps, used only for sets that nothing else has.

use anyhow::Result;
use regex::Regex;

use super::Credit;
use crate::packages::{Package, Packages, Registry};
use crate::tables::chart::{Cell, Chart, hex, scalar};

const EMACS: Package = Package { name: "emacs-common", registry: Registry::Debian };

pub fn read(name: &str, packages: &Packages, chart: &mut Chart) -> Result<Credit> {
    let emacs = packages.get(EMACS)?;
    let text = emacs.read(&format!("usr/share/emacs/28.2/etc/charsets/{name}.map"))?;

    // `0x2121 0x3000`, or for a range `0x2330-0x2339 0xFF10`.
    let line = Regex::new(r"(?m)^0x(?<first>\w+)(?:-0x(?<last>\w+))?\s+0x(?<value>\w+)")?;
    for entry in line.captures_iter(&text) {
        let first = hex(&entry["first"])?;
        let last = match entry.name("last") {
            Some(last) => hex(last.as_str())?,
            None => first,
        };
        for (code, value) in (first..=last).zip(hex(&entry["value"])?..) {
            chart.insert(code, Cell::plain(scalar(value)?));
        }
    }
    Ok(Credit::new(&format!("charsets/{name}.map"), &emacs, "GPL-3.0-or-later"))
}
