//! Encoding that holds nothing back.

use iso2022::{Convert, Encoder, Fault, Label, OnError};
use iso2022_parser::{CSI, ESC, MAX_SEQUENCE, function};

use crate::conversion::DESIGNATION;
use crate::scratch::{Call, Scratch};

/// JIS X 0213 has a position for each of these with U+309A, and none for that mark by itself.
const KANA_BASES: &str = "かきくけこカキクケコセツトㇷ";

#[derive(Clone, Debug)]
pub struct Target {
    encoder: Encoder,
    /// How much text the encoder has had.
    offset: u64,
    /// Whether what the code lacks is left out or replaced.
    is_lenient: bool,
    /// Whether some control functions in the text would change how the output is read.
    is_extensible: bool,
    has_kana_pairs: bool,
}

impl Target {
    pub fn new(label: &Label, ignore: bool, transliterate: bool) -> Option<Self> {
        let encoder = Encoder::new(label).ok()?;
        let has = |text: &[u8]| {
            let mut is_clean = true;
            encoder.clone().append(text, true, &mut Vec::new(), &mut |_| is_clean = false);
            is_clean
        };
        let is_extensible = !has(DESIGNATION);
        let has_kana_pairs = has("か\u{309A}".as_bytes()) && !has("\u{309A}".as_bytes());
        let encoder = encoder
            .pass_controls(is_extensible)
            .transliterate(transliterate)
            .on_error(if transliterate { OnError::Replace } else { OnError::Skip });
        let is_lenient = ignore || transliterate;
        Some(Self { encoder, offset: 0, is_lenient, is_extensible, has_kana_pairs })
    }

    /// Whether a kana waits to see if U+309A follows it.
    pub fn is_waiting(&self) -> bool {
        self.encoder.pending() > 0
    }

    /// Whether it could change the output to stop between `before` and `after`.
    pub fn joins(&self, before: &[u8], after: &[u8]) -> bool {
        let first = str::from_utf8(after).ok().and_then(|after| after.chars().next());
        first.is_some_and(|c| self.encoder.joins(c))
            || self.is_extensible && ends_inside_sequence(before)
    }

    /// Encodes `text`, and returns how many faults it let go. With `may_wait`, a last character
    /// that cannot be written until the next is known stays behind, as it does in glibc.
    pub fn write(
        &mut self,
        text: &[u8],
        may_wait: bool,
        bytes: &mut Scratch,
    ) -> Result<usize, Fault> {
        let ends_in_base = || match text.last_chunk::<3>().map(|last| str::from_utf8(last)) {
            Some(last) => last.is_ok_and(|last| KANA_BASES.contains(last)),
            None => text.is_empty(),
        };
        let waits = may_wait && self.has_kana_pairs && ends_in_base();
        let mut faults = 0;
        self.offset += text.len() as u64;
        for call in [Call::Convert(text)].into_iter().chain((!waits).then_some(Call::Flush)) {
            bytes.append(&mut self.encoder, call, self.is_lenient.then_some(&mut faults))?;
        }
        Ok(faults)
    }

    /// How far into the next text a `fault` of [`Self::write`] lies.
    pub fn locate(&self, fault: &Fault) -> usize {
        fault.span.start.saturating_sub(self.offset) as usize
    }

    /// Writes what returns the output to its initial state.
    pub fn finish(mut self, bytes: &mut Scratch) -> Result<(), Fault> {
        bytes.append(&mut self.encoder, Call::Finish, None)
    }
}

fn ends_inside_sequence(text: &[u8]) -> bool {
    let tail = &text[text.len().saturating_sub(MAX_SEQUENCE)..];
    // The UTF-8 of a C1 control is 0xC2 and that control's own byte.
    let mut starts = memchr::memrchr2_iter(ESC, CSI, tail);
    let start = starts.find(|&at| tail[at] == ESC || tail[..at].ends_with(b"\xC2"));
    start.is_some_and(|at| function(&tail[at..], false).is_none())
}
