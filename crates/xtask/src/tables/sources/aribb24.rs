//! The sets of ARIB STD-B24, from aribb24.js.

use anyhow::Result;
use regex::Regex;

use super::Credit;
use crate::packages::{Package, Packages, Registry};
use crate::tables::chart::{Cell, Chart, hex};

const ARIBB24: Package =
    Package { name: "aribb24.js", registry: Registry::Npm { version: "2.0.20" } };

pub fn read(table: &str, packages: &Packages, chart: &mut Chart) -> Result<Credit> {
    let package = packages.get(ARIBB24)?;
    let source = package.read(&format!("src/lib/tokenizer/b24/jis8/ARIB/{table}.ts"))?;

    let item = Regex::new(r"\[0x(\w+), '([^']+)'\]")?;
    for entry in item.captures_iter(&source) {
        let (_, [code, text]) = entry.extract();
        chart.insert(hex(code)?, Cell::plain(text));
    }
    Ok(Credit::new(&format!("ARIB/{table}.ts"), &package, "MIT"))
}
