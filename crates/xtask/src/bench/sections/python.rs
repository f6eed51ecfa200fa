//! Decoding to a `str` from Python, beside its own codecs.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::bench::inputs::Input;
use crate::bench::race::{Role, Score};
use crate::bench::table::{Table, Unit};
use crate::process;

pub fn run(inputs: &[&Input]) -> Result<Table> {
    let caption = "Decoding to a `str`, in MB/s of input, and as a multiple of Python's own codec.";
    let mut table = Table::new(caption, Unit::MegabytesPerSecond);
    if inputs.is_empty() {
        return Ok(table);
    }
    let (python, scratch) = (install()?, tempfile::tempdir()?);
    let files = ["coded", "text"].map(|name| scratch.path().join(name));
    for input in inputs {
        fs::write(&files[0], &input.coded)?;
        fs::write(&files[1], &input.text)?;
        let arguments = ["-c", include_str!("python.py"), input.charset];
        let times = process::output(Command::new(&python).args(arguments).args(&files))?;
        if let Some((builtin, ours)) = times.trim().split_once(' ') {
            let scores = vec![
                Score { name: "CPython", role: Role::Peer, seconds: builtin.parse()? },
                Score { name: "iso2022", role: Role::Ours, seconds: ours.parse()? },
            ];
            table.push(&input.name, input.coded.len(), scores);
        }
    }
    Ok(table)
}

/// Installs the package into a virtual environment, and returns its interpreter.
fn install() -> Result<PathBuf> {
    let venv = crate::root().join("target/bench-venv");
    process::output(Command::new("python3").args(["-m", "venv"]).arg(&venv))?;
    let (python, package) = (venv.join("bin/python"), crate::root().join("crates/python"));
    process::output(Command::new(&python).args(["-m", "pip", "install"]).arg(package))?;
    Ok(python)
}
