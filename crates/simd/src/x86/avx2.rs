//! AVX2: a block is two registers, and squeezing takes a table of shuffles.

use core::arch::asm;
use core::arch::x86_64::*;

use crate::vector::{BLOCK, Room, Slots, Vector};
use crate::{AsciiSet, FILLER, SPECIAL};

instruction_set!(Avx2, "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");

/// For each byte, the positions of its set bits, lowest first.
static SET_BITS: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut rest, mut count) = (mask, 0);
        while rest != 0 {
            table[mask][count] = usize::trailing_zeros(rest) as u8;
            rest &= rest - 1;
            count += 1;
        }
        mask += 1;
    }
    table
};

impl Avx2 {
    #[inline(always)]
    fn load_half(self, bytes: &[u8]) -> __m256i {
        // SAFETY: `self` proves the feature, and the slice is cut to the 32 bytes read.
        unsafe { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
    }

    /// The first 16 of `bytes`, in both lanes.
    #[inline(always)]
    fn load_lanes(self, bytes: &[u8]) -> __m256i {
        // SAFETY: `self` proves the feature, and the slice is cut to the 16 bytes read.
        unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(bytes[..16].as_ptr().cast())) }
    }

    #[inline(always)]
    fn mask(self, [low, high]: [__m256i; 2]) -> u64 {
        // SAFETY: `self` proves the feature.
        let [low, high] = unsafe { [_mm256_movemask_epi8(low), _mm256_movemask_epi8(high)] };
        let mut mask = u64::from(low as u32) | u64::from(high as u32) << 32;
        // Unless the mask's origin is hidden, LLVM turns arithmetic on it back into work on single
        // bytes, which is three times slower.
        // SAFETY: there is no instruction.
        unsafe {
            asm!("/* {0} */", inout(reg) mask, options(pure, nomem, nostack, preserves_flags))
        };
        mask
    }

    /// The inverse of [`mask`](Self::mask), for one register.
    #[inline(always)]
    fn unmask(self, marked: u32) -> __m256i {
        const ONES: i64 = 0x0101_0101_0101_0101;
        // SAFETY: `self` proves the feature.
        unsafe {
            let bits = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
            let order = _mm256_setr_epi64x(0, ONES, 2 * ONES, 3 * ONES);
            let bytes = _mm256_shuffle_epi8(_mm256_set1_epi32(marked as i32), order);
            _mm256_cmpeq_epi8(_mm256_and_si256(bytes, bits), bits)
        }
    }

    #[inline(always)]
    fn interleave(self, first: __m256i, second: __m256i) -> [__m256i; 2] {
        // SAFETY: `self` proves the feature.
        unsafe {
            // Unpacking works within lanes, so the middle quarters trade places first.
            let first = _mm256_permute4x64_epi64::<0b11_01_10_00>(first);
            let second = _mm256_permute4x64_epi64::<0b11_01_10_00>(second);
            [_mm256_unpacklo_epi8(first, second), _mm256_unpackhi_epi8(first, second)]
        }
    }

    #[inline(always)]
    fn set_bits(self, mask: u8) -> __m128i {
        // SAFETY: `self` proves the feature, and each entry is the 8 bytes read.
        unsafe { _mm_loadl_epi64(SET_BITS[usize::from(mask)].as_ptr().cast()) }
    }
}

impl Vector for Avx2 {
    type Block = [__m256i; 2];
    /// For each byte of a slot, columns 2 to 7, each XORed with the one before.
    type Planes = [[__m256i; 6]; 2];

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        [self.load_half(bytes), self.load_half(&bytes[32..])]
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Block {
        // SAFETY: `self` proves the feature.
        [unsafe { _mm256_set1_epi8(byte as i8) }; 2]
    }

    #[inline(always)]
    fn equal(self, [low, high]: Self::Block, byte: u8) -> u64 {
        let [byte, _] = self.splat(byte);
        // SAFETY: `self` proves the feature.
        self.mask(unsafe { [_mm256_cmpeq_epi8(low, byte), _mm256_cmpeq_epi8(high, byte)] })
    }

    /// Making a mask costs more than comparing, so there is only one.
    #[inline(always)]
    fn all_equal<const N: usize>(self, blocks: [Self::Block; N], bytes: [u8; N]) -> u64 {
        let mut found = self.splat(0xFF);
        for index in 0..N {
            let [byte, _] = self.splat(bytes[index]);
            for (found, half) in found.iter_mut().zip(blocks[index]) {
                // SAFETY: `self` proves the feature.
                *found = unsafe { _mm256_and_si256(*found, _mm256_cmpeq_epi8(half, byte)) };
            }
        }
        self.mask(found)
    }

    #[inline(always)]
    fn between(self, mut block: Self::Block, low: u8, high: u8) -> u64 {
        // There is no unsigned comparison, so the range is moved to start at -128.
        let [bias, _] = self.splat(0x80_u8.wrapping_sub(low));
        let [end, _] = self.splat(0x80 + (high - low) + 1);
        for half in &mut block {
            // SAFETY: `self` proves the feature.
            *half = unsafe { _mm256_cmpgt_epi8(end, _mm256_add_epi8(*half, bias)) };
        }
        self.mask(block)
    }

    #[inline(always)]
    fn high(self, block: Self::Block) -> u64 {
        self.mask(block)
    }

    #[inline(always)]
    fn within(self, mut block: Self::Block, set: &AsciiSet) -> u64 {
        let set = self.load_lanes(&set.0);
        for half in &mut block {
            // SAFETY: `self` proves the feature.
            *half = unsafe {
                let columns = _mm256_and_si256(_mm256_srli_epi16::<4>(*half), _mm256_set1_epi8(7));
                let bits = _mm256_shuffle_epi8(
                    _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64),
                    columns,
                );
                // The shuffle gives zero for a byte with bit 8 set.
                _mm256_cmpeq_epi8(_mm256_and_si256(_mm256_shuffle_epi8(set, *half), bits), bits)
            };
        }
        self.mask(block)
    }

    #[inline(always)]
    fn blank(self, [low, high]: Self::Block, marked: u64) -> Self::Block {
        let (marked_low, marked_high) =
            (self.unmask(marked as u32), self.unmask((marked >> 32) as u32));
        // SAFETY: `self` proves the feature.
        unsafe { [_mm256_or_si256(low, marked_low), _mm256_or_si256(high, marked_high)] }
    }

    #[inline(always)]
    fn spread(self, first: Self::Block, second: Self::Block, slots: &mut Slots) {
        for (quarter, slots) in slots.as_chunks_mut::<32>().0.iter_mut().enumerate() {
            let pairs = self.interleave(first[quarter / 2], second[quarter / 2])[quarter % 2];
            // SAFETY: `self` proves the feature, and `slots` is 32 writable bytes.
            unsafe { _mm256_storeu_si256(slots.as_mut_ptr().cast(), pairs) }
        }
    }

    #[inline(always)]
    fn index(self, first: Self::Block, second: Self::Block, indexes: &mut [u16; BLOCK]) {
        for (quarter, indexes) in indexes.as_chunks_mut::<16>().0.iter_mut().enumerate() {
            let pairs = self.interleave(first[quarter / 2], second[quarter / 2])[quarter % 2];
            // SAFETY: `self` proves the feature, and `indexes` is 32 writable bytes.
            unsafe {
                let places = _mm256_and_si256(pairs, _mm256_set1_epi8(0x7F));
                let places = _mm256_subs_epu8(places, _mm256_set1_epi8(0x20));
                let index = _mm256_maddubs_epi16(places, _mm256_set1_epi16(0x0100 | 96));
                _mm256_storeu_si256(indexes.as_mut_ptr().cast(), index);
            }
        }
    }

    #[inline(always)]
    fn scalars(self, [first, second, third]: [Self::Block; 3], scalars: &mut [u16; BLOCK]) {
        for (quarter, scalars) in scalars.as_chunks_mut::<16>().0.iter_mut().enumerate() {
            let pairs = self.interleave(first[quarter / 2], second[quarter / 2])[quarter % 2];
            let thirds = self.interleave(third[quarter / 2], third[quarter / 2])[quarter % 2];
            // SAFETY: `self` proves the feature, and `scalars` is 32 writable bytes.
            unsafe {
                let bits = _mm256_and_si256(pairs, _mm256_set1_epi16(0x3F1F));
                let two = _mm256_maddubs_epi16(bits, _mm256_set1_epi16(0x0100 | 64));
                let last = _mm256_and_si256(thirds, _mm256_set1_epi16(0x3F));
                let three = _mm256_or_si256(_mm256_slli_epi16::<6>(two), last);
                let is_three = _mm256_srai_epi16::<15>(_mm256_slli_epi16::<10>(pairs));
                _mm256_storeu_si256(
                    scalars.as_mut_ptr().cast(),
                    _mm256_blendv_epi8(two, three, is_three),
                );
            }
        }
    }

    #[inline(always)]
    fn positions(self, marked: u64, base: u16, list: &mut [u16; 40]) {
        let mut count = 0;
        for (eighth, marked) in (0..).zip(marked.to_le_bytes()) {
            let room = &mut list[count.min(32)..][..8];
            // SAFETY: `self` proves the feature, and `room` is 16 writable bytes.
            unsafe {
                let base = _mm_add_epi16(_mm_set1_epi16(base as i16), _mm_set1_epi16(8 * eighth));
                let places = _mm_add_epi16(_mm_cvtepu8_epi16(self.set_bits(marked)), base);
                _mm_storeu_si128(room.as_mut_ptr().cast(), places);
            }
            count += marked.count_ones() as usize;
        }
    }

    #[inline(always)]
    fn squeeze(self, slots: &Slots, output: &mut Room) -> Option<usize> {
        let (mut length, mut special) = (0, 0);
        for bytes in slots.as_chunks::<BLOCK>().0 {
            let block = self.load(bytes);
            special |= self.equal(block, SPECIAL);
            let room = output[length..].first_chunk_mut()?;
            length += self.compress(bytes, !self.equal(block, FILLER), room);
        }
        (special == 0).then_some(length)
    }

    #[inline(always)]
    fn compress(self, bytes: &[u8; BLOCK], marked: u64, output: &mut [u8; BLOCK]) -> usize {
        let mut length = 0;
        let marked = marked.to_le_bytes();
        for (sixteen, &[low, high]) in bytes.as_chunks::<16>().0.iter().zip(marked.as_chunks().0) {
            let middle = length + low.count_ones() as usize;
            // SAFETY: `self` proves the feature, and `sixteen` is 16 readable bytes. Each offset
            // counts some of the bytes before the 8 written there, so those end within `output`.
            unsafe {
                let order = _mm_unpacklo_epi64(self.set_bits(low), self.set_bits(high));
                let order = _mm_or_si128(order, _mm_set_epi64x(0x0808_0808_0808_0808, 0));
                let compressed = _mm_shuffle_epi8(_mm_loadu_si128(sixteen.as_ptr().cast()), order);
                _mm_storel_epi64(output.as_mut_ptr().add(length).cast(), compressed);
                let second = _mm_unpackhi_epi64(compressed, compressed);
                _mm_storel_epi64(output.as_mut_ptr().add(middle).cast(), second);
            }
            length = middle + high.count_ones() as usize;
        }
        length
    }

    #[inline(always)]
    fn planes(self, first: &[u8; 128], second: &[u8; 128]) -> Self::Planes {
        let mut planes = [[self.splat(0)[0]; 6]; 2];
        for (plane, bytes) in planes.iter_mut().zip([first, second]) {
            let mut previous = self.splat(0)[0];
            for (entry, column) in plane.iter_mut().zip(&bytes.as_chunks::<16>().0[2..]) {
                let column = self.load_lanes(column);
                // SAFETY: `self` proves the feature.
                *entry = unsafe { _mm256_xor_si256(column, previous) };
                previous = column;
            }
        }
        planes
    }

    #[inline(always)]
    fn look_up(
        self,
        planes: &Self::Planes,
        block: Self::Block,
        marked: u64,
        halves: &mut [Self::Block; 2],
    ) {
        for side in 0..2 {
            let marked = self.unmask((marked >> (32 * side)) as u32);
            // SAFETY: `self` proves the feature.
            unsafe {
                // A byte turns negative, and so shuffles to zero, once its own column is passed.
                // The XORs up to there cancel all columns but that one.
                let mut places = _mm256_and_si256(block[side], _mm256_set1_epi8(0x7F));
                places = _mm256_sub_epi8(places, _mm256_set1_epi8(0x20));
                let (mut first, mut second) = (_mm256_setzero_si256(), _mm256_setzero_si256());
                for (&of_first, &of_second) in planes[0].iter().zip(&planes[1]) {
                    first = _mm256_xor_si256(first, _mm256_shuffle_epi8(of_first, places));
                    second = _mm256_xor_si256(second, _mm256_shuffle_epi8(of_second, places));
                    places = _mm256_sub_epi8(places, _mm256_set1_epi8(0x10));
                }
                halves[0][side] = _mm256_blendv_epi8(halves[0][side], first, marked);
                halves[1][side] = _mm256_blendv_epi8(halves[1][side], second, marked);
            }
        }
    }
}
