//! Keeps a stray SO or a burst of binary from ruining the rest of a log.
//!
//! A terminal would stay shifted until somebody typed `reset`. A reader of the log wants the text,
//! so after anything that may have left a wrong set in GL, the start of each line is looked at.

use iso2022::Set;
use iso2022::events::{StateMachine, Token};
use iso2022::registry::sets::DEC_SPECIAL_GRAPHICS;
use iso2022_parser::{ESC, SI, SO, function};

/// Binary data has a control that no terminal uses about every 14 bytes, so it is over when there
/// has been none for this long.
pub const BINARY_GAP: usize = 96;

const LONGEST_BURST: usize = 4096;

/// How much of a line is looked at.
const LOOKAHEAD: usize = 256;

/// A control that programs do not send to a terminal.
#[inline]
pub fn is_binary(byte: u8) -> bool {
    matches!(byte, 0x01..=0x06 | 0x10 | 0x12 | 0x14..=0x17 | 0x19 | 0x1C..=0x1F)
}

/// What to do with the first so many bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stretch {
    Decode(usize),
    /// They are binary, and must not act on the terminal.
    Binary(usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Doubt {
    #[default]
    None,
    /// The sets have been switched, perhaps by accident.
    Shift,
    /// Whatever was done to the sets on this line was an accident.
    Binary,
}

#[derive(Debug, Default)]
pub struct Recovery {
    doubt: Doubt,
    at_line_start: bool,
}

impl Recovery {
    /// Cuts the next stretch off `bytes`, after putting `machine` right if it needs it.
    ///
    /// Returns `None` if that depends on the bytes that follow, unless `is_all` says that none do.
    pub fn next(
        &mut self,
        bytes: &[u8],
        is_all: bool,
        machine: &mut StateMachine,
    ) -> Option<Stretch> {
        if self.at_line_start {
            self.reconsider(bytes, is_all, machine)?;
            self.at_line_start = false;
        }
        let stop = match self.doubt {
            Doubt::None => find_suspect(bytes),
            _ => find_line_end(bytes),
        };
        let length = match stop {
            None => bytes.len(),
            Some(at) if !is_binary(bytes[at]) => {
                self.doubt = self.doubt.max(Doubt::Shift);
                at + 1
            }
            Some(0) => return self.binary(bytes, is_all),
            Some(at) => at,
        };
        self.at_line_start = bytes[..length].ends_with(b"\n");
        Some(Stretch::Decode(length))
    }

    fn reconsider(&mut self, bytes: &[u8], is_all: bool, machine: &mut StateMachine) -> Option<()> {
        let [now, initial] =
            [machine.state(), machine.initial_state()].map(|state| state.set(state.gl));
        let is_wrong = match now.filter(|_| now != initial) {
            _ if self.doubt == Doubt::None => false,
            _ if self.doubt == Doubt::Binary => true,
            Some(set) => {
                let ahead = &bytes[..bytes.len().min(LOOKAHEAD)];
                let end = memchr::memchr(b'\n', ahead);
                if end.is_none() && ahead.len() < LOOKAHEAD && !is_all {
                    return None;
                }
                is_prose(&ahead[..end.unwrap_or(ahead.len())], set)
            }
            None => {
                self.doubt = Doubt::None;
                false
            }
        };
        if is_wrong {
            machine.reset_sets();
            self.doubt = Doubt::None;
        }
        Some(())
    }

    /// Judges the bytes from a control that terminals do not use.
    fn binary(&mut self, bytes: &[u8], is_all: bool) -> Option<Stretch> {
        let (mut end, mut kinds) = (0, 0_u32);
        while let Some(at) = bytes[end..].iter().take(BINARY_GAP).position(|&b| is_binary(b)) {
            // A long burst is taken in parts, each of which starts at such a control.
            if end > LONGEST_BURST {
                end += at;
                break;
            }
            kinds |= 1 << bytes[end + at];
            end += at + 1;
        }
        if bytes.len() < end + BINARY_GAP && !is_all {
            return None;
        }
        // A prompt may have two kinds, which mark its invisible parts for readline.
        let is_burst = kinds.count_ones() > 2;
        self.doubt = self.doubt.max(if is_burst { Doubt::Binary } else { Doubt::Shift });
        let is_text = !is_burst || str::from_utf8(&bytes[..end]).is_ok();
        Some(if is_text { Stretch::Decode(end) } else { Stretch::Binary(end) })
    }
}

/// The first SO, or sign of binary data.
fn find_suspect(bytes: &[u8]) -> Option<usize> {
    let may_be = |byte: u8| may_be_binary(byte) | (byte == SO) | (byte == 0xFF);
    find(bytes, may_be, |byte| matches!(byte, SO | 0xFF) || is_binary(byte))
}

/// The first LF, or sign of binary data.
fn find_line_end(bytes: &[u8]) -> Option<usize> {
    let may_be = |byte: u8| may_be_binary(byte) | (byte == b'\n');
    find(bytes, may_be, |byte| byte == b'\n' || is_binary(byte))
}

/// Wider than [`is_binary`], but made of ranges that vectorise.
#[inline]
fn may_be_binary(byte: u8) -> bool {
    (byte.wrapping_sub(1) < 6) | (byte.wrapping_sub(0x10) < ESC - 0x10) | (byte & 0xFC == 0x1C)
}

/// The first byte that `is` accepts. Only a block with one that `may_be` accepts is searched.
#[inline]
fn find(bytes: &[u8], may_be: impl Fn(u8) -> bool, is: impl Fn(u8) -> bool) -> Option<usize> {
    const BLOCK: usize = 64;
    bytes.chunks(BLOCK).enumerate().find_map(|(index, block)| {
        let may_have = block.iter().fold(false, |found, &byte| found | may_be(byte));
        Some(index * BLOCK + may_have.then(|| block.iter().position(|&byte| is(byte)))??)
    })
}

/// Whether `line` has words that would make no sense in `set`, and does not switch sets itself.
fn is_prose(line: &[u8], set: &Set) -> bool {
    let is_senseless = |letter: &u8| {
        // These are the pictures of HT, FF, CR, LF, NL and VT, which draw nothing.
        (*set == DEC_SPECIAL_GRAPHICS && b"bcdehi".contains(letter))
            // Text in a two-byte set would go back to ASCII before its line ends.
            || set.shape().width > 1
            || set.glyph(u32::from(*letter)).is_none()
    };
    let is_word = |word: &[u8]| {
        let is_chart = word.len() > 3 && word.windows(2).all(|pair| pair[0] + 1 == pair[1]);
        word.len() > 1 && word.iter().any(is_senseless) && !is_chart
    };
    let (mut rest, mut has_word) = (line, false);
    loop {
        let (text, controls) = rest.split_at(memchr::memchr2(ESC, SI, rest).unwrap_or(rest.len()));
        has_word |= text.split(|byte| !byte.is_ascii_lowercase()).any(is_word);
        match function(controls, true) {
            None => return has_word,
            Some((Token::C0(SI), _)) => return false,
            Some((Token::Escape(escape), _)) if escape.bytes[0] == b'(' => return false,
            Some((_, length)) => rest = &controls[length..],
        }
    }
}

/// What can be read of binary data: its ASCII, and one U+FFFD for each run of the rest.
pub fn readable(bytes: &[u8]) -> String {
    let is_readable = |byte: &u8| matches!(byte, b' '..=b'~' | b'\n');
    let runs = bytes.chunk_by(|a, b| is_readable(a) == is_readable(b));
    runs.map(|run| str::from_utf8(run).ok().filter(|_| is_readable(&run[0])).unwrap_or("\u{FFFD}"))
        .collect()
}
