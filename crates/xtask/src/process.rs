//! Running other programs.

use std::io::{Seek, Write};
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// The command's standard output. A failure carries its standard error.
pub fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.output().with_context(|| format!("cannot run {program}"))?;
    ensure!(
        output.status.success(),
        "{program} failed ({}):\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).with_context(|| format!("{program} did not write UTF-8"))
}

/// As [`output`], with `input` as standard input.
pub fn filter(command: &mut Command, input: &str) -> Result<String> {
    // A file, unlike a pipe, cannot fill up while the child waits for us to read.
    let mut file = tempfile::tempfile()?;
    file.write_all(input.as_bytes())?;
    file.rewind()?;
    output(command.stdin(file))
}

/// Builds the `iso2022` command, and returns its path.
pub fn release_binary() -> Result<PathBuf> {
    let arguments = ["build", "--quiet", "--release", "--package", "iso2022-cli"];
    output(Command::new(env!("CARGO")).args(arguments).current_dir(crate::root()))?;
    let xtask = std::env::current_exe()?;
    Ok(xtask.ancestors().nth(2).context("no target directory")?.join("release/iso2022"))
}
