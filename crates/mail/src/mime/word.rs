//! The syntax of encoded-words (RFC 2047).

use std::ops::Range;

use ::base64::Engine;
use ::base64::engine::general_purpose::STANDARD;

use super::base64::{self, Groups};
use super::transfer::hex_pair;

const LONGEST_CHARSET: usize = 64;

#[derive(Clone, Debug)]
pub struct Word<'a> {
    /// Without the language that RFC 2231 §5 allows after it.
    pub charset: &'a str,
    is_base64: bool,
    text: &'a str,
    pub length: usize,
    /// It has blanks in it or lacks its `?=`.
    pub is_malformed: bool,
}

impl<'a> Word<'a> {
    /// The word that starts `text`, which has been unfolded.
    pub fn at(text: &'a str) -> Option<Self> {
        let (charset, is_base64, rest) = opening(text)?;
        let mut marks = rest.match_indices('?').map(|(at, _)| at);
        let (end, closing) = loop {
            match marks.next() {
                // The next word starts before this one has ended.
                Some(at) if rest[..at].ends_with('=') && opening(&rest[at - 1..]).is_some() => {
                    break (rest[..at - 1].trim_end().len(), 0);
                }
                Some(at) if rest[at..].starts_with("?=") => break (at, 2),
                Some(at) if is_base64 => break (at, 1),
                Some(_) => {}
                None => break (rest.len(), 0),
            }
        };
        let length = text.len() - rest.len() + end + closing;
        let text = &rest[..end];
        let has_blanks = text.contains([' ', '\t']);
        // Without its end, only an unbroken run is likely to be a word that was cut short.
        if closing < 2 && (has_blanks || text.is_empty()) {
            return None;
        }
        let is_digit = |byte| base64::digit(byte).is_some() || b"= \t".contains(&byte);
        if is_base64 && !text.bytes().all(is_digit) {
            return None;
        }
        let charset = charset.split_once('*').map_or(charset, |(charset, _language)| charset);
        Some(Self { charset, is_base64, text, length, is_malformed: has_blanks || closing < 2 })
    }

    /// Appends its bytes. `groups` carries base64 that was cut inside a group to the next word.
    pub fn push_bytes(&self, groups: &mut Groups, output: &mut Vec<u8>) {
        if self.is_base64 {
            return groups.push(self.text.as_bytes(), output);
        }
        let mut text = self.text.as_bytes();
        while let [byte, rest @ ..] = text {
            let escaped = hex_pair(rest).filter(|_| *byte == b'=');
            output.push(escaped.unwrap_or(if *byte == b'_' { b' ' } else { *byte }));
            text = &rest[if escaped.is_some() { 2 } else { 0 }..];
        }
    }
}

/// `=?charset?B?`, and what follows.
fn opening(text: &str) -> Option<(&str, bool, &str)> {
    let text = text.strip_prefix("=?")?;
    let is_end = |byte: u8| byte == b'?' || byte == b'=' || !matches!(byte, b' '..=b'~');
    let (charset, rest) = text.split_at(text.bytes().take(LONGEST_CHARSET).position(is_end)?);
    match rest.as_bytes() {
        [b'?', b'B' | b'b', b'?', ..] => Some((charset.trim(), true, &rest[3..])),
        [b'?', b'Q' | b'q', b'?', ..] => Some((charset.trim(), false, &rest[3..])),
        _ => None,
    }
}

/// Each word in `text` with its place, whether or not blanks set it off.
pub fn find(text: &str) -> impl Iterator<Item = (Range<usize>, Word<'_>)> {
    let mut end = 0;
    memchr::memchr_iter(b'=', text.as_bytes()).filter_map(move |start| {
        let word = (start >= end).then(|| Word::at(&text[start..]))??;
        end = start + word.length;
        Some((start..end, word))
    })
}

/// A field's value under construction, folded before it passes 76 columns.
#[derive(Debug)]
pub struct Folder {
    pub text: String,
    column: usize,
    newline: &'static str,
}

impl Folder {
    const WIDTH: usize = 76;
    /// "=?UTF-8?B?" and "?=".
    const FRAME: usize = 12;

    pub fn new(field_name: &[u8], newline: &'static str) -> Self {
        Self { text: String::new(), column: field_name.len() + 1, newline }
    }

    /// Appends text that needs no encoding, folding at its blanks.
    pub fn plain(&mut self, text: &str) {
        let mut rest = text;
        while !rest.is_empty() {
            let word = rest.trim_start_matches([' ', '\t']);
            let (piece, after) = rest.split_at(rest.len() - word.len() + word_length(word));
            if piece.len() > word_length(word) && !word.is_empty() {
                self.fold_for(piece.len());
            }
            self.text.push_str(piece);
            (self.column, rest) = (self.column + piece.len(), after);
        }
    }

    /// Appends a blank, `before`, and `text` as encoded-words of whole characters.
    pub fn encoded(&mut self, before: &str, mut text: &str) {
        let mut before = before;
        // Some readers put a blank between the words of a name, so one word is worth a new line.
        self.fold_for(1 + before.len() + Self::FRAME + text.len().div_ceil(3).min(15) * 4);
        while !text.is_empty() {
            let used = self.column + 1 + before.len() + Self::FRAME;
            let mut length = (Self::WIDTH.saturating_sub(used) / 4 * 3).max(6).min(text.len());
            while !text.is_char_boundary(length) {
                length -= 1;
            }
            let start = self.text.len();
            self.text.extend([" ", std::mem::take(&mut before), "=?UTF-8?B?"]);
            STANDARD.encode_string(&text[..length], &mut self.text);
            self.text.push_str("?=");
            self.column += self.text.len() - start;
            text = &text[length..];
            if !text.is_empty() {
                self.fold_for(Self::WIDTH);
            }
        }
    }

    /// Never before the first word: readers would take that blank as part of the value.
    fn fold_for(&mut self, length: usize) {
        if self.column + length > Self::WIDTH && !self.text.is_empty() {
            self.text.push_str(self.newline);
            self.column = 0;
        }
    }
}

fn word_length(text: &str) -> usize {
    text.find([' ', '\t']).unwrap_or(text.len())
}
