//! A file that takes its name only when it is complete.

use std::fs::{self, File, Metadata, Permissions};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, CWD, linkat};
use tempfile::{Builder, TempPath};

const PREFIX: &str = ".iso2022-";

/// Stands for a file beside the target, which vanishes unless it is committed.
#[derive(Debug)]
pub struct Draft {
    /// None if the file has no name yet, so that even a killed run leaves nothing behind.
    name: Option<TempPath>,
    target: PathBuf,
    replaces: bool,
}

impl Draft {
    /// Starts the successor of `old`, the file at `path`. Symbolic links there must not loop.
    pub fn create(path: &Path, old: Option<&Metadata>) -> io::Result<(File, Self)> {
        let mut target = std::path::absolute(path)?;
        while let Ok(link) = fs::read_link(&target) {
            target.pop();
            target.push(link);
        }
        let mode = if old.is_some() { 0o600 } else { 0o666 };
        let (file, name) = match unnamed(directory(&target), mode) {
            Some(file) => (file, None),
            None => {
                // Otherwise the error for a missing directory would name the draft.
                fs::metadata(directory(&target))?;
                let (file, name) = Builder::new()
                    .prefix(PREFIX)
                    .permissions(Permissions::from_mode(mode))
                    .tempfile_in(directory(&target))?
                    .into_parts();
                (file, Some(name))
            }
        };
        if let Some(old) = old {
            // Only root may give a file away; others keep the group if they are in it.
            _ = fchown(&file, Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(&file, None, Some(old.gid())));
            file.set_permissions(old.permissions())?;
        }
        Ok((file, Self { name, target, replaces: old.is_some() }))
    }

    /// Puts `file` in the place of the target, in one step.
    pub fn commit(self, file: &File) -> io::Result<()> {
        if self.replaces {
            // The old file may be the only other copy.
            file.sync_data()?;
        }
        let link = |name: &Path| Ok(linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?);
        let name = match self.name {
            Some(name) => name,
            None => Builder::new()
                .prefix(PREFIX)
                .make_in(directory(&self.target), link)?
                .into_temp_path(),
        };
        Ok(name.persist(self.target)?)
    }
}

fn directory(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// A path that leads to an open file, even one without a name.
fn handle(file: &File) -> PathBuf {
    format!("/proc/self/fd/{}", file.as_raw_fd()).into()
}

#[cfg(target_os = "linux")]
fn unnamed(directory: &Path, mode: u32) -> Option<File> {
    use rustix::fs::{OFlags, open};

    let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
    let file = File::from(open(directory, flags, mode.into()).ok()?);
    handle(&file).exists().then_some(file)
}

#[cfg(not(target_os = "linux"))]
fn unnamed(_directory: &Path, _mode: u32) -> Option<File> {
    None
}
