//! Coding systems other than ISO 2022 (ECMA-35 §15.4).

use core::fmt;

use iso2022_parser::Token;
use iso2022_registry::{Glyph, Kind, Set};

use crate::step::{Incomplete, starts_with};
use crate::{Cause, Event, Interpreter, Step};

/// A coding system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coding {
    /// ISO 2022 itself.
    Iso2022,
    /// UTF-8.
    Utf8,
    /// UTF-16.
    Utf16(ByteOrder),
    /// UCS-2, with the more significant byte first.
    Ucs2,
    /// UCS-4 or UTF-32.
    Ucs4(ByteOrder),
    /// A charset that another crate knows.
    Foreign(&'static dyn Charset),
    /// One that cannot be read, with its registration if it has one.
    Opaque(Option<&'static Set>),
}

/// The order of the bytes in a code unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    /// Most significant first.
    Big,
    /// Least significant first.
    Little,
    /// As a leading byte-order mark says; with none, most significant first.
    Marked,
}

/// How a stream gets back to ISO 2022.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// It does not, or it is there.
    Never,
    /// By `ESC % @`.
    StandardReturn,
    /// After this many bytes, as from an extended segment of Compound Text.
    After(u16),
}

/// A charset that has no state.
pub trait Charset: fmt::Debug + Sync {
    /// Its label, which no other charset has.
    fn name(&self) -> &'static str;

    /// Whether a character that starts with a byte below 08/00 is that of ASCII.
    fn extends_ascii(&self) -> bool;

    /// The character that starts `input`, and its length. `None` asks for more input.
    fn decode(&self, input: &[u8], last: bool) -> Option<(Result<Glyph, Cause>, usize)>;

    /// Decodes some valid characters to UTF-8, and returns the bytes read and written.
    fn decode_run(&self, _input: &[u8], _output: &mut [u8]) -> (usize, usize) {
        (0, 0)
    }

    /// The bytes of `c`, in `buffer`.
    fn encode<'b>(&self, c: char, buffer: &'b mut [u8; 4]) -> Option<&'b [u8]>;
}

impl PartialEq for dyn Charset {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for dyn Charset {}

impl Coding {
    /// What to call it in a message.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Iso2022 => "ISO 2022",
            Self::Utf8 => "UTF-8",
            Self::Utf16(_) => "UTF-16",
            Self::Ucs2 => "UCS-2",
            Self::Ucs4(_) => "UCS-4",
            Self::Foreign(charset) => charset.name(),
            Self::Opaque(set) => set.map_or("an unknown coding system", Set::name),
        }
    }

    /// Whether a character that starts with a byte below 08/00 is that byte alone.
    #[must_use]
    pub fn extends_ascii(self) -> bool {
        match self {
            Self::Utf8 => true,
            Self::Foreign(charset) => charset.extends_ascii(),
            _ => false,
        }
    }

    /// The coding system that `ESC %` and `bytes` designates, and how it is left.
    pub(crate) fn designated_by(bytes: &[u8]) -> (Self, Exit) {
        let standard_return = bytes.first() != Some(&b'/');
        let coding = match bytes {
            b"@" => return (Self::Iso2022, Exit::Never),
            b"G" | b"/G" | b"/H" | b"/I" => Self::Utf8,
            b"/J" | b"/K" | b"/L" => Self::Utf16(ByteOrder::Big),
            b"/@" | b"/C" | b"/E" => Self::Ucs2,
            b"/A" | b"/D" | b"/F" => Self::Ucs4(ByteOrder::Big),
            _ => {
                let kind = Kind::CodingSystem { standard_return };
                Self::Opaque(Set::all().find(|s| s.kind() == kind && s.final_bytes() == bytes))
            }
        };
        (coding, if standard_return { Exit::StandardReturn } else { Exit::Never })
    }
}

impl Interpreter {
    /// Reads one character of the other coding system that is in force, or the return from it.
    pub(crate) fn other_coding(&mut self, input: &[u8], last: bool) -> Read {
        let (input, last) = match self.state.exit {
            Exit::StandardReturn if starts_with(input, b"\x1b%@", last)? => {
                (self.state.coding, self.state.exit) = (Coding::Iso2022, Exit::Never);
                return Ok(Step::new(3, Event::Coding(Coding::Iso2022)));
            }
            Exit::After(count) if input.len() >= count.into() => (&input[..count.into()], true),
            _ => (input, last),
        };
        let step = self.other_character(input, last)?;
        if let Exit::After(count) = self.state.exit {
            self.state.exit = Exit::After(count - step.length as u16);
            if self.state.exit == Exit::After(0) {
                (self.state.coding, self.state.exit) = (Coding::Iso2022, Exit::Never);
            }
        }
        Ok(step)
    }

    fn other_character(&mut self, input: &[u8], last: bool) -> Read {
        let coding = self.state.coding;
        let (c, length) = match coding {
            Coding::Utf16(ByteOrder::Marked) => {
                return self.byte_order(Coding::Utf16, 2, input, last);
            }
            Coding::Ucs4(ByteOrder::Marked) => {
                return self.byte_order(Coding::Ucs4, 4, input, last);
            }
            Coding::Iso2022 | Coding::Utf8 => utf8_character(input, last).ok_or(Incomplete)?,
            Coding::Utf16(order) => utf16_character(order, input, last)?,
            Coding::Ucs2 => scalar(ByteOrder::Big, 2, input, last)?,
            Coding::Ucs4(order) => scalar(order, 4, input, last)?,
            Coding::Foreign(charset) => {
                return Ok(match charset.decode(input, last).ok_or(Incomplete)? {
                    (Ok(glyph), length) => Step::new(length, text(glyph, input, length)),
                    (Err(cause), length) => Step::fault(length, cause),
                });
            }
            Coding::Opaque(set) => {
                return Ok(Step::fault(1, set.map_or(Cause::InUnknownSet, Cause::Unmapped)));
            }
        };
        Ok(match c {
            Some(c) => Step::new(length, text(Glyph::Char(c), input, length)),
            None => Step::fault(length, Cause::NotInCoding(coding.name())),
        })
    }

    fn byte_order(
        &mut self,
        coding: fn(ByteOrder) -> Coding,
        width: usize,
        input: &[u8],
        last: bool,
    ) -> Read {
        for order in [ByteOrder::Big, ByteOrder::Little] {
            if unit(order, width, input, last)? == Some(0xFEFF) {
                self.state.coding = coding(order);
                return Ok(Step::new(width, Event::Private("byte-order mark")));
            }
        }
        let mut unmarked = self.clone();
        unmarked.state.coding = coding(ByteOrder::Big);
        let step = unmarked.other_character(input, last)?;
        *self = unmarked;
        Ok(step)
    }
}

type Read = Result<Step<'static>, Incomplete>;

/// A control that is coded as in ISO 2022 is reported as in ISO 2022.
fn text(glyph: Glyph, input: &[u8], length: usize) -> Event<'static> {
    match input[..length] {
        [byte] if byte.is_ascii_control() && glyph == Glyph::Char(byte.into()) => {
            Event::Control(Token::C0(byte))
        }
        _ => Event::Text(glyph),
    }
}

/// The character that starts `input`, or its longest valid start, and the length of that.
/// `None` asks for more input.
#[inline]
#[must_use]
pub fn utf8_character(input: &[u8], last: bool) -> Option<(Option<char>, usize)> {
    let (length, second) = match *input.first()? {
        ascii @ ..0x80 => return Some((Some(ascii.into()), 1)),
        0xC2..=0xDF => (2, 0x80..=0xBF),
        0xE0 => (3, 0xA0..=0xBF),
        0xED => (3, 0x80..=0x9F),
        0xE1..=0xEF => (3, 0x80..=0xBF),
        0xF0 => (4, 0x90..=0xBF),
        0xF1..=0xF3 => (4, 0x80..=0xBF),
        0xF4 => (4, 0x80..=0x8F),
        _ => return Some((None, 1)),
    };
    let mut scalar = u32::from(input[0] & (0x7F >> length));
    for index in 1..length {
        let allowed = if index == 1 { second.clone() } else { 0x80..=0xBF };
        match input.get(index) {
            Some(byte) if allowed.contains(byte) => scalar = scalar << 6 | u32::from(byte & 0x3F),
            None if !last => return None,
            _ => return Some((None, index)),
        }
    }
    Some((char::from_u32(scalar), length))
}

type Scalar = Result<(Option<char>, usize), Incomplete>;

fn utf16_character(order: ByteOrder, input: &[u8], last: bool) -> Scalar {
    if let Some(high @ 0xD800..0xDC00) = unit(order, 2, input, last)?
        && let Some(low @ 0xDC00..0xE000) = unit(order, 2, &input[2..], last)?
    {
        return Ok((char::from_u32(0x1_0000 + ((high & 0x3FF) << 10 | low & 0x3FF)), 4));
    }
    scalar(order, 2, input, last)
}

fn scalar(order: ByteOrder, width: usize, input: &[u8], last: bool) -> Scalar {
    Ok((unit(order, width, input, last)?.and_then(char::from_u32), width.min(input.len())))
}

fn unit(
    order: ByteOrder,
    width: usize,
    input: &[u8],
    last: bool,
) -> Result<Option<u32>, Incomplete> {
    let append = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
    match input.get(..width) {
        Some(bytes) if order == ByteOrder::Little => Ok(Some(bytes.iter().rev().fold(0, append))),
        Some(bytes) => Ok(Some(bytes.iter().fold(0, append))),
        None if last => Ok(None),
        None => Err(Incomplete),
    }
}
