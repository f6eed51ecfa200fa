//! An apt with package lists of its own, so that source packages can be fetched from the system's
//! Debian mirror without root and without changing the system's configuration.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use regex::Regex;
use tempfile::TempDir;

use crate::process;

/// The system's Debian sources, in either format, and what to call our copy.
const SOURCE_LISTS: [(&str, &str); 2] = [
    ("/etc/apt/sources.list", "debian.list"),
    ("/etc/apt/sources.list.d/debian.sources", "debian.sources"),
];

pub struct Apt {
    state: TempDir,
}

impl Apt {
    /// Fetches fresh package lists into a temporary directory under `parent`.
    pub fn update(parent: &Path) -> Result<Self> {
        let apt = Self { state: TempDir::new_in(parent)? };
        fs::create_dir_all(apt.path("lists/partial"))?;
        fs::create_dir_all(apt.path("sources"))?;

        let mut found = false;
        for (original, copy) in SOURCE_LISTS {
            if let Ok(list) = fs::read_to_string(original) {
                fs::write(apt.path("sources").join(copy), with_source_packages(&list)?)?;
                found = true;
            }
        }
        ensure!(found, "this system has no Debian package sources");

        process::output(apt.command().args(["update", "--error-on=any"]))?;
        Ok(apt)
    }

    /// `apt-get`, awaiting its subcommand.
    pub fn command(&self) -> Command {
        let mut command = Command::new("apt-get");
        for (option, name) in [
            ("Dir::Etc::SourceList", "none.list"),
            ("Dir::Etc::SourceParts", "sources"),
            ("Dir::State::Lists", "lists"),
            ("Dir::Cache", ""),
        ] {
            command.arg(format!("-o{option}={}", self.path(name).display()));
        }
        command
    }

    fn path(&self, name: &str) -> PathBuf {
        self.state.path().join(name)
    }
}

fn with_source_packages(list: &str) -> Result<String> {
    let stanza = Regex::new(r"(?m)^Types:.*$")?;
    let one_line = Regex::new(r"(?m)^deb (.*)$")?;
    let list = stanza.replace_all(list, "Types: deb deb-src");
    Ok(one_line.replace_all(&list, "deb $1\ndeb-src $1").into())
}
