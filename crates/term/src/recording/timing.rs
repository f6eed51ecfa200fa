//! The timing file of `script`, in its classic and its advanced form (script(1), scriptreplay(1)).

use std::io::{self, BufRead, Read};
use std::time::Duration;

use super::{Emit, Event, Origin, seconds};
use crate::options::count;
use crate::{Cause, Place, Size};

const LONGEST_LINE: u64 = 64 << 10;

/// Whether a file that starts with `head` is the timing file of a typescript.
#[must_use]
pub fn is_timing(head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(head);
    let mut lines =
        text.split_inclusive('\n').filter(|line| line.ends_with('\n')).take(3).peekable();
    lines.peek().is_some() && lines.all(|line| line.contains(['.', ',']) && parse(line).is_some())
}

enum Entry {
    Output(usize),
    Input(usize),
    Resize(Size),
    Field(String, String),
    Other,
}

/// An entry, and the time since the one before.
fn parse(line: &str) -> Option<(Duration, Entry)> {
    let mut words = line.trim_start_matches('\u{FEFF}').split_ascii_whitespace().peekable();
    let kind = words.next_if(|word| matches!(*word, "O" | "I" | "S" | "H")).unwrap_or("O");
    // Old versions wrote the locale's decimal sign.
    let delay = words.next()?.replace(',', ".").parse().ok().filter(|d: &f64| d.is_finite())?;
    let entry = match (kind, words.next()?) {
        ("O", length) if words.peek().is_none() => Entry::Output(count(length)?),
        ("I", length) => Entry::Input(count(length)?),
        ("H", name) => Entry::Field(name.into(), words.collect::<Vec<_>>().join(" ")),
        ("S", "SIGWINCH") => {
            let mut value = |name| count(words.next()?.strip_prefix(name)?);
            let (rows, columns) = (value("ROWS=")?, value("COLS=")?);
            Size::new(columns, rows).map_or(Entry::Other, Entry::Resize)
        }
        ("S", _) => Entry::Other,
        _ => return None,
    };
    Some((seconds(delay), entry))
}

pub struct Timing {
    reader: Box<dyn BufRead + Send>,
    lines: u64,
    time: Duration,
    /// An entry that has been read, but not used up.
    entry: Option<Entry>,
    /// `script --log-io` puts the keys in the same file as the output.
    has_input: bool,
    /// The command is written as it is, line ends and all.
    is_in_command: bool,
    /// Why there are no more entries, until it has been reported.
    end: Option<Cause>,
    has_ended: bool,
}

impl Timing {
    pub fn new(reader: Box<dyn BufRead + Send>) -> Self {
        Self {
            reader,
            lines: 0,
            time: Duration::ZERO,
            entry: None,
            has_input: false,
            is_in_command: false,
            end: None,
            has_ended: false,
        }
    }

    fn next(&mut self) -> io::Result<Option<Entry>> {
        let mut line = Vec::new();
        while self.entry.is_none() && !self.has_ended {
            line.clear();
            self.lines += 1;
            let length = self.reader.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line)?;
            match parse(&String::from_utf8_lossy(&line)) {
                Some((delay, entry)) => {
                    self.time = self.time.saturating_add(delay);
                    self.entry = Some(entry);
                }
                None if length == 0 => {
                    (self.end, self.has_ended) = (Some(Cause::ShortTiming), true)
                }
                None if line.trim_ascii().is_empty() || self.is_in_command => {}
                None => {
                    (self.end, self.has_ended) = (Some(Cause::MalformedTiming(self.lines)), true)
                }
            }
        }
        Ok(self.entry.take())
    }

    /// Reads the fields at the start, and returns the size that they give.
    pub fn read_header(&mut self) -> io::Result<Option<Size>> {
        let (mut columns, mut rows, mut input, mut output) = (None, None, None, None);
        loop {
            match self.next()? {
                Some(Entry::Field(name, value)) => {
                    self.is_in_command = name == "COMMAND";
                    match name.as_str() {
                        "COLUMNS" => columns = count(&value),
                        "LINES" => rows = count(&value),
                        "INPUT_LOG" => input = Some(value),
                        "OUTPUT_LOG" => output = Some(value),
                        _ => {}
                    }
                }
                entry => break self.entry = entry,
            }
        }
        self.is_in_command = false;
        self.has_input = input.is_some() && input == output;
        Ok(columns.zip(rows).and_then(|(columns, rows)| Size::new(columns, rows)))
    }

    /// Deals `bytes` out among the entries.
    pub fn deal(&mut self, mut bytes: &[u8], mut origin: Origin, emit: Emit) -> io::Result<()> {
        while !bytes.is_empty() {
            let (wanted, is_input) = match self.next_bytes(emit)? {
                Some(entry) => entry,
                None => {
                    if let Some(cause) = self.end.take() {
                        emit(Event::fault(Place { line: None, ..origin.place(0) }, cause));
                    }
                    (bytes.len(), false)
                }
            };
            let (piece, rest) = bytes.split_at(wanted.min(bytes.len()));
            let time = self.time;
            if is_input {
                let data = String::from_utf8_lossy(piece).into();
                emit(Event::Other { time, code: "i".into(), data });
            } else {
                emit(Event::Output { time, bytes: piece.into(), origin });
            }
            let entry = if is_input { Entry::Input } else { Entry::Output };
            self.entry = (wanted > piece.len()).then(|| entry(wanted - piece.len()));
            (bytes, origin) = (rest, origin.advance(piece.len() as i64));
        }
        Ok(())
    }

    /// Whether entries remain for bytes that the typescript does not have.
    pub fn expects_more(&mut self, emit: Emit) -> io::Result<bool> {
        Ok(self.next_bytes(emit)?.is_some())
    }

    /// The length of the next entry that stands for bytes of the typescript, and if they are keys.
    fn next_bytes(&mut self, emit: Emit) -> io::Result<Option<(usize, bool)>> {
        while let Some(entry) = self.next()? {
            match entry {
                Entry::Output(length @ 1..) => return Ok(Some((length, false))),
                Entry::Input(length @ 1..) if self.has_input => return Ok(Some((length, true))),
                Entry::Resize(size) => {
                    emit(Event::Resize { time: self.time, size, place: Place::default() });
                }
                _ => {}
            }
        }
        Ok(None)
    }
}
