//! DEC's sets, from the `map_…` macros of xterm's `charsets.c`.

use anyhow::Result;
use regex::Regex;

use super::{Credit, between};
use crate::packages::{Package, Packages, Registry};
use crate::tables::chart::{Cell, Chart, hex};

const XTERM: Package = Package { name: "xterm", registry: Registry::DebianSource };

/// Defines the keysym names by which xterm writes Latin-1 characters.
const XORGPROTO: Package = Package { name: "x11proto-dev", registry: Registry::Debian };

pub fn read(name: &str, packages: &Packages, chart: &mut Chart) -> Result<Credit> {
    let xterm = packages.get(XTERM)?;
    let keysyms = packages.get(XORGPROTO)?;
    let keysyms = keysyms.read("usr/include/X11/keysymdef.h")?;
    let source = xterm.read("charsets.c")?;
    // No empty line parts one macro from the next.
    let body = between(&source, &format!("#define map_{name}("), "\n#")?;

    let case = Regex::new(r"(?:MAP|UNI|XXX)\(0x(\w+),\s*(\w+)\)")?;
    for entry in case.captures_iter(body) {
        let (_, [code, value]) = entry.extract();
        chart.set(hex(code)?, evaluate(value, &keysyms)?);
    }
    Ok(Credit::new(&format!("map_{name} of charsets.c"), &xterm, "X11"))
}

fn evaluate(value: &str, keysyms: &str) -> Result<Option<Cell>> {
    let literal = match value {
        "UNDEF" | "BLANK" => return Ok(None),
        // A Latin-1 keysym is its character's code point.
        _ if value.starts_with("XK_") => between(keysyms, &format!("#define {value} "), "/*")?,
        _ => value,
    };
    literal.trim().trim_start_matches("0x").parse().map(Some)
}
