//! Writing a Maildir.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::raw::RawMessage;
use crate::date;
use crate::mime::header::Header;

/// A new Maildir. It is built beside its place and moved there by [`finish`](Self::finish), so
/// it appears whole or not at all.
///
/// ```
/// use iso2022_mail::{MaildirWriter, RawMessage};
///
/// let folder = tempfile::tempdir()?;
/// let mut maildir = MaildirWriter::create(folder.path().join("Maildir"))?;
/// maildir.add(&RawMessage::new("letter", b"Subject: hello\n\n"))?;
/// maildir.finish()?;
/// assert_eq!(folder.path().join("Maildir/cur").read_dir()?.count(), 1);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct MaildirWriter {
    target: PathBuf,
    draft: TempDir,
    count: u64,
}

impl MaildirWriter {
    /// Fails if there is anything at `path` but an empty directory or an empty Maildir.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        if target.exists() && !is_vacant(&target)? {
            let cause = "it is not empty; name a new directory";
            return Err(io::Error::new(io::ErrorKind::AlreadyExists, cause));
        }
        let parent = target.parent().unwrap_or(&target);
        let draft = tempfile::Builder::new().prefix(".iso2022-").tempdir_in(parent)?;
        // Until the end the messages are in `tmp`, where a walk of the parent does not read them.
        for folder in ["new", "tmp"] {
            fs::create_dir(draft.path().join(folder))?;
        }
        Ok(Self { target, draft, count: 0 })
    }

    /// Adds a message, under a name made of its position, its digest and its flags.
    ///
    /// One that [is too large](RawMessage::is_too_large) is refused, with
    /// [`FileTooLarge`](io::ErrorKind::FileTooLarge). Others may follow it.
    pub fn add(&mut self, message: &RawMessage) -> io::Result<()> {
        if let Some(exceeded) = message.exceeded {
            let cause = format!("{}: {exceeded}", message.source);
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, cause));
        }
        self.count += 1;
        let digest = md5::compute(message.bytes());
        let name = format!("{:010}.{digest:x}.iso2022:2,{}", self.count, message.flags());
        let mut file = File::create_new(self.draft.path().join("tmp").join(name))?;
        if message.envelope.gap.is_none() {
            // It was a file of its own before, and had this line then.
            file.write_all(&message.envelope.separator)?;
        }
        file.write_all(message.bytes())?;
        // IMAP servers show a file's time as the time of arrival.
        let header = Header::parse(message.bytes());
        match header.get("Date").and_then(|field| date::parse(field.value)) {
            Some(date) => file.set_modified(date.into()),
            None => Ok(()),
        }
    }

    /// Moves the Maildir into its place.
    pub fn finish(self) -> io::Result<()> {
        let draft = self.draft.path();
        fs::rename(draft.join("tmp"), draft.join("cur"))?;
        fs::create_dir(draft.join("tmp"))?;
        for folder in ["cur", "new", "tmp"] {
            // Only an empty directory can go, and anything else makes the renaming fail.
            _ = fs::remove_dir(self.target.join(folder));
        }
        fs::rename(draft, &self.target)?;
        _ = self.draft.keep();
        Ok(())
    }
}

fn is_vacant(directory: &Path) -> io::Result<bool> {
    for entry in fs::read_dir(directory)? {
        let entry = entry?;
        let is_folder = ["cur", "new", "tmp"].iter().any(|name| entry.file_name() == *name);
        if !is_folder || fs::read_dir(entry.path())?.next().is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}
