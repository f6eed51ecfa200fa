//! A charset that a [`Map`] describes: the code pages, Shift_JIS, Big5, GBK and their like.

use std::fmt;
use std::ops::RangeInclusive;

use iso2022_interpreter::{Cause, Charset};
use iso2022_registry::Glyph;
use iso2022_simd::{AsciiSet, Codes, Kernel, PairState, Pairs, Scheme, Width};

use super::gb18030;
use super::map::{Cell, Doubles, Map, double_index};
use super::runs::{self, BLOCK, Code, Room, Window};

/// A shorter input is not worth making a kernel's table for.
const KERNEL_INPUT: usize = 1024;

pub(super) struct Table {
    pub name: &'static str,
    pub map: &'static Map,
    /// The bytes that start a longer code.
    pub leads: &'static [RangeInclusive<u8>],
    pub four_byte_codes: FourByteCodes,
    /// Whether its common characters are two bytes of GR.
    pub extends_euc: bool,
}

/// What a charset does with the four-byte codes of GB 18030.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FourByteCodes {
    Unused,
    /// GBK, under which senders write them although it has none.
    Tolerated,
    Used,
}

impl Table {
    /// The code of `scalar`, if a run may write it whatever comes before it.
    #[inline(always)]
    fn code(&self, scalar: u32) -> Option<Code> {
        match self.map.code(scalar) {
            _ if scalar == '€' as u32 && self.four_byte_codes == FourByteCodes::Tolerated => {
                Some(([0x80, 0, 0, 0], 1))
            }
            None => self.unusual_code(scalar),
            code => code,
        }
    }

    #[cold]
    fn unusual_code(&self, scalar: u32) -> Option<Code> {
        match self.four_byte_codes {
            FourByteCodes::Used if scalar > 0 => Some((gb18030::encode(scalar)?, 4)),
            // No pair ends in NUL or beyond the first plane.
            _ if scalar == 0 || scalar > 0xFFFF => {
                self.map.rare_code(char::from_u32(scalar)?, None)
            }
            _ => None,
        }
    }

    /// Decodes a run with no kernel.
    fn decode_blocks(&self, input: &[u8], output: &mut [u8]) -> (usize, usize) {
        let (mut read, mut written) = (0, 0);
        loop {
            let (rest, room) = (&input[read..], &mut output[written..]);
            let run = match self.map.doubles {
                Some(cells) => runs::blocks(rest, room, |from, to| decode_doubles(cells, from, to)),
                None => runs::blocks(rest, room, |from, to| decode_singles(self.map, from, to)),
            };
            (read, written) = (read + run.0, written + run.1);
            // What a block refuses, such as half-width katakana, seldom comes alone.
            let end = read + BLOCK;
            while read < end {
                let room = output[written..].first_chunk_mut();
                match room.and_then(|room| self.decode_one(&input[read..], room)) {
                    Some(one) => (read, written) = (read + one.0, written + one.1),
                    None => return (read, written),
                }
            }
        }
    }

    /// Encodes a run with no kernel.
    fn encode_blocks(&self, text: &str, output: &mut [u8]) -> (usize, usize) {
        runs::encode(text, output, self.map.extends_ascii, |scalar| self.code(scalar))
    }

    /// Decodes the character that starts `input`, and returns the bytes read and written.
    #[inline(always)]
    fn decode_one(&self, input: &[u8], room: &mut [u8; 8]) -> Option<(usize, usize)> {
        let mut put = |cell: &Cell, length| {
            room[..4].copy_from_slice(cell);
            (cell[3] > 0).then_some((length, usize::from(cell[3])))
        };
        put(&self.map.singles[usize::from(*input.first()?)], 1)
            .or_else(|| put(double(self.map.doubles?, *input.first_chunk()?), 2))
            .or_else(|| {
                let (glyph, length) = self.decode(input, false)?;
                let put = |written, c: char| written + c.encode_utf8(&mut room[written..]).len();
                Some((length, glyph.ok()?.chars().fold(0, put)))
            })
    }
}

impl Charset for Table {
    fn name(&self) -> &'static str {
        self.name
    }

    fn extends_ascii(&self) -> bool {
        self.map.extends_ascii
    }

    fn decode(&self, input: &[u8], last: bool) -> Option<(Result<Glyph, Cause>, usize)> {
        let &first = input.first()?;
        let (glyph, length) = match input.get(1) {
            _ if !self.leads.iter().any(|leads| leads.contains(&first)) => {
                (self.map.glyph(first.into()), 1)
            }
            None => last.then_some((None, 1))?,
            Some(b'0'..=b'9') if self.four_byte_codes != FourByteCodes::Unused => {
                gb18030::decode(input, last).map(|(c, length)| (c.map(Glyph::Char), length))?
            }
            Some(&second) => match self.map.glyph(u16::from_be_bytes([first, second])) {
                // A stray lead byte must not swallow a delimiter (Encoding Standard, section 2).
                None if second.is_ascii() => (None, 1),
                glyph => (glyph, 2),
            },
        };
        Some((glyph.ok_or(Cause::NotInCoding(self.name)), length))
    }

    fn decode_run(&self, input: &[u8], output: &mut [u8]) -> (usize, usize) {
        // Text in GBK or code page 949 is nearly all in the EUC code that they extend.
        let is_worthwhile = self.extends_euc && input.len() >= KERNEL_INPUT;
        let Some(cells) = is_worthwhile.then(|| self.map.kernel_cells()).flatten() else {
            return self.decode_blocks(input, output);
        };
        let pairs = Pairs { plain: AsciiSet::ALL, cells, scheme: Scheme::HighBit };
        runs::with_kernel(
            input,
            output,
            |from, to| Kernel::best().pairs(&pairs, &mut PairState::default(), from, to),
            |range, to| self.decode_blocks(&input[range], to),
        )
    }

    fn encode<'b>(&self, c: char, buffer: &'b mut [u8; 4]) -> Option<&'b [u8]> {
        let length;
        (*buffer, length) = self.code(c.into()).or_else(|| self.map.rare_code(c, None))?;
        Some(&buffer[..length])
    }

    fn encode_pair<'b>(&self, pair: [char; 2], buffer: &'b mut [u8; 4]) -> Option<&'b [u8]> {
        let length;
        (*buffer, length) = self.map.rare_code(pair[0], Some(pair[1]))?;
        Some(&buffer[..length])
    }

    fn encode_run(&self, text: &str, output: &mut [u8]) -> (usize, usize) {
        if text.len() < KERNEL_INPUT {
            return self.encode_blocks(text, output);
        }
        let width = if self.map.doubles.is_some() { Width::Verbatim } else { Width::Single(0) };
        let codes = Codes { plain: self.map.plain(), codes: self.map.kernel_codes(), width };
        runs::with_kernel(
            text.as_bytes(),
            output,
            |from, to| Kernel::best().encode(&codes, &mut PairState::default(), from, to),
            |range, to| {
                let end = (range.start..=range.end).rfind(|&end| text.is_char_boundary(end));
                self.encode_blocks(&text[range.start..end.unwrap_or(range.start)], to)
            },
        )
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

#[inline(always)]
fn double(cells: &Doubles, [first, second]: [u8; 2]) -> &Cell {
    &cells[0x80 + usize::from(u16::from_be_bytes([first, second])) % 0x8000]
}

#[inline(always)]
fn utf8(cell: &Cell, length: usize) -> Option<(usize, Code)> {
    (cell[3] > 0).then_some((length, (*cell, cell[3].into())))
}

/// Decodes a block of ASCII and two-byte characters.
#[inline(always)]
fn decode_doubles(cells: &Doubles, window: &Window, room: &mut Room) -> (usize, usize) {
    const EVEN: u64 = 0x5555_5555_5555_5555;
    // A stretch of high bytes starts with a lead byte, and every second byte of it is another.
    // Adding one at the start of a stretch clears it, which picks out those at even offsets.
    let high = runs::mask(window, |word| word);
    let from_even = high & !high.wrapping_add(high & !(high << 1) & EVEN);
    let leads = from_even & EVEN | high & !from_even & !EVEN;
    if leads.count_ones() > 18 {
        let indices = std::array::from_fn(|i| double_index(window[i], window[i + 1]));
        let cell = |index: u16| Some(utf8(cells.get(usize::from(index))?, 1)?.1);
        return runs::dense_block(!(leads << 1), (leads >> 63) as usize, &indices, room, cell);
    }
    runs::block(leads, window, room, |[a, b, ..]| utf8(double(cells, [a, b]), 2))
}

/// Decodes a block of single bytes.
#[inline(always)]
fn decode_singles(map: &Map, window: &Window, room: &mut Room) -> (usize, usize) {
    let (high, cell) = (runs::mask(window, |word| word), |byte| &map.singles[usize::from(byte)]);
    if map.extends_ascii && high.count_ones() < 20 {
        return runs::block(high, window, room, |[byte, ..]| utf8(cell(byte), 1));
    }
    let mut written = 0;
    for (read, &byte) in window[..BLOCK].iter().enumerate() {
        let Some((_, (bytes, length))) = utf8(cell(byte), 1) else {
            return (read, written);
        };
        room[written % 256..][..4].copy_from_slice(&bytes);
        written += length;
    }
    (BLOCK, written)
}
