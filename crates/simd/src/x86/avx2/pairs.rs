//! Two-byte characters under AVX2.
//!
//! A *couple* is an even byte and the next, and holds at most one lead. Four couples are a *unit*,
//! whose text fits a lane. So one order of bytes, chosen by the unit's pattern, writes it all.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::{Avx2, Orders, alone};
use crate::Cell;
use crate::vector::BLOCK;

/// A couple is a digit: 3 if its even byte is plain, plus 1 if its odd byte is, or 2 for a lead.
const PATTERNS: usize = 6 * 6 * 6 * 6;

/// Marks a byte of an order that comes from the input, and not from the cells.
const OWN: u8 = 0x80;

/// For each pattern, where each byte of its text comes from. The last byte is `OWN` plus the length.
static ORDERS: Orders<PATTERNS> = {
    let mut orders = [[OWN; 16]; PATTERNS];
    let mut pattern = 0;
    while pattern < PATTERNS {
        let order = &mut orders[pattern];
        let (mut digits, mut couple, mut length) = (pattern, 0, 0);
        while couple < 4 {
            let (even, odd, cell) = (OWN + 2 * couple, OWN + 2 * couple + 1, 4 * couple);
            let mut sources: &[u8] = match digits % 6 {
                0 => &[],
                1 => &[odd],
                2 => &[cell, cell + 1, cell + 2],
                3 => &[even],
                4 => &[even, odd],
                _ => &[even, cell, cell + 1, cell + 2],
            };
            while let [source, rest @ ..] = sources {
                order[length] = *source;
                (length, sources) = (length + 1, rest);
            }
            (digits, couple) = (digits / 6, couple + 1);
        }
        order[15] = OWN + length as u8;
        pattern += 1;
    }
    Orders(orders)
};

/// A block, with what each couple and each unit must look up.
pub(crate) struct Indexed<'a> {
    block: [__m256i; 2],
    cells: &'a [Cell; 96 * 96],
    /// For each couple, its place in `cells`.
    indexes: [[u16; 4]; 8],
    /// For units 0, 1, 4, 5, 2, 3, 6 and 7, the offset of its order in bytes.
    offsets: [u32; 8],
}

impl<'a> Indexed<'a> {
    #[inline(always)]
    pub fn new(
        avx2: Avx2,
        block: [__m256i; 2],
        plain: u64,
        leads: u64,
        cells: &'a [Cell; 96 * 96],
    ) -> Self {
        let (plain, leads, next) = (avx2.unmask(plain), avx2.unmask(leads), avx2.next(block));
        let (mut indexes, mut patterns) = (block, block);
        // SAFETY: `avx2` proves the feature, and any bits are a valid integer.
        unsafe {
            for side in 0..2 {
                let even = _mm256_cmpeq_epi16(leads[side], _mm256_set1_epi16(0x00FF));
                let odd = _mm256_srai_epi16::<15>(leads[side]);
                let code = _mm256_or_si256(
                    _mm256_and_si256(block[side], even),
                    _mm256_and_si256(next[side], odd),
                );
                let code = _mm256_and_si256(code, _mm256_set1_epi8(0x7F));
                let index = _mm256_maddubs_epi16(code, _mm256_set1_epi16(0x0100 | 96));
                indexes[side] = _mm256_subs_epu16(index, _mm256_set1_epi16(0x20 * 97));

                let digits = _mm256_or_si256(
                    _mm256_and_si256(plain[side], _mm256_set1_epi16(0x0103)),
                    _mm256_and_si256(leads[side], _mm256_set1_epi8(2)),
                );
                let digits = _mm256_maddubs_epi16(digits, _mm256_set1_epi32(0x0606_0101));
                patterns[side] = _mm256_madd_epi16(digits, _mm256_set1_epi16(16));
            }
            let halves = _mm256_packus_epi32(patterns[0], patterns[1]);
            let offsets = _mm256_madd_epi16(halves, _mm256_set1_epi32(36 << 16 | 1));
            let offsets = _mm256_min_epu32(offsets, _mm256_set1_epi32(16 * (PATTERNS as i32 - 1)));
            Self {
                block,
                cells,
                indexes: transmute::<[__m256i; 2], [[u16; 4]; 8]>(indexes),
                offsets: transmute::<__m256i, [u32; 8]>(offsets),
            }
        }
    }

    /// Writes the text and returns its length, if each cell has three bytes.
    #[inline(always)]
    pub fn write(&self, avx2: Avx2, output: &mut [u8; 2 * BLOCK]) -> Option<usize> {
        // SAFETY: `avx2` proves the feature. An index is at most 127 × 97 − 32 × 97, the last
        // of `cells`, and an offset was cut down to the last order. No unit's text is longer than
        // the 16 bytes that are stored for it, so the eight stores end within `output`.
        unsafe {
            let (mut length, mut greatest) = (0, _mm256_setzero_si256());
            for side in 0..2 {
                let order = |unit: usize| {
                    let offset = alone(&self.offsets[unit / 2 * 4 + side * 2 + unit % 2]);
                    ORDERS.0.as_ptr().byte_add(offset as usize)
                };
                let orders = [order(0), order(1), order(2), order(3)];
                let mut texts = self.block;
                for (half, text) in texts.iter_mut().enumerate() {
                    let cells = _mm256_set_m128i(
                        self.cells_at(&self.indexes[4 * side + half + 2]),
                        self.cells_at(&self.indexes[4 * side + half]),
                    );
                    let order = _mm256_loadu2_m128i(orders[half + 2].cast(), orders[half].cast());
                    let found = _mm256_shuffle_epi8(cells, order);
                    let own =
                        _mm256_xor_si256(order, _mm256_set1_epi8((OWN + 8 * half as u8) as i8));
                    *text = _mm256_or_si256(found, _mm256_shuffle_epi8(self.block[side], own));
                    greatest = _mm256_max_epu8(greatest, found);
                }
                let [first, third, second, fourth] = avx2.lanes(texts);
                for (text, order) in [first, second, third, fourth].into_iter().zip(orders) {
                    _mm_storeu_si128(output.as_mut_ptr().add(length).cast(), text);
                    length += usize::from(alone(&(*order)[15])) - usize::from(OWN);
                }
            }
            // Filler, the mark of a special cell and the first of four bytes are all from 0xF0 up.
            let unusual = _mm256_subs_epu8(greatest, _mm256_set1_epi8(0x70));
            (_mm256_movemask_epi8(unusual) == 0).then_some(length)
        }
    }

    /// # Safety
    ///
    /// Each index must be inside the cells.
    #[inline(always)]
    unsafe fn cells_at(&self, indexes: &[u16; 4]) -> __m128i {
        // SAFETY: the caller vouches for the indexes, and `self` was made with proof of the feature.
        unsafe {
            let [a, b, c, d] = indexes.each_ref().map(|index| {
                i32::from_ne_bytes(*self.cells.get_unchecked(usize::from(alone(index))))
            });
            _mm_setr_epi32(a, b, c, d)
        }
    }
}
