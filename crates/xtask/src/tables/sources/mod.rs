//! The steps of a recipe: one module for each format in which mappings are published.

mod aribb24;
mod bibencodings;
mod charmap;
mod consecutive;
mod cp932;
mod emacs;
pub mod frame;
mod iconv;
mod pike;
mod probe;
mod pymarc;
mod python;
mod xfonts;
mod xterm;

use anyhow::{Result, bail};

use super::chart::{Chart, hex};
use crate::packages::{Packages, Unpacked};

/// Where a mapping came from, for the header of its map.
pub struct Credit {
    pub origin: String,
    pub version: Option<String>,
    pub licence: &'static str,
}

impl Credit {
    fn new(part: &str, unpacked: &Unpacked, licence: &'static str) -> Self {
        let package = unpacked.package;
        let registry = package.registry.name();
        Self {
            origin: format!("{part} in the {registry} package {}", package.name),
            version: Some(unpacked.version.clone()),
            licence,
        }
    }
}

/// Lays the characters that `step` names over those already in `chart`.
pub fn read(step: &str, packages: &Packages, chart: &mut Chart) -> Result<Credit> {
    let words: Vec<&str> = step.split_whitespace().collect();
    match words[..] {
        ["aribb24", table] => aribb24::read(table, packages, chart),
        ["bibencodings", codec] => bibencodings::read(codec, packages, chart),
        ["charmap", name, frame] => charmap::read(name, &frame.parse()?, packages, chart),
        ["consecutive", start, first, last] => {
            consecutive::read(hex(start)?, hex(first)?..=hex(last)?, chart)
        }
        ["cp932", first, last] => Ok(cp932::read(first.parse()?..=last.parse()?, chart)),
        ["emacs", name] => emacs::read(name, packages, chart),
        ["iconv", charset, frame] => iconv::read(charset, &frame.parse()?, chart),
        ["pike", charset, frame] => pike::read(charset, &frame.parse()?, packages, chart),
        ["pymarc", final_byte] => pymarc::read(final_byte, packages, chart),
        ["python", codec, frame] => python::read(codec, &frame.parse()?, chart),
        ["xfonts", name] => xfonts::read(name, packages, chart),
        ["xterm", name] => xterm::read(name, packages, chart),
        _ => bail!("`{step}` is not a step of a recipe"),
    }
}

/// The part of `text` after `open` and before the next `close`.
fn between<'a>(text: &'a str, open: &str, close: &str) -> Result<&'a str> {
    let inner = text.split_once(open).and_then(|(_, rest)| rest.split_once(close));
    match inner {
        Some((inner, _)) => Ok(inner),
        None => bail!("the source has no `{open}`"),
    }
}
