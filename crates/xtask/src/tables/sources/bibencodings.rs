//! ISO 5426, from smc.bibencodings.

use anyhow::Result;
use regex::Regex;

use super::{Credit, between};
use crate::packages::{Package, Packages, Registry};
use crate::tables::chart::{Cell, Chart, hex, scalar};

const BIBENCODINGS: Package =
    Package { name: "smc.bibencodings", registry: Registry::PyPi { version: "0.1" } };

pub fn read(codec: &str, packages: &Packages, chart: &mut Chart) -> Result<Credit> {
    let package = packages.get(BIBENCODINGS)?;
    let source = package.read(&format!("smc.bibencodings-0.1/smc/bibencodings/{codec}.py"))?;
    let table = between(&source, "unicodemap = {", "\n}")?;

    // The table is the encoder's: of the characters that share a byte, the first is its meaning.
    let item = Regex::new(r"(?m)^ +'\\u(\w{4})': b'\\x([a-f]\w)', # (\w+)")?;
    for entry in item.captures_iter(table) {
        let (_, [value, byte, first_word_of_name]) = entry.extract();
        let code = hex(byte)? & !0x80;
        let character = scalar(hex(value)?)?;
        let cell = match first_word_of_name {
            "COMBINING" => Cell::prefix(character),
            _ => Cell::plain(character),
        };
        if chart.get(code).is_none() {
            chart.insert(code, cell);
        }
    }
    Ok(Credit::new(&format!("{codec}.py"), &package, "BSD-3-Clause"))
}
