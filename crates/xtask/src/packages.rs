//! Fetches packages by name and keeps them unpacked in a cache.

use std::cell::OnceCell;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use flate2::read::GzDecoder;
use tempfile::TempDir;

use crate::apt::Apt;
use crate::process;

/// Kept beside a package's unpacked files.
const VERSION_FILE: &str = ".version";

#[derive(Clone, Copy)]
pub struct Package {
    pub name: &'static str,
    pub registry: Registry,
}

/// Debian serves one version of a package; the others are pinned.
#[derive(Clone, Copy)]
pub enum Registry {
    Debian,
    DebianSource,
    PyPi { version: &'static str },
    Npm { version: &'static str },
}

impl Registry {
    pub fn name(self) -> &'static str {
        match self {
            Self::Debian => "Debian",
            Self::DebianSource => "Debian source",
            Self::PyPi { .. } => "PyPI",
            Self::Npm { .. } => "npm",
        }
    }
}

pub struct Unpacked {
    pub package: Package,
    pub version: String,
    pub root: PathBuf,
}

impl Unpacked {
    /// Reads a file, decompressed if its name ends in `.gz`.
    pub fn bytes(&self, path: impl AsRef<Path>) -> Result<Vec<u8>> {
        let path = self.root.join(path);
        let bytes = fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
        if path.extension().is_none_or(|extension| extension != "gz") {
            return Ok(bytes);
        }
        let mut plain = Vec::new();
        GzDecoder::new(bytes.as_slice()).read_to_end(&mut plain)?;
        Ok(plain)
    }

    /// As [`bytes`](Self::bytes), for a source file. Its comments may be in any encoding.
    pub fn read(&self, path: &str) -> Result<String> {
        Ok(String::from_utf8_lossy(&self.bytes(path)?).into_owned())
    }
}

pub struct Packages {
    cache: PathBuf,
    apt: OnceCell<Apt>,
}

impl Packages {
    pub fn new() -> Result<Self> {
        let cache = crate::root().join("target/packages");
        fs::create_dir_all(&cache)?;
        Ok(Self { cache, apt: OnceCell::new() })
    }

    pub fn get(&self, package: Package) -> Result<Unpacked> {
        let name = package.name;
        let root = self.cache.join(match package.registry {
            Registry::Debian | Registry::DebianSource => name.to_owned(),
            Registry::PyPi { version } | Registry::Npm { version } => format!("{name}-{version}"),
        });
        if !root.exists() {
            eprintln!("fetching {name}");
            self.fetch(package, &root).with_context(|| format!("cannot fetch {name}"))?;
        }
        Ok(Unpacked { package, version: fs::read_to_string(root.join(VERSION_FILE))?, root })
    }

    fn fetch(&self, package: Package, root: &Path) -> Result<()> {
        // Renamed into place when whole, so that an interrupted run leaves no half of a package.
        let scratch = TempDir::new_in(&self.cache)?;
        let directory = scratch.path();
        let files = directory.join("files");
        fs::create_dir(&files)?;

        process::output(self.download_command(package)?.current_dir(directory))?;
        let version = match package.registry {
            Registry::Debian => unpack_deb(&find(directory, &[".deb"])?, &files)?,
            Registry::DebianSource => {
                unpack_tar(&find(directory, &[".orig.tar.gz"])?, &files)?;
                source_version(&find(directory, &[".dsc"])?)?
            }
            Registry::PyPi { version } => {
                unpack_zip(&find(directory, &[".whl", ".zip"])?, &files)?;
                version.to_owned()
            }
            Registry::Npm { version } => {
                unpack_tar(&find(directory, &[".tgz"])?, &files)?;
                version.to_owned()
            }
        };
        fs::write(files.join(VERSION_FILE), version)?;
        Ok(fs::rename(files, root)?)
    }

    /// A command that leaves the package's archive in its working directory.
    fn download_command(&self, package: Package) -> Result<Command> {
        let name = package.name;
        let mut command;
        match package.registry {
            Registry::Debian => {
                command = self.apt()?.command();
                command.args(["download", name]);
            }
            Registry::DebianSource => {
                command = self.apt()?.command();
                command.args(["source", "--download-only", name]);
            }
            Registry::PyPi { version } => {
                command = Command::new("python3");
                command.args(["-m", "pip", "download", "--no-deps"]);
                command.arg(format!("{name}=={version}"));
            }
            Registry::Npm { version } => {
                command = Command::new("npm");
                command.args(["pack", &format!("{name}@{version}")]);
            }
        }
        Ok(command)
    }

    fn apt(&self) -> Result<&Apt> {
        if let Some(apt) = self.apt.get() {
            return Ok(apt);
        }
        let apt = Apt::update(&self.cache)?;
        Ok(self.apt.get_or_init(|| apt))
    }
}

fn find(directory: &Path, endings: &[&str]) -> Result<PathBuf> {
    let has_ending = |path: &PathBuf| {
        let path = path.to_string_lossy();
        endings.iter().any(|ending| path.ends_with(ending))
    };
    fs::read_dir(directory)?
        .flatten()
        .map(|entry| entry.path())
        .find(has_ending)
        .with_context(|| format!("the download holds no {} file", endings.join(" or ")))
}

/// Returns the package's version.
fn unpack_deb(archive: &Path, into: &Path) -> Result<String> {
    let mut extract = Command::new("dpkg-deb");
    process::output(extract.arg("--extract").args([archive, into]))?;
    let mut show = Command::new("dpkg-deb");
    process::output(show.args(["--show", "--showformat=${Version}"]).arg(archive))
}

fn unpack_tar(archive: &Path, into: &Path) -> Result<()> {
    let mut tar = Command::new("tar");
    tar.args(["--strip-components=1", "--no-same-owner", "-xf"]);
    process::output(tar.arg(archive).current_dir(into))?;
    Ok(())
}

fn unpack_zip(archive: &Path, into: &Path) -> Result<()> {
    let mut python = Command::new("python3");
    process::output(python.args(["-m", "zipfile", "-e"]).args([archive, into]))?;
    Ok(())
}

fn source_version(description: &Path) -> Result<String> {
    fs::read_to_string(description)?
        .lines()
        .find_map(|line| line.strip_prefix("Version: "))
        .map(str::to_owned)
        .context("the source package states no version")
}
