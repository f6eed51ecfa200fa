//! AVX-512 with VBMI2: a block is one register, and squeezing is one instruction.

use core::mem::transmute;

use super::intrinsics::*;
use crate::vector::{BLOCK, EVEN, Pieces, Vector, Views, load_alone};
use crate::{AsciiSet, Cell, FILLER, SPECIAL, Switch};

instruction_set!(
    Avx512,
    "avx2",
    "avx512f",
    "avx512bw",
    "avx512vbmi",
    "avx512vbmi2",
    "bmi1",
    "bmi2",
    "lzcnt",
    "popcnt"
);

/// The order for a permutation in which byte `place` comes from byte `$source`.
macro_rules! order {
    (|$place:ident| $source:expr) => {
        &const {
            let (mut order, mut $place) = ([0; BLOCK], 0);
            while $place < BLOCK {
                order[$place] = ($source) as u8;
                $place += 1;
            }
            order
        }
    };
}

/// A block of two-byte characters. A *couple*, an even byte and the next, holds at most one lead.
pub(crate) struct Indexed {
    /// The block, with filler for each byte that is not plain.
    kept: __m512i,
    /// For each couple, its place among the cells.
    indexes: [u16; BLOCK / 2],
    /// The couples that hold a lead.
    used: u32,
}

impl Avx512 {
    #[inline(always)]
    fn permute(self, block: __m512i, order: &[u8; BLOCK]) -> __m512i {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_permutexvar_epi8(self.load(order), block) }
    }

    /// For each 16-bit index, that entry of `table`. Index 0 and those past the end give zero.
    #[inline(always)]
    fn gather(self, table: &[[u8; 2]], indexes: __m512i) -> __m512i {
        let last = table.len().saturating_sub(1).min(0xFFFF) as u16;
        // SAFETY: `self` proves the features. A lane reads the entry at its index and the one
        // before, and only if that index is from 1 to `last`.
        unsafe {
            let before = _mm512_sub_epi16(indexes, _mm512_set1_epi16(1));
            let last = _mm512_set1_epi32(last.into());
            let lanes = [
                _mm512_and_si512(before, _mm512_set1_epi32(0xFFFF)),
                _mm512_srli_epi32::<16>(before),
            ];
            let mut entries = [_mm512_setzero_si512(); 2];
            for (entries, before) in entries.iter_mut().zip(lanes) {
                let inside = _mm512_cmplt_epu32_mask(before, last);
                *entries = _mm512_mask_i32gather_epi32::<2>(
                    *entries,
                    inside,
                    before,
                    table.as_ptr().cast(),
                );
            }
            _mm512_mask_mov_epi16(entries[1], EVEN as u32, _mm512_srli_epi32::<16>(entries[0]))
        }
    }
}

impl Vector for Avx512 {
    type Block = __m512i;
    type Slots = [__m512i; 2];
    type Pairs = Indexed;
    type Planes = [[__m512i; 2]; 2];

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> __m512i {
        // SAFETY: `self` proves the feature, and `bytes` is 64 readable bytes.
        unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn next(self, block: __m512i) -> __m512i {
        self.permute(block, order!(|place| place + 1))
    }

    #[inline(always)]
    fn prefetch(self, byte: *const u8) {
        // SAFETY: a prefetch of any address is harmless.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(byte.cast()) }
    }

    #[inline(always)]
    fn load_short(self, bytes: &[u8], padding: u8) -> __m512i {
        let present = !u64::MAX.unbounded_shl(bytes.len().min(BLOCK) as u32);
        // SAFETY: `self` proves the feature, and only the bytes that are present are read.
        unsafe { _mm512_mask_loadu_epi8(self.splat(padding), present, bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m512i {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn equal(self, block: __m512i, byte: u8) -> u64 {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_cmpeq_epi8_mask(block, self.splat(byte)) }
    }

    #[inline(always)]
    fn between(self, block: __m512i, low: u8, high: u8) -> u64 {
        // SAFETY: `self` proves the feature.
        unsafe {
            _mm512_cmple_epu8_mask(_mm512_sub_epi8(block, self.splat(low)), self.splat(high - low))
        }
    }

    #[inline(always)]
    fn high(self, block: __m512i) -> u64 {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_movepi8_mask(block) }
    }

    #[inline(always)]
    fn within(self, block: __m512i, set: &AsciiSet) -> u64 {
        // SAFETY: `self` proves the features, and the set is 16 readable bytes.
        unsafe {
            let set = _mm512_broadcast_i32x4(_mm_loadu_si128(set.rows().as_ptr().cast()));
            let columns = _mm512_and_si512(_mm512_srli_epi16::<4>(block), self.splat(7));
            let bits =
                _mm512_shuffle_epi8(_mm512_set1_epi64(0x8040_2010_0804_0201_u64 as i64), columns);
            // The shuffle gives zero for a byte with bit 8 set.
            _mm512_test_epi8_mask(_mm512_shuffle_epi8(set, block), bits)
        }
    }

    #[inline(always)]
    fn find(self, views: &Views<Self>, switch: Switch) -> u64 {
        let mut found = u64::MAX;
        for (offset, &byte) in switch.padded()[..switch.length()].iter().enumerate() {
            found &= self.equal(views[offset], byte);
        }
        found
    }

    #[inline(always)]
    fn set(self, block: __m512i, marked: u64, bits: u8) -> __m512i {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_mask_mov_epi8(block, marked, _mm512_or_si512(block, self.splat(bits))) }
    }

    #[inline(always)]
    fn replace(self, block: __m512i, marked: u64, others: __m512i) -> __m512i {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_mask_mov_epi8(block, marked, others) }
    }

    #[inline(always)]
    fn compress(self, block: __m512i, marked: u64, output: &mut [u8; BLOCK]) -> usize {
        // SAFETY: `self` proves the features, and `output` is 64 writable bytes.
        unsafe {
            _mm512_storeu_si512(
                output.as_mut_ptr().cast(),
                _mm512_maskz_compress_epi8(marked, block),
            )
        };
        marked.count_ones() as usize
    }

    #[inline(always)]
    fn slots(self, [first, second]: [__m512i; 2]) -> [__m512i; 2] {
        let low = self.load(order!(|place| place / 2 + place % 2 * BLOCK));
        let high = self.load(order!(|place| 32 + place / 2 + place % 2 * BLOCK));
        // SAFETY: `self` proves the features.
        unsafe {
            [
                _mm512_permutex2var_epi8(first, low, second),
                _mm512_permutex2var_epi8(first, high, second),
            ]
        }
    }

    #[inline(always)]
    fn write_slots(self, &slots: &[__m512i; 2], output: &mut [u8; 2 * BLOCK]) -> usize {
        let mut length = 0;
        for half in slots {
            let room = output[length..].first_chunk_mut().expect("a block is left");
            length += self.compress(half, !self.equal(half, FILLER), room);
        }
        length
    }

    #[inline(always)]
    fn pairs(self, views: &Views<Self>, pieces: Pieces, _: &[Cell; 96 * 96]) -> Indexed {
        let Pieces { plain, leads, is_eight_bit } = pieces;
        let (block, odd) = (views[0], leads & !EVEN);
        // A character that starts at an odd byte moves back by one.
        let codes = self.replace(block, odd | odd >> 1, views[1]);
        // SAFETY: `self` proves the features, and any bits are a valid integer.
        unsafe {
            let places =
                _mm512_subs_epu8(codes, self.splat(if is_eight_bit { 0xA0 } else { 0x20 }));
            let places = _mm512_min_epu8(places, self.splat(95));
            let indexes = _mm512_maddubs_epi16(places, _mm512_set1_epi16(0x0100 | 96));
            Indexed {
                kept: self.set(block, !plain, FILLER),
                indexes: transmute::<__m512i, [u16; BLOCK / 2]>(indexes),
                used: _pext_u64(leads | leads >> 1, EVEN) as u32,
            }
        }
    }

    #[inline(always)]
    fn write_pairs(
        self,
        pairs: &Indexed,
        cells: &[Cell; 96 * 96],
        output: &mut [u8; 2 * BLOCK],
    ) -> Option<usize> {
        // Each couple gets four bytes: its even byte, then its odd byte or three bytes of its cell.
        // Until they are rotated, the odd byte is first and the even byte is last.
        let orders = [order!(|place| (place / 2) ^ 1), order!(|place| 32 + ((place / 2) ^ 1))];
        let mut slots = [pairs.kept; 2];
        for (half, slots) in slots.iter_mut().enumerate() {
            // A gather would take twice as long on AMD.
            let mut found = [0; 16];
            for (cell, index) in found.iter_mut().zip(&pairs.indexes[16 * half..]) {
                // SAFETY: `pairs` made each index from a row and a column that are under 96.
                *cell = u32::from_le_bytes(*unsafe {
                    cells.get_unchecked(usize::from(load_alone(index)))
                });
            }
            // SAFETY: `self` proves the features, and any bits are a valid register.
            unsafe {
                let own = self.permute(pairs.kept, orders[half]);
                let own = _mm512_or_si512(own, _mm512_set1_epi32(0x00FF_FF00));
                let (used, found) =
                    ((pairs.used >> (16 * half)) as u16, transmute::<[u32; 16], __m512i>(found));
                *slots = _mm512_shldi_epi32::<8>(_mm512_mask_mov_epi32(own, used, found), own);
            }
        }
        // The start of a special cell, or of one of four bytes.
        if self.between(slots[0], 0xF0, SPECIAL) | self.between(slots[1], 0xF0, SPECIAL) != 0 {
            return None;
        }
        Some(self.write_slots(&slots, output))
    }

    #[inline(always)]
    fn codes(self, block: __m512i, leads: u64, triples: u64, codes: &[[u8; 2]]) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe {
            // Each 16-bit lane takes the last two bytes of the character that starts in it, and the
            // first of three. The lead of two has a zero where a trail has its sixth bit.
            let bits = _mm512_and_si512(block, self.splat(0x3F));
            let (odd, long) = (leads & !EVEN, (triples | triples >> 1) & EVEN);
            let (one, ascending) = (self.splat(1), self.load(order!(|place| place)));
            let first = _mm512_mask_add_epi8(ascending, odd | odd >> 1, ascending, one);
            let last_two = _mm512_mask_add_epi8(first, long | long << 1, first, one);
            let top = _mm512_slli_epi16::<12>(_mm512_maskz_permutexvar_epi8(long, first, bits));
            let rest = _mm512_maddubs_epi16(
                _mm512_permutexvar_epi8(last_two, bits),
                _mm512_set1_epi16(0x0100 | 64),
            );
            let codes = self.gather(codes, _mm512_or_si512(top, rest));
            let back = _mm512_mask_sub_epi8(ascending, odd | odd << 1, ascending, one);
            _mm512_mask_permutexvar_epi8(block, leads | leads << 1, back, codes)
        }
    }

    #[inline(always)]
    fn planes(self, cells: &[Cell; 96]) -> Self::Planes {
        let cells = cells.as_flattened().as_chunks().0;
        // For each 32 cells, their first bytes and then their second bytes.
        let mut thirds = [self.splat(0); 3];
        // SAFETY: `self` proves the features.
        unsafe {
            for (index, third) in thirds.iter_mut().enumerate() {
                let mut halves = [self.load(&cells[2 * index]), self.load(&cells[2 * index + 1])];
                for half in &mut halves {
                    let long = _mm512_cmplt_epu32_mask(*half, _mm512_set1_epi32(-1 << 16));
                    *half = _mm512_mask_mov_epi32(*half, long, self.splat(SPECIAL));
                }
                let order = self.load(order!(|place| place % 32 * 4 + place / 32));
                *third = _mm512_permutex2var_epi8(halves[0], order, halves[1]);
            }
            let [a, b, c] = thirds;
            [
                [
                    _mm512_shuffle_i64x2::<0b01_00_01_00>(a, a),
                    _mm512_shuffle_i64x2::<0b01_00_01_00>(b, c),
                ],
                [a, _mm512_shuffle_i64x2::<0b11_10_11_10>(b, c)],
            ]
        }
    }

    #[inline(always)]
    fn look_up(
        self,
        planes: &Self::Planes,
        block: __m512i,
        marked: u64,
        halves: &mut [__m512i; 2],
    ) {
        for (half, &[low, high]) in halves.iter_mut().zip(planes) {
            // SAFETY: `self` proves the features.
            *half = unsafe {
                _mm512_mask_mov_epi8(*half, marked, _mm512_permutex2var_epi8(low, block, high))
            };
        }
    }
}
