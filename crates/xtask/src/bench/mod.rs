//! The benchmark: iso2022 beside encoding_rs and glibc's iconv(3), in one run, on one thread.

mod inputs;
mod ours;
mod peers;
mod race;
mod sections;
mod table;

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::iconv;
use inputs::Input;

#[derive(clap::Args)]
pub struct Options {
    /// Run only the rows whose SECTION/INPUT contains this, such as `decode/ja` or `euc-jp`.
    #[arg(long, value_name = "SUBSTRING")]
    only: Option<String>,
    /// Use documents that the code was not tuned on.
    #[arg(long)]
    held_out: bool,
}

/// Prints a Markdown table for each section.
pub fn run(options: &Options) -> Result<()> {
    let inputs = inputs::load(options.held_out)?;
    let only = options.only.as_deref().unwrap_or_default();
    println!(
        "{}, glibc {}.",
        processor().as_deref().unwrap_or("Unknown processor"),
        iconv::version()?
    );

    let mut ran = false;
    for (name, section) in sections::ALL {
        let is_wanted = |input: &&Input| format!("{name}/{}", input.name).contains(only);
        let wanted: Vec<&Input> = inputs.iter().filter(is_wanted).collect();
        let table = section(&wanted).with_context(|| format!("in the section {name}"))?;
        if !table.is_empty() {
            println!("\n### {name}\n\n{table}");
            ran = true;
        }
    }
    ensure!(ran, "no row matches `{only}`");
    Ok(())
}

fn processor() -> Option<String> {
    let info = fs::read_to_string("/proc/cpuinfo").ok()?;
    let line = info.lines().find(|line| line.starts_with("model name"))?;
    Some(line.split_once(':')?.1.trim().to_owned())
}
