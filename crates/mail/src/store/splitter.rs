//! Cutting a stream into messages.

use std::path::Path;
use std::sync::Arc;

use super::raw::{RawMessage, Source};
use super::separator::{self, PREFIX};
use super::tree::Place;
use crate::mime::header::{self, Header};
use crate::{limits, line};

/// An mbox is a Content-Length mbox if a message that starts this early has that field.
pub const COUNTED_PROBE: u64 = 256 << 10;
/// A longer Content-Length is not believed: checking it would mean reading that far ahead.
const LONGEST_COUNT: usize = 64 << 20;
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Mbox,
    Single,
    NotMail,
}

/// Cuts an mbox or a single message, arriving in pieces of any size, into messages.
///
/// ```
/// # use iso2022_mail::Splitter;
/// let mut splitter = Splitter::new("inbox");
/// splitter.feed(b"From a\nSubject: one\n\nFrom b\nSubject: two\n");
/// splitter.end();
/// assert_eq!(std::iter::from_fn(|| splitter.pop()).count(), 2);
/// ```
#[derive(Debug)]
pub struct Splitter {
    name: Arc<str>,
    place: Place,
    format: Option<Format>,
    buffer: Vec<u8>,
    /// The stream offset of `buffer[0]`.
    base: u64,
    /// Where the next message starts in `buffer`.
    start: usize,
    /// How many bytes from `start` hold no further separator.
    searched: usize,
    counted: bool,
    ended: bool,
    /// A file that is a single message has given it.
    is_taken: bool,
    max_size: usize,
    /// The offset and the first bytes of a message that is too large, and is being passed over.
    skipped: Option<(u64, Vec<u8>)>,
}

impl Splitter {
    /// For a stream whose content alone tells what it is.
    pub fn new(name: &str) -> Self {
        Self::at(name, Place::Named)
    }

    /// For a file, whose name and folder may show it to be one message or an mbox.
    pub fn for_file(path: &Path) -> Self {
        Self::at(&path.to_string_lossy(), Place::of(path, Place::Named))
    }

    pub(crate) fn at(name: &str, place: Place) -> Self {
        Self {
            name: name.into(),
            place,
            format: None,
            buffer: Vec::new(),
            base: 0,
            start: 0,
            searched: 0,
            counted: false,
            ended: false,
            is_taken: false,
            max_size: limits::SIZE,
            skipped: None,
        }
    }

    /// Sets the most bytes in one stored message, in place of [`limits::SIZE`]. A larger one is
    /// passed over without being held, and comes out as [its header](RawMessage::is_too_large).
    #[must_use]
    pub fn max_size(self, max_size: usize) -> Self {
        Self { max_size, ..self }
    }

    /// Starts again at `offset` of the same mbox. The first message is then a fragment.
    pub(crate) fn restart(&mut self, offset: u64) {
        let fresh = Self::at(&self.name, self.place.clone());
        *self = Self { format: Some(Format::Mbox), base: offset, ..fresh };
    }

    /// Takes the next bytes. Call [`pop`](Self::pop) after it until that gives `None`.
    pub fn feed(&mut self, bytes: &[u8]) {
        // Not at every call: a wrong Content-Length can keep many messages in the buffer.
        if self.start > self.buffer.len() / 2 {
            self.buffer.drain(..self.start);
            self.base += std::mem::take(&mut self.start) as u64;
        }
        if self.is_mail() {
            self.buffer.extend_from_slice(bytes);
        }
    }

    /// Notes that there are no more bytes, which completes the last message.
    pub fn end(&mut self) {
        self.ended = true;
    }

    /// False once a file found in a directory has turned out to be something else.
    pub fn is_mail(&self) -> bool {
        self.format != Some(Format::NotMail)
    }

    pub(crate) fn is_ended(&self) -> bool {
        self.ended
    }

    /// Whether its messages can be found without reading all that comes before them.
    pub(crate) fn is_splittable(&self) -> bool {
        self.format == Some(Format::Mbox) && !self.counted
    }

    /// The next message, if it is complete.
    pub fn pop(&mut self) -> Option<RawMessage> {
        if self.format.is_none() {
            self.format = self.recognise();
        }
        let (format, rest) = (self.format?, self.buffer.len() - self.start);
        let end = match format {
            Format::Mbox if rest > 0 => self.measure(),
            Format::Single if !self.is_taken => {
                self.searched = rest;
                self.is_taken = self.ended;
                self.ended.then_some((rest, false))
            }
            _ => return None,
        };
        let known = end.map_or(self.searched, |(length, _)| length);
        if known > self.max_size && self.skipped.is_none() {
            let start = &self.buffer[self.start..][..self.max_size.min(limits::HEADER)];
            self.skipped = Some((self.offset(), start.to_vec()));
        }
        let Some((length, counted)) = end else {
            if self.skipped.is_some() {
                // The byte before a separator shows that it starts a line.
                (self.start, self.searched) = (self.start + self.searched - 1, 1);
            }
            return None;
        };
        Some(self.take(length, counted))
    }

    fn offset(&self) -> u64 {
        self.base + self.start as u64
    }

    /// The message that ends after `length` more bytes.
    fn take(&mut self, length: usize, counted: bool) -> RawMessage {
        let source = |offset| Source { name: self.name.clone(), offset };
        let (here, stored) = (self.offset(), &self.buffer[self.start..][..length]);
        let mut message = match self.skipped.take() {
            Some((offset, start)) => {
                let size = here + length as u64 - offset;
                RawMessage::too_large(source(offset), &start, size, self.max_size)
            }
            None if self.is_taken => RawMessage::single(source(here), stored),
            None => RawMessage::from_mbox(source(here), stored, counted),
        };
        if let Place::Maildir { flags } = &self.place {
            message.envelope.flags = Some(flags.clone());
        }
        (self.start, self.searched) = (self.start + length, 0);
        if self.is_taken {
            (self.buffer, self.start) = (Vec::new(), 0);
        }
        message
    }

    fn recognise(&mut self) -> Option<Format> {
        if let Place::Maildir { .. } = self.place {
            return Some(Format::Single);
        }
        let text = self.buffer.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&self.buffer);
        let blank = text.iter().take(separator::LOOKAHEAD).take_while(|b| b"\r\n".contains(b));
        let head = &text[blank.count()..];
        let is_mbox = separator::is_decidable(head) && separator::is_separator(head);
        if !self.ended && !is_mbox && head.len() < separator::LOOKAHEAD {
            return None;
        }
        let head_start = line::span(&self.buffer, head).start;
        let head = &head[..head.len().min(separator::LOOKAHEAD)];
        let has_field = header::field_name(head).is_some();
        let (is_envelope, is_empty) = (separator::is_envelope(head), head.is_empty());
        self.start = match is_envelope || has_field && header::starts_mail(head) {
            true => head_start,
            false => self.buffer.len() - text.len(),
        };
        Some(match self.place {
            Place::Message | Place::Maildir { .. } => Format::Single,
            _ if is_empty => {
                self.start = head_start;
                Format::Mbox
            }
            Place::Found if separator::is_separator(head) => Format::Mbox,
            Place::Found if has_field && header::starts_mail(head) => Format::Single,
            Place::Found => Format::NotMail,
            Place::Named if has_field => Format::Single,
            // What precedes the first separator is a message that has lost its start.
            Place::Named | Place::Mbox => Format::Mbox,
        })
    }

    /// The length of the next message, and whether its Content-Length gave it.
    fn measure(&mut self) -> Option<(usize, bool)> {
        let length = self.next_separator()?;
        let is_too_large = self.skipped.is_some() || length > self.max_size;
        if is_too_large || !self.counted && self.offset() >= COUNTED_PROBE {
            return Some((length, false));
        }
        let rest = &self.buffer[self.start..];
        let Some((body, count)) = content_length(&rest[..length]) else {
            return Some((length, false));
        };
        self.counted = true;
        if count > LONGEST_COUNT {
            return Some((length, false));
        }
        let Some(after) = rest.get(body + count..) else {
            return self.ended.then_some((length, false));
        };
        let after = &after[after.iter().take(4).take_while(|b| b"\r\n".contains(b)).count()..];
        if !self.ended && !separator::is_decidable(after) && body + count > length {
            return None;
        }
        let end = rest.len() - after.len();
        let holds = end == length
            || end > length
                && (after.is_empty()
                    || separator::is_separator(after) && separator::starts_line(rest, end));
        Some(if holds { (end, true) } else { (length, false) })
    }

    fn next_separator(&mut self) -> Option<usize> {
        let rest = &self.buffer[self.start..];
        let from = self.searched.max(1);
        for at in separator::candidates(&rest[from..]).map(|at| from + at) {
            if !matches!(rest[at - 1], b'\n' | b'\r') {
                continue;
            }
            self.searched = at;
            if !self.ended && !separator::is_decidable(&rest[at..]) {
                return None;
            }
            if separator::is_separator(&rest[at..]) && separator::starts_line(rest, at) {
                return Some(at);
            }
        }
        self.searched = self.searched.max(rest.len().saturating_sub(PREFIX.len()));
        self.ended.then_some(rest.len())
    }
}

/// Where the body of a stored message starts, and how long it says that it is.
fn content_length(stored: &[u8]) -> Option<(usize, usize)> {
    let mut copy;
    let mut stored = stored;
    if separator::ends_in_bare_cr(stored) {
        copy = stored.to_vec();
        line::bare_cr_to_lf(&mut copy);
        stored = &copy;
    }
    let start = separator::line_length(stored);
    let header = Header::parse(&stored[start..]);
    Some((start + header.raw.len(), header.content_length()?))
}
