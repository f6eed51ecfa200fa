//! Quick tests of whether a line looks wrong in a code.

use std::ops::Range;

use iso2022_parser::{ESC, SO, function};

use super::candidate::Candidate;
use super::character::Character;
use super::designations::first_run;
use super::reading::is_typical;
use super::words::{count_utf8, first_high, word_start};

/// How much of a line a glance takes in.
const GLANCE: usize = 14;

/// The length of the first line of `bytes`, if it ends.
#[inline]
pub fn line_end(bytes: &[u8]) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', bytes).map(|end| end + 1)
}

/// The length of the lines at the start of `bytes` that can be neither UTF-8 nor in a mail code.
pub fn legacy_lines(bytes: &[u8]) -> usize {
    let bytes = &bytes[..memchr::memchr2(ESC, SO, bytes).unwrap_or(bytes.len())];
    let mut at = 0;
    while let Some(ascii) = first_high(&bytes[at..]) {
        at += ascii;
        match line_end(&bytes[at..]).filter(|&length| !may_be_utf8(&bytes[at..][..length])) {
            Some(length) => at += length,
            None => return whole_lines(&bytes[..at]),
        }
    }
    whole_lines(bytes)
}

/// Whether the rest of a line, from its first byte above 0x7F, is UTF-8 or starts with words in it.
#[inline]
fn may_be_utf8(text: &[u8]) -> bool {
    matches!(text, [0xC2..0xF5, 0x80..0xC0, ..])
        && str::from_utf8(text).err().is_none_or(|error| has_words(&text[..error.valid_up_to()]))
}

/// Whether `text` has more characters of UTF-8 than another code makes by chance.
fn has_words(text: &[u8]) -> bool {
    count_utf8(text).0 >= 4
}

/// The length of the lines of `bytes` that end.
pub fn whole_lines(bytes: &[u8]) -> usize {
    memchr::memrchr2(b'\n', b'\r', bytes).map_or(0, |end| end + 1)
}

/// The part of `text` that looks unlike the code `candidate`.
#[inline]
pub fn unlike(candidate: &'static Candidate, text: &[u8]) -> Option<Range<usize>> {
    let first = first_high(text)?;
    let error = str::from_utf8(&text[first..]).err().filter(|error| error.error_len().is_some());
    let invalid = error.map(|error| first + error.valid_up_to());
    if candidate.is_utf8() {
        return invalid.map(|at| text_start(text, at)..text.len());
    }
    if invalid.is_some() && is_plainly_in(candidate, &text[first..]) {
        return None;
    }
    let start = word_start(text, first, 4);
    if invalid.is_some() && is_typical(candidate, &text[start..text.len().min(start + GLANCE)]) {
        return None;
    }
    // A logger may put words in UTF-8 before a message in another code.
    let end = invalid.map(|at| text_start(text, at)).filter(|&end| has_words(&text[..end]));
    Some(text_start(text, first)..end.unwrap_or(text.len()))
}

/// Whether `text`, which starts with a byte above 0x7F, shows its code without any statistics.
#[inline]
fn is_plainly_in(candidate: &Candidate, mut text: &[u8]) -> bool {
    const CHARACTERS: usize = 24;
    if candidate.is_single_byte() {
        // Latin text has lone accented letters. Other scripts have runs, but for Shift_JIS's katakana.
        let is_run = |three: &[u8]| three[0] & three[1] & three[2] >= 0x80 || three[0] == 0x83;
        return candidate.languages()[0].is_latin()
            && text.get(1).is_none_or(u8::is_ascii)
            && !text.windows(3).any(is_run);
    }
    if candidate.wide_language() != Some("ja") {
        return false;
    }
    let mut kana = 0;
    for _ in 0..CHARACTERS {
        match candidate.character(text) {
            None => break,
            Some(Character::FAULT) => return false,
            Some(character) => {
                kana += usize::from(matches!(character.value, 'ぁ'..='ヶ'));
                text = &text[character.length.into()..];
            }
        }
    }
    kana >= 2
}

/// The start of the word that goes on at `at`, without any sequence before it.
fn text_start(text: &[u8], at: usize) -> usize {
    let escape = memchr::memrchr(ESC, &text[..at]);
    let sequence_end = escape.and_then(|start| Some(start + function(&text[start..at], true)?.1));
    word_start(text, at, usize::MAX).max(sequence_end.unwrap_or(0))
}

/// The first 8-bit text of a line in a mail code, from the end of one run to the start of the next.
pub fn unshifted_text(line: &[u8]) -> Option<Range<usize>> {
    let mut start = 0;
    while !line[start..].is_ascii() {
        let run = first_run(&line[start..], true).map(|run| run.span);
        let text = &line[start..run.as_ref().map_or(line.len(), |run| start + run.start)];
        if let Some(first) = first_high(text) {
            return Some(start + text_start(text, first)..start + text.len());
        }
        start += run?.end;
    }
    None
}
