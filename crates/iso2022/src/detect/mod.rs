//! Telling the code of a text from its bytes, and from what its caller knows.
//!
//! `verdict` weighs the evidence in order: `signatures`, `designations`, and then statistics. For
//! those, `ranking` has each `candidate` code make a `reading` of some `words`, whose cost is that
//! of each `character` and of the spelling in a `language`. `chart` takes what is no language.
//! `changes` follows a text that goes on in another code.

mod candidate;
mod changes;
mod character;
mod chart;
mod designations;
mod detection;
mod glance;
mod hints;
mod language;
mod ranking;
mod reading;
mod signatures;
mod verdict;
mod words;

use std::ops::Range;

pub(crate) use changes::{History, Tracker};
pub use detection::{Detection, Parity};
pub use hints::Hints;
use iso2022_parser::MAX_SEQUENCE;
use verdict::{Sample, first_evidence};

/// The verdict rests on this many bytes from the first that is not plain ASCII.
const WINDOW: usize = 64 << 10;
/// The ASCII before that byte tells something of the language.
const CONTEXT: usize = 256;

/// The most likely code of `bytes`. [`Hints::detect`] takes what else is known of them.
///
/// ```
/// assert_eq!(iso2022::detect(b"\x1B$)C\x0EGQ1[\x0F").label.to_string(), "ISO-2022-KR");
/// ```
pub fn detect(bytes: &[u8]) -> Detection {
    Hints::new().detect(bytes)
}

impl Hints<'_> {
    /// The most likely code of `bytes`. If their code changes part-way, the answer is not confident,
    /// and its evidence names the other code.
    pub fn detect(self, bytes: &[u8]) -> Detection {
        self.summarize(&self.window(bytes))
    }

    /// Divides `bytes` into sections that are each in one code. Most texts have only one.
    ///
    /// ```
    /// let text = ["日本語の文章です。\n".as_bytes(), b"\x1B$BF|K\\8l\x1B(B\n"].concat();
    /// let sections = iso2022::Hints::new().sections(&text);
    /// let codes = sections.iter().map(|(span, found)| (span.start, found.label.to_string()));
    /// assert!(codes.eq([(0, "UTF-8".into()), (28, "ISO-2022-JP".into())]));
    /// ```
    pub fn sections(self, bytes: &[u8]) -> Vec<(Range<usize>, Detection)> {
        self.divide(self.judge(&self.window(bytes)), bytes, 0)
    }

    fn window(self, bytes: &[u8]) -> Window<'_> {
        let start = first_evidence(bytes, true);
        // Under some labels not even ASCII is plain.
        let skips = self.declared.is_none_or(verdict::is_comparable);
        let from = start.filter(|_| skips).unwrap_or(0);
        let (offset, end) = (from.saturating_sub(CONTEXT), bytes.len().min(from + WINDOW));
        let place = start.filter(|_| skips).map(|start| start as u64);
        Window {
            bytes: &bytes[offset..end],
            offset: offset as u64,
            place,
            is_last: end < from + WINDOW,
        }
    }

    fn judge(self, window: &Window) -> Detection {
        let &Window { bytes, offset, place, is_last } = window;
        let sample = Sample { bytes, is_first: offset == 0, is_last };
        let mut detection = match self.declared {
            Some(declared) if !verdict::is_comparable(declared) => {
                sample.judge_label(declared, self)
            }
            None if place.is_none() => verdict::ascii(),
            _ => sample.judge(self),
        };
        if let Some(place) = place {
            detection.evidence += &format!(", from byte {place}");
        }
        detection
    }

    fn divide(self, first: Detection, bytes: &[u8], offset: u64) -> Vec<(Range<usize>, Detection)> {
        match self.terminal {
            true => vec![(0..bytes.len(), first)],
            false => changes::sections(first, bytes, offset, self.declared),
        }
    }

    /// One detection for all the sections of `window`.
    fn summarize(self, window: &Window) -> Detection {
        let whole = self.judge(window);
        let sections = self.divide(whole.clone(), window.bytes, window.offset);
        let mut codes = sections.into_iter().map(|(_, detection)| detection);
        // A designation decides the code, wherever it stands.
        let mut main = if whole.declared { whole } else { codes.next().unwrap_or(whole) };
        if let Some(other) = codes.find(|other| other.label != main.label) {
            main.evidence += &format!("; also {}, by {}", other.label, other.evidence);
            main.confident = false;
        }
        main
    }
}

/// The part of a stream that is evidence.
struct Window<'a> {
    bytes: &'a [u8],
    /// Its offset in the stream.
    offset: u64,
    /// The offset of the first byte that is not plain ASCII.
    place: Option<u64>,
    is_last: bool,
}

/// Detects the code of a stream in bounded memory. Where the stream is cut makes no difference.
///
/// It passes over plain ASCII, however long, and judges by the 64 KiB that follow. Colour
/// sequences and `ESC ( B` count as plain, since UTF-8 logs are full of them.
///
/// ```
/// let mut detector = iso2022::Detector::new();
/// detector.feed(b"Subject: \x1B$");
/// detector.feed(b"BF|K\\\x1B(B");
/// assert_eq!(detector.finish().label.to_string(), "ISO-2022-JP");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Detector {
    /// The last plain bytes, and what follows them.
    sample: Vec<u8>,
    /// The offset of the sample in the stream.
    offset: u64,
    /// Where in the sample the plain bytes end, if they have.
    start: Option<usize>,
}

impl Detector {
    /// One that has seen nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the next bytes.
    pub fn feed(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() && !self.is_full() {
            let room = self.start.map_or(16 << 10, |start| start + WINDOW - self.sample.len());
            let piece;
            (piece, bytes) = bytes.split_at(room.min(bytes.len()));
            self.sample.extend_from_slice(piece);
            if self.start.is_none() {
                let start = first_evidence(&self.sample, self.offset == 0);
                let keep_from = start.unwrap_or(self.sample.len().saturating_sub(MAX_SEQUENCE));
                let dropped = keep_from.saturating_sub(CONTEXT);
                self.sample.drain(..dropped);
                self.offset += dropped as u64;
                self.start = start.map(|start| start - dropped);
            }
        }
    }

    /// How many bytes at the start of the stream are known to be plain ASCII, which every code
    /// that can be detected reads alike. An unfinished escape sequence is not counted.
    pub(crate) fn plain_length(&self) -> u64 {
        let unfinished = || designations::unfinished_escape(&self.sample);
        self.offset + self.start.or_else(unfinished).unwrap_or(self.sample.len()) as u64
    }

    /// Whether all that it has seen is plain ASCII, so that there is nothing to judge by.
    pub fn is_plain(&self) -> bool {
        self.start.is_none()
    }

    /// The detection, once more input would not change it.
    pub fn verdict(&self) -> Option<Detection> {
        self.is_full().then(|| self.finish())
    }

    /// The detection if the stream ends here.
    pub fn finish(&self) -> Detection {
        let place = self.start.map(|start| self.offset + start as u64);
        let is_last = !self.is_full();
        Hints::new().summarize(&Window { bytes: &self.sample, offset: self.offset, place, is_last })
    }

    /// The bytes that it keeps, and their offset.
    pub(crate) fn sample(&self) -> (u64, &[u8]) {
        (self.offset, &self.sample)
    }

    /// The detector that gave this [`sample`](Self::sample).
    pub(crate) fn resumed(offset: u64, sample: &[u8]) -> Self {
        let mut detector = Self { offset, ..Self::default() };
        detector.feed(sample);
        detector
    }

    fn is_full(&self) -> bool {
        self.start.is_some_and(|start| self.sample.len() >= start + WINDOW)
    }
}
