//! Slots under AVX2. The text of eight fits a lane, so one order of bytes, chosen by their lengths,
//! writes it all.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::{Avx2, Orders, alone};
use crate::FILLER;
use crate::vector::BLOCK;

/// The length of each of eight slots is a digit.
const PATTERNS: usize = 3_usize.pow(8);

/// For each pattern, where each byte of its text is among the slots.
static ORDERS: Orders<PATTERNS> = {
    let mut orders = [[0; 16]; PATTERNS];
    let mut pattern = 0;
    while pattern < PATTERNS {
        let (mut digits, mut slot, mut length) = (pattern, 0, 0);
        while slot < 8 {
            (orders[pattern][length], orders[pattern][length + 1]) = (2 * slot, 2 * slot + 1);
            (length, digits, slot) = (length + digits % 3, digits / 3, slot + 1);
        }
        pattern += 1;
    }
    Orders(orders)
};

/// The slots of a block, with how each eight are to be written.
pub(crate) struct Measured {
    halves: [[__m256i; 2]; 2],
    /// The offset of each order in bytes, by lane, side and half of the lane.
    offsets: [[[u32; 2]; 2]; 2],
    lengths: [[u64; 4]; 2],
}

impl Measured {
    #[inline(always)]
    pub fn new(_: Avx2, halves @ [firsts, seconds]: [[__m256i; 2]; 2]) -> Self {
        let (mut patterns, mut lengths) = (firsts, firsts);
        // SAFETY: the first argument proves the feature, and any bits are a valid integer.
        unsafe {
            let filler = _mm256_set1_epi8(FILLER as i8);
            for side in 0..2 {
                let missing = _mm256_add_epi8(
                    _mm256_cmpeq_epi8(firsts[side], filler),
                    _mm256_cmpeq_epi8(seconds[side], filler),
                );
                let digits = _mm256_add_epi8(missing, _mm256_set1_epi8(2));
                let weighted = _mm256_maddubs_epi16(digits, _mm256_set1_epi32(0x1B09_0301));
                patterns[side] = _mm256_madd_epi16(weighted, _mm256_set1_epi16(16));
                lengths[side] = _mm256_sad_epu8(digits, _mm256_setzero_si256());
            }
            let fours = _mm256_packus_epi32(patterns[0], patterns[1]);
            let offsets = _mm256_madd_epi16(fours, _mm256_set1_epi32(81 << 16 | 1));
            Self {
                halves,
                offsets: transmute::<__m256i, [[[u32; 2]; 2]; 2]>(offsets),
                lengths: transmute::<[__m256i; 2], [[u64; 4]; 2]>(lengths),
            }
        }
    }

    #[inline(always)]
    pub fn write(&self, avx2: Avx2, output: &mut [u8; 2 * BLOCK]) -> usize {
        let ([firsts, seconds], mut length) = (&self.halves, 0);
        // SAFETY: `avx2` proves the feature. A digit is from 0 to 2, so each offset is that of an
        // order, and no text is longer than the 16 bytes that are stored for it. The eight stores
        // therefore end within `output`.
        unsafe {
            for side in 0..2 {
                let mut texts = [
                    _mm256_unpacklo_epi8(firsts[side], seconds[side]),
                    _mm256_unpackhi_epi8(firsts[side], seconds[side]),
                ];
                for (half, text) in texts.iter_mut().enumerate() {
                    let offsets = self.offsets.each_ref().map(|lane| alone(&lane[side][half]));
                    let [low, high] =
                        offsets.map(|offset| ORDERS.0.as_ptr().byte_add(offset as usize));
                    *text =
                        _mm256_shuffle_epi8(*text, _mm256_loadu2_m128i(high.cast(), low.cast()));
                }
                let [first, third, second, fourth] = avx2.lanes(texts);
                for (text, own) in
                    [first, second, third, fourth].into_iter().zip(&self.lengths[side])
                {
                    _mm_storeu_si128(output.as_mut_ptr().add(length).cast(), text);
                    length += alone(own) as usize;
                }
            }
        }
        length
    }
}
