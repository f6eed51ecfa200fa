//! X.Org's font encoding files.

use anyhow::Result;
use regex::Regex;

use super::{Credit, between};
use crate::packages::{Package, Packages, Registry};
use crate::tables::chart::{Cell, Chart, hex};

const ENCODINGS: Package = Package { name: "xfonts-encodings", registry: Registry::Debian };

pub fn read(name: &str, packages: &Packages, chart: &mut Chart) -> Result<Credit> {
    let encodings = packages.get(ENCODINGS)?;
    let text = encodings.read(&format!("usr/share/fonts/X11/encodings/{name}.enc.gz"))?;
    let mapping = between(&text, "STARTMAPPING unicode", "ENDMAPPING")?;

    let line = Regex::new(r"(?m)^0x(\w+)\s+0x(\w+)")?;
    for entry in line.captures_iter(mapping) {
        let (_, [code, value]) = entry.extract();
        chart.insert(hex(code)?, value.parse::<Cell>()?);
    }
    Ok(Credit::new(&format!("{name}.enc"), &encodings, "public domain"))
}
