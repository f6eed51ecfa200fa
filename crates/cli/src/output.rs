//! Standard output, or a file that is replaced whole or not at all.

use std::fs::{File, Metadata};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use rustix::event::{PollFd, PollFlags, poll};
use serde::Serialize;

use crate::draft::Draft;
use crate::outcome::Outcome;
use crate::style::Palette;
use crate::{message, progress};

/// How a subcommand that reports presents its results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// One object per line
    #[value(alias = "jsonl")]
    Json,
}

/// The `-o` option.
#[derive(Debug, clap::Args)]
pub struct Destination {
    /// Write to FILE, which is replaced only once the output is complete, so it may be the input
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

impl Destination {
    /// Opens the output, runs `write`, and puts a file in place if the outcome is complete.
    pub fn write(&self, write: impl FnOnce(&mut Output) -> Result<Outcome>) -> Result<Outcome> {
        let mut output = match self.output.as_deref().filter(|path| path.as_os_str() != "-") {
            None => Output::new("standard output".into(), stdout()?, None),
            Some(path) => {
                let name = message::file_name(path);
                let (file, draft) = open(path).with_context(|| format!("cannot write {name}"))?;
                Output::new(name, file, draft)
            }
        };
        let outcome = write(&mut output)?;
        output.flush()?;
        let Sink { name, file, .. } = output.sink.get_ref();
        match output.draft {
            Some(draft) if outcome.is_complete() => {
                draft.commit(file).with_context(|| format!("cannot write {name}"))?;
            }
            Some(_) => message::note(format_args!("{name} was not written: the run is incomplete")),
            None => {}
        }
        Ok(outcome)
    }
}

/// A buffered writer whose errors name it. Large writes bypass the buffer.
#[derive(Debug)]
pub struct Output {
    sink: BufWriter<Sink>,
    draft: Option<Draft>,
    palette: Palette,
}

impl Output {
    fn new(name: String, file: File, draft: Option<Draft>) -> Self {
        let palette = Palette::for_stream(&file);
        let sink = Sink { name, is_terminal: file.is_terminal(), file };
        Self { sink: BufWriter::with_capacity(32 << 10, sink), draft, palette }
    }

    pub fn palette(&self) -> Palette {
        self.palette
    }

    /// Writes `value` as one line of JSON.
    pub fn json_line(&mut self, value: &impl Serialize) -> io::Result<()> {
        value.serialize(&mut serde_json::Serializer::with_formatter(&mut *self, InertJson))?;
        self.write_all(b"\n")
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.sink.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.sink.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}

/// JSON allows raw DEL and C1 controls in a string, but a terminal would act on them.
struct InertJson;

impl serde_json::ser::Formatter for InertJson {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        to: &mut W,
        text: &str,
    ) -> io::Result<()> {
        // No early exit, so that the scan is vectorised.
        if !text.bytes().fold(false, |found, byte| found | matches!(byte, 0x7F | 0xC2)) {
            return to.write_all(text.as_bytes());
        }
        let mut start = 0;
        for (at, c) in text.char_indices().filter(|(_, c)| c.is_control()) {
            write!(to, "{}\\u{:04x}", &text[start..at], u32::from(c))?;
            start = at + c.len_utf8();
        }
        to.write_all(&text.as_bytes()[start..])
    }
}

#[derive(Debug)]
struct Sink {
    name: String,
    file: File,
    is_terminal: bool,
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_terminal {
            // A bar would be drawn over the text.
            progress::finish();
        }
        loop {
            match self.file.write(bytes) {
                // A parent process may have left the descriptor non-blocking.
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    poll(&mut [PollFd::new(&self.file, PollFlags::OUT)], None)?;
                }
                Err(error) => {
                    let text = format!("cannot write {}: {error}", self.name);
                    return Err(io::Error::new(error.kind(), text));
                }
                written => return written,
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn open(path: &Path) -> io::Result<(File, Option<Draft>)> {
    // Opening it first refuses a read-only file, which a rename would replace.
    let old = match File::options().write(true).open(path) {
        Ok(file) => match file.metadata()? {
            metadata if is_stdout(&metadata) => return Ok((stdout()?, None)),
            metadata if !metadata.is_file() => return Ok((file, None)),
            metadata => Some(metadata),
        },
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let (file, draft) = Draft::create(path, old.as_ref())?;
    Ok((file, Some(draft)))
}

/// Standard output without the line buffer of [`io::Stdout`], which searches all that it writes.
fn stdout() -> io::Result<File> {
    Ok(io::stdout().as_fd().try_clone_to_owned()?.into())
}

/// Whether `file` is where standard output goes.
pub fn is_stdout(file: &Metadata) -> bool {
    let stdout = stdout().and_then(|stdout| stdout.metadata());
    stdout.is_ok_and(|stdout| (stdout.dev(), stdout.ino()) == (file.dev(), file.ino()))
}
