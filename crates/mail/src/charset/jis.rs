//! Just enough of the 7-bit mail codes to find where their text starts and ends.

use memchr::{memchr, memchr_iter, memrchr};

pub const ESC: u8 = 0x1B;
pub const SO: u8 = 0x0E;
pub const SI: u8 = 0x0F;
pub const TO_ASCII: &[u8] = b"\x1B(B";

/// Whether `bytes` starts with an escape sequence that puts kanji or katakana in G0.
fn leaves_ascii(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [ESC, b'$', b'@' | b'A' | b'B', ..]
            | [ESC, b'$', b'(', b'@'..=b'Z', ..]
            | [ESC, b'(', b'I', ..]
    )
}

fn returns_to_ascii(bytes: &[u8]) -> bool {
    matches!(bytes, [ESC, b'(', b'B' | b'J' | b'H', ..])
}

/// Whether a set is designated that only Japanese, Korean or Chinese mail would use.
pub fn has_designation(bytes: &[u8]) -> bool {
    memchr_iter(ESC, bytes).map(|at| &bytes[at..]).any(|rest| {
        leaves_ascii(rest)
            || matches!(rest, [_, b'$', b')'..=b'+', b'@'..=b'Z', ..] | [_, b'(', b'J', ..])
    })
}

/// The length of the run of kanji or katakana that starts `bytes`, up to the next escape
/// sequence. It is 0 if there is none, or if nothing ends it.
pub fn segment_length(bytes: &[u8]) -> usize {
    match leaves_ascii(bytes) {
        true => memchr(ESC, &bytes[1..]).map_or(0, |length| 1 + length),
        false => 0,
    }
}

/// Whether `bytes` ends without having returned to ASCII. `None` if it has no escape sequence.
pub fn ends_shifted(bytes: &[u8]) -> Option<bool> {
    memrchr(ESC, bytes).map(|at| leaves_ascii(&bytes[at..]))
}

/// Whether `bytes`, which follows a cut in a run of kanji, goes on with that run. If not, the
/// sender merely left out the return to ASCII.
pub fn continues_segment(bytes: &[u8]) -> bool {
    // No header has a longer run, and the search is repeated at each cut.
    let bytes = &bytes[..bytes.len().min(2000)];
    match memchr(ESC, bytes) {
        Some(at) => returns_to_ascii(&bytes[at..]),
        // Kana and punctuation start with these.
        None => bytes.iter().filter(|byte| b"$%!".contains(byte)).count() * 8 > bytes.len(),
    }
}

/// Takes the stretches of 8-bit text out of 7-bit text, as when a list adds a footer in its own
/// charset. Gives the rest, with NUL in the place of each, and the stretches, each ended by LF.
pub fn separate_8bit(bytes: &[u8]) -> (Vec<u8>, Vec<u8>) {
    let (mut seven, mut eight) = (Vec::with_capacity(bytes.len()), Vec::new());
    let (mut rest, mut is_shifted) = (bytes, false);
    while let Some(&byte) = rest.first() {
        if !byte.is_ascii() && !is_shifted {
            let is_end = |byte: &u8| matches!(*byte, ESC | SO | b'\n');
            let stretch;
            (stretch, rest) = rest.split_at(rest.iter().position(is_end).unwrap_or(rest.len()));
            eight.extend(stretch.iter().chain(b"\n"));
            seven.push(0);
            continue;
        }
        is_shifted = match byte {
            ESC => leaves_ascii(rest) || is_shifted && !returns_to_ascii(rest),
            SO => true,
            SI | b'\n' => false,
            _ => is_shifted,
        };
        seven.push(byte);
        rest = &rest[1..];
    }
    (seven, eight)
}
