//! Writing JSON that is also safe on a terminal and as a line.

use std::io::Write;

use serde::Serialize;

/// One object, written member by member.
pub struct Object<'a> {
    output: &'a mut Vec<u8>,
    start: usize,
}

impl<'a> Object<'a> {
    pub fn new(output: &'a mut Vec<u8>) -> Self {
        Self { start: output.len(), output }
    }

    fn key(&mut self, key: &str) {
        let opening = if self.output.len() == self.start { "{\"" } else { ",\"" };
        for piece in [opening, key, "\":"] {
            self.output.extend_from_slice(piece.as_bytes());
        }
    }

    pub fn value(mut self, key: &str, value: &impl Serialize) -> Self {
        self.key(key);
        serde_json::to_writer(&mut *self.output, value).expect("it has only strings and numbers");
        self
    }

    /// For long text: serde_json looks at one byte at a time, which takes longer than decoding.
    pub fn text(mut self, key: &str, text: &str) -> Self {
        self.key(key);
        self.output.push(b'"');
        let mut rest = text.as_bytes();
        while let Some(at) = next_escape(rest) {
            self.output.extend_from_slice(&rest[..at]);
            match rest[at] {
                b'\n' => self.output.extend_from_slice(b"\\n"),
                b'\t' => self.output.extend_from_slice(b"\\t"),
                byte @ (b'"' | b'\\') => self.output.extend_from_slice(&[b'\\', byte]),
                control => _ = write!(self.output, "\\u{control:04x}"),
            }
            rest = &rest[at + 1..];
        }
        self.output.extend_from_slice(rest);
        self.output.push(b'"');
        self
    }

    pub fn end_line(self) {
        if has_active(&self.output[self.start..]) {
            for character in String::from_utf8_lossy(&self.output.split_off(self.start)).chars() {
                _ = match is_active(character) {
                    true => write!(self.output, "\\u{:04x}", u32::from(character)),
                    false => write!(self.output, "{character}"),
                };
            }
        }
        self.output.extend_from_slice(b"}\n");
    }
}

/// The first byte that a string may not hold as it is, found eight bytes at a time.
fn next_escape(bytes: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xFF;
    // The lowest byte that is below `limit` gets its top bit set.
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
    let equal = |word: u64, byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
    let (words, tail) = bytes.as_chunks();
    for (n, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        let found = (below(word, b' ') | equal(word, b'"') | equal(word, b'\\')) & (ONES * 0x80);
        if found != 0 {
            return Some(8 * n + found.trailing_zeros() as usize / 8);
        }
    }
    let at = tail.iter().position(|byte| matches!(byte, ..b' ' | b'"' | b'\\'))?;
    Some(8 * words.len() + at)
}

/// JSON allows these raw, but terminals act on controls and some readers end a line at U+2028.
fn is_active(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}' | '\u{2029}')
}

fn has_active(utf8: &[u8]) -> bool {
    memchr::memchr3_iter(0x7F, 0xC2, 0xE2, utf8).any(|at| {
        matches!(utf8[at..], [0x7F, ..] | [0xC2, ..0xA0, ..] | [_, 0x80, 0xA8 | 0xA9, ..])
    })
}
