//! The tables of a charset of one or two bytes, which the build script makes from `data/maps/`.

use std::sync::OnceLock;

use iso2022_interpreter::utf8_character;
use iso2022_registry::{self as registry, Glyph};
use iso2022_simd::AsciiSet;

use super::runs::Code;

/// A character of the first plane as UTF-8, with its length in the last byte. A length of zero
/// means that the code is unused or rare.
pub(super) type Cell = [u8; 4];

/// The cells of ASCII, and then those of the codes from 8000 on.
pub(super) type Doubles = [Cell; 0x80 + 0x8000];

/// The index in [`Doubles`] of the code that starts with these bytes.
#[inline(always)]
pub(super) fn double_index(first: u8, second: u8) -> u16 {
    let wide = u16::from_be_bytes([first, second]).wrapping_sub(0x8000 - 0x80);
    std::hint::select_unpredictable(first.is_ascii(), first.into(), wide)
}

/// The tables in the form that the kernels take. They are made when a long text first needs them.
struct KernelTables {
    codes: OnceLock<Vec<[u8; 2]>>,
    cells: OnceLock<Vec<registry::Cell>>,
}

impl KernelTables {
    const fn new() -> Self {
        Self { codes: OnceLock::new(), cells: OnceLock::new() }
    }
}

pub(super) struct Map {
    /// The stem of its file.
    pub name: &'static str,
    pub singles: &'static [Cell; 0x100],
    pub doubles: Option<&'static Doubles>,
    /// For each 64 code points of the first plane, the little-endian number of their page.
    pages: &'static [[u8; 2]; 0x400],
    /// Pages of 64 codes, padded with zeros. The first page is empty.
    codes: &'static [[u8; 2]],
    /// The characters that no cell can hold, by code. A second code point of NUL stands for none.
    rare_texts: &'static [(u16, [char; 2])],
    /// The codes that no page can hold, by character. The second code point of any pair is among
    /// them, so that a run stops where a pair might be.
    rare_codes: &'static [([char; 2], u32)],
    pub extends_ascii: bool,
    kernel_tables: KernelTables,
}

impl Map {
    /// The character at `code`, which is one byte or two.
    pub fn glyph(&self, code: u16) -> Option<Glyph> {
        let cell = match code.to_be_bytes() {
            [0, byte] => &self.singles[usize::from(byte)],
            [first, second] => &self.doubles?[usize::from(double_index(first, second))],
        };
        if cell[3] > 0 {
            return utf8_character(cell, true)?.0.map(Glyph::Char);
        }
        let index = self.rare_texts.binary_search_by_key(&code, |entry| entry.0).ok()?;
        Some(match self.rare_texts[index].1 {
            [c, '\0'] => Glyph::Char(c),
            [first, second] => Glyph::Pair(first, second),
        })
    }

    /// The code of `scalar`, unless it is rare.
    #[inline(always)]
    pub fn code(&self, scalar: u32) -> Option<Code> {
        let page = u16::from_le_bytes(*self.pages.get(scalar as usize / 64)?);
        let [first, second] = *self.codes.get(usize::from(page) * 64 + scalar as usize % 64)?;
        (first != 0).then_some(([first, second, 0, 0], 1 + usize::from(second != 0)))
    }

    /// The bytes that stand for the characters of ASCII.
    pub fn plain(&self) -> AsciiSet {
        let others = (0..0x80).filter(|&byte| self.singles[usize::from(byte)] != [byte, 0, 0, 1]);
        match self.extends_ascii {
            true => AsciiSet::ALL,
            false => others.fold(AsciiSet::ALL, |plain, byte| plain.without(&[byte])),
        }
    }

    /// For each code point, its code if that has the usual length, and otherwise zeros.
    pub fn kernel_codes(&self) -> &[[u8; 2]] {
        self.kernel_tables.codes.get_or_init(|| {
            let pages = self.codes.as_chunks::<64>().0;
            let count = self.pages.iter().rposition(|page| *page != [0; 2]).map_or(0, |i| i + 1);
            let page = |&number| pages[usize::from(u16::from_le_bytes(number))];
            let mut codes: Vec<_> = self.pages[..count].iter().flat_map(page).collect();
            let is_unusual = |code: &&mut [u8; 2]| (code[1] != 0) != self.doubles.is_some();
            codes.iter_mut().filter(is_unusual).for_each(|code| *code = [0; 2]);
            if let (Some(euro), Some(_)) = (codes.get_mut('€' as usize), self.doubles) {
                // GBK and GB 18030 share a map, and differ in this.
                *euro = [0; 2];
            }
            codes
        })
    }

    /// The two-byte codes that have the form of EUC, as the cells of a set in GR.
    pub fn kernel_cells(&self) -> Option<&[registry::Cell; 96 * 96]> {
        // The kernel takes each byte that is out of range for the nearest on the border.
        let is_inside = |code: u16| code.to_be_bytes().iter().all(|it| (0xA1..0xFF).contains(it));
        let cell = |code: u16| match self.glyph(code) {
            Some(Glyph::Char(c)) if is_inside(code) => registry::plain_cell(c),
            _ => registry::UNALLOCATED,
        };
        let codes = (0xA0..=0xFF).flat_map(|row| (0xA0..=0xFF).map(move |cell| row << 8 | cell));
        self.kernel_tables.cells.get_or_init(|| codes.map(cell).collect()).first_chunk()
    }

    /// The code of a rare character.
    pub fn rare_code(&self, first: char, second: Option<char>) -> Option<Code> {
        let key = [first, second.unwrap_or('\0')];
        let code = self.rare_codes[self.rare_codes.binary_search_by_key(&key, |e| e.0).ok()?].1;
        let unused = (code | 1).leading_zeros() / 8;
        Some(((code << (8 * unused)).to_be_bytes(), 4 - unused as usize))
    }
}

const fn entries<const SIZE: usize, const COUNT: usize>(
    bytes: &'static [u8],
) -> &'static [[u8; SIZE]; COUNT] {
    bytes.as_chunks().0.first_chunk().expect("the build script writes whole tables")
}

include!(concat!(env!("OUT_DIR"), "/maps.rs"));
