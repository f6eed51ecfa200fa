//! glibc's POSIX charmaps.

use std::collections::HashMap;

use anyhow::Result;
use regex::Regex;

use super::Credit;
use super::frame::Frame;
use crate::packages::{Package, Packages, Registry};
use crate::tables::chart::{Cell, Chart, hex, scalar};

const LOCALES: Package = Package { name: "locales", registry: Registry::Debian };

pub fn read(name: &str, frame: &Frame, packages: &Packages, chart: &mut Chart) -> Result<Credit> {
    let locales = packages.get(LOCALES)?;
    let charmap = parse(&locales.read(&format!("usr/share/i18n/charmaps/{name}.gz"))?)?;
    let shape = chart.shape();
    for code in shape.codes() {
        if let Some(&character) = charmap.get(&frame.spell(shape, code)) {
            chart.insert(code, Cell::plain(character));
        }
    }
    Ok(Credit::new(&format!("charmaps/{name}"), &locales, "LGPL-2.1-or-later"))
}

fn parse(text: &str) -> Result<HashMap<Vec<u8>, char>> {
    // A line is `<U00C0> /xc0`, or in the oldest files `<A!> /x41 <U00C0>`.
    let value = "<U(?<value>[0-9A-Fa-f]{4,8})>";
    let bytes = "(?<bytes>(?:/x[0-9A-Fa-f]{2})+)";
    let by_value = Regex::new(&format!(r"^{value}\s+{bytes}"))?;
    let by_name = Regex::new(&format!(r"^<\S+>\s+{bytes}\s+{value}"))?;

    let mut charmap = HashMap::new();
    for line in text.lines() {
        let Some(entry) = by_value.captures(line).or_else(|| by_name.captures(line)) else {
            continue;
        };
        let bytes = entry["bytes"]
            .split("/x")
            .skip(1)
            .map(|digits| u8::from_str_radix(digits, 16))
            .collect::<Result<_, _>>()?;
        let character = scalar(hex(&entry["value"])?)?;
        charmap.entry(bytes).or_insert(character);
    }
    Ok(charmap)
}
