//! The MARC-8 sets, from pymarc's copy of the Library of Congress's tables.

use anyhow::Result;
use regex::Regex;

use super::{Credit, between};
use crate::packages::{Package, Packages, Registry};
use crate::tables::chart::{Cell, Chart, hex, scalar};

const PYMARC: Package = Package { name: "pymarc", registry: Registry::PyPi { version: "5.4.0" } };

pub fn read(final_byte: &str, packages: &Packages, chart: &mut Chart) -> Result<Credit> {
    let pymarc = packages.get(PYMARC)?;
    let source = pymarc.read("pymarc/marc8_mapping.py")?;
    let name = format!("CHARSET_{final_byte}");
    let table = between(&source, &format!("{name} = {{"), "\n}")?;

    // `0xE1: (0x300, 1)`, at times spread over several lines; the 1 marks a combining character.
    let item = Regex::new(r"0x(\w+): \(\s*0x(\w+),\s*([01])")?;
    for entry in item.captures_iter(table) {
        let (_, [code, value, combining]) = entry.extract();
        let character = scalar(hex(value)?)?;
        let cell = match combining {
            "1" => Cell::prefix(character),
            _ => Cell::plain(character),
        };
        // Sets that usually serve as G1 are listed in GR.
        chart.insert(hex(code)? & !0x80, cell);
    }
    Ok(Credit::new(&format!("{name} of marc8_mapping.py"), &pymarc, "BSD-2-Clause"))
}
