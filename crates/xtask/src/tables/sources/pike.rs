//! Pike's `Charset` module, the only packaged source of many registered sets.

use std::io::Write;
use std::process::Command;

use anyhow::Result;
use tempfile::NamedTempFile;

use super::frame::Frame;
use super::{Credit, probe};
use crate::packages::{Package, Packages, Registry};
use crate::tables::chart::{Cell, Chart};

const PIKE: Package = Package { name: "pike8.0-core", registry: Registry::Debian };

pub fn read(
    charset: &str,
    frame: &Frame,
    packages: &Packages,
    chart: &mut Chart,
) -> Result<Credit> {
    let pike = packages.get(PIKE)?;
    let mut program = NamedTempFile::new()?;
    program.write_all(include_bytes!("pike.pike"))?;

    // The package is unpacked, not installed, so it must be told where its library is.
    let library = pike.root.join("usr/lib/pike8.0");
    let mut script = Command::new(pike.root.join("usr/bin/pike8.0"));
    script
        .env("PIKE_MODULE_PATH", library.join("modules"))
        .arg(format!("-m{}", library.join("master.pike").display()))
        .arg(program.path())
        .arg(charset);

    // A space follows each position: a non-spacing prefix shows itself by coming out after it.
    let shape = chart.shape();
    let spell = |code| [frame.spell(shape, code), vec![b' ']].concat();
    for (code, text) in probe::decode(&mut script, shape, spell)? {
        let cell = match text.strip_prefix(' ') {
            Some(marks) => Cell::prefix(marks),
            None => Cell::plain(text.trim_end_matches(' ')),
        };
        if !cell.text.is_empty() && !cell.text.contains(char::REPLACEMENT_CHARACTER) {
            chart.insert(code, cell);
        }
    }
    Ok(Credit::new(
        &format!("the charset {charset}"),
        &pike,
        "MPL-1.1 OR LGPL-2.1-only OR GPL-2.0-only",
    ))
}
