//! AVX-512 with VBMI2: a block is one register, and squeezing is one instruction.

use core::arch::x86_64::*;

use crate::vector::{BLOCK, Room, Slots, Vector};
use crate::{AsciiSet, FILLER, SPECIAL};

instruction_set!(
    Avx512,
    "avx512f",
    "avx512bw",
    "avx512vbmi",
    "avx512vbmi2",
    "bmi1",
    "bmi2",
    "lzcnt",
    "popcnt"
);

/// `start`, `start + 1`, …, with each value's counterpart in a second register after it.
const fn interleaving(start: u8) -> [u8; BLOCK] {
    let mut order = [0; BLOCK];
    let mut place = 0;
    while place < BLOCK {
        order[place] = start + (place / 2 + place % 2 * BLOCK) as u8;
        place += 1;
    }
    order
}

const ASCENDING: [u8; BLOCK] = {
    let mut order = [0; BLOCK];
    let mut place = 0;
    while place < BLOCK {
        order[place] = place as u8;
        place += 1;
    }
    order
};

impl Avx512 {
    #[inline(always)]
    fn store(self, block: __m512i, bytes: &mut [u8]) {
        // SAFETY: `self` proves the feature, and the slice is cut to the 64 bytes written.
        unsafe { _mm512_storeu_si512(bytes[..BLOCK].as_mut_ptr().cast(), block) }
    }

    #[inline(always)]
    fn interleave(self, first: __m512i, second: __m512i) -> [__m512i; 2] {
        let (low, high) =
            (self.load(&const { interleaving(0) }), self.load(&const { interleaving(32) }));
        // SAFETY: `self` proves the features.
        unsafe {
            [
                _mm512_permutex2var_epi8(first, low, second),
                _mm512_permutex2var_epi8(first, high, second),
            ]
        }
    }

    /// Stores the bytes of `block` that are not filler, and returns how many there are.
    #[inline(always)]
    fn squeeze_block(self, block: __m512i, output: &mut [u8]) -> usize {
        let kept = !self.equal(block, FILLER);
        // SAFETY: `self` proves the features.
        self.store(unsafe { _mm512_maskz_compress_epi8(kept, block) }, output);
        kept.count_ones() as usize
    }
}

impl Vector for Avx512 {
    type Block = __m512i;
    type Planes = [[__m512i; 2]; 2];

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> __m512i {
        // SAFETY: `self` proves the feature, and `bytes` is 64 readable bytes.
        unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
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
            let set = _mm512_broadcast_i32x4(_mm_loadu_si128(set.0.as_ptr().cast()));
            let columns = _mm512_and_si512(_mm512_srli_epi16::<4>(block), self.splat(7));
            let bits =
                _mm512_shuffle_epi8(_mm512_set1_epi64(0x8040_2010_0804_0201_u64 as i64), columns);
            // The shuffle gives zero for a byte with bit 8 set.
            _mm512_test_epi8_mask(_mm512_shuffle_epi8(set, block), bits)
        }
    }

    #[inline(always)]
    fn blank(self, block: __m512i, marked: u64) -> __m512i {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_mask_mov_epi8(block, marked, self.splat(FILLER)) }
    }

    #[inline(always)]
    fn spread(self, first: __m512i, second: __m512i, slots: &mut Slots) {
        let [low, high] = self.interleave(first, second);
        self.store(low, slots);
        self.store(high, &mut slots[BLOCK..]);
    }

    #[inline(always)]
    fn index(self, first: __m512i, second: __m512i, indexes: &mut [u16; BLOCK]) {
        for (pairs, indexes) in
            self.interleave(first, second).into_iter().zip(indexes.as_chunks_mut::<32>().0)
        {
            // SAFETY: `self` proves the features, and `indexes` is 64 writable bytes.
            unsafe {
                let places =
                    _mm512_subs_epu8(_mm512_and_si512(pairs, self.splat(0x7F)), self.splat(0x20));
                let index = _mm512_maddubs_epi16(places, _mm512_set1_epi16(0x0100 | 96));
                _mm512_storeu_si512(indexes.as_mut_ptr().cast(), index);
            }
        }
    }

    #[inline(always)]
    fn scalars(self, [first, second, third]: [__m512i; 3], scalars: &mut [u16; BLOCK]) {
        let (pairs, thirds) = (self.interleave(first, second), self.interleave(third, third));
        for (half, scalars) in scalars.as_chunks_mut::<32>().0.iter_mut().enumerate() {
            // SAFETY: `self` proves the features, and `scalars` is 64 writable bytes.
            unsafe {
                let bits = _mm512_and_si512(pairs[half], _mm512_set1_epi16(0x3F1F));
                let two = _mm512_maddubs_epi16(bits, _mm512_set1_epi16(0x0100 | 64));
                let last = _mm512_and_si512(thirds[half], _mm512_set1_epi16(0x3F));
                let three = _mm512_or_si512(_mm512_slli_epi16::<6>(two), last);
                let is_three = _mm512_test_epi16_mask(pairs[half], _mm512_set1_epi16(0x20));
                _mm512_storeu_si512(
                    scalars.as_mut_ptr().cast(),
                    _mm512_mask_mov_epi16(two, is_three, three),
                );
            }
        }
    }

    #[inline(always)]
    fn positions(self, marked: u64, base: u16, list: &mut [u16; 40]) {
        // SAFETY: `self` proves the features, and `list` is more than 64 writable bytes.
        unsafe {
            let places = _mm512_maskz_compress_epi8(marked, self.load(&ASCENDING));
            let places = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(places));
            _mm512_storeu_si512(
                list.as_mut_ptr().cast(),
                _mm512_add_epi16(places, _mm512_set1_epi16(base as i16)),
            );
        }
    }

    #[inline(always)]
    fn squeeze(self, slots: &Slots, output: &mut Room) -> Option<usize> {
        let halves = slots.as_chunks().0;
        let (low, high) = (self.load(&halves[0]), self.load(&halves[1]));
        let length = self.squeeze_block(low, output);
        let length = length + self.squeeze_block(high, &mut output[length..]);
        (self.equal(low, SPECIAL) | self.equal(high, SPECIAL) == 0).then_some(length)
    }

    #[inline(always)]
    fn compress(self, bytes: &[u8; BLOCK], marked: u64, output: &mut [u8; BLOCK]) -> usize {
        // SAFETY: `self` proves the features.
        self.store(unsafe { _mm512_maskz_compress_epi8(marked, self.load(bytes)) }, output);
        marked.count_ones() as usize
    }

    #[inline(always)]
    fn planes(self, first: &[u8; 128], second: &[u8; 128]) -> Self::Planes {
        let (first, second) = (first.as_chunks().0, second.as_chunks().0);
        [
            [self.load(&first[0]), self.load(&first[1])],
            [self.load(&second[0]), self.load(&second[1])],
        ]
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
