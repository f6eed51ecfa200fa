//! AVX2: a block is two registers, and squeezing takes a table of shuffles.
//!
//! Tables are read by single loads. On most processors that stop at AVX2, a gather is slower.

mod pairs;
mod slots;

use core::arch::asm;
use core::arch::x86_64::*;

use crate::vector::{BLOCK, EVEN, Vector};
use crate::{AsciiSet, Cell, SPECIAL};

instruction_set!(Avx2, "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");

/// For each byte, the positions of its set bits, lowest first; and the same plus eight.
static SET_BITS: [[[u8; 8]; 256]; 2] = {
    let mut table = [[[0; 8]; 256]; 2];
    let mut mask = 0;
    while mask < 256 {
        let (mut rest, mut count) = (mask, 0);
        while rest != 0 {
            table[0][mask][count] = usize::trailing_zeros(rest) as u8;
            table[1][mask][count] = table[0][mask][count] + 8;
            rest &= rest - 1;
            count += 1;
        }
        mask += 1;
    }
    table
};

/// Orders for a shuffle, none of which crosses a cache line.
#[repr(align(16))]
struct Orders<const N: usize>([[u8; 16]; N]);

/// The 16 bytes from `n` are the order that moves a lane back by `n`, for `n` up to 48.
static SHIFTS: [u8; BLOCK] = {
    let (mut table, mut place) = ([0x80; BLOCK], 0);
    while place < 16 {
        table[place] = place as u8;
        place += 1;
    }
    table
};

/// Hides where `mask` came from. LLVM would turn arithmetic on it back into work on single bytes,
/// which is three times slower.
#[inline(always)]
fn opaque(mut mask: u64) -> u64 {
    // SAFETY: there is no instruction.
    unsafe { asm!("/* {0} */", inout(reg) mask, options(pure, nomem, nostack, preserves_flags)) };
    mask
}

/// Reads `place` by a load of its own. LLVM would extract it from a wider value, in more instructions.
#[inline(always)]
fn alone<T: Copy>(place: &T) -> T {
    // SAFETY: it is a reference.
    unsafe { core::ptr::read_volatile(place) }
}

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
        opaque(u64::from(low as u32) | u64::from(high as u32) << 32)
    }

    /// The inverse of [`mask`](Self::mask).
    #[inline(always)]
    fn unmask(self, marked: u64) -> [__m256i; 2] {
        const ONES: i64 = 0x0101_0101_0101_0101;
        // SAFETY: `self` proves the feature.
        unsafe {
            let bits = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
            let mut halves = [
                _mm256_setr_epi64x(0, ONES, 2 * ONES, 3 * ONES),
                _mm256_setr_epi64x(4 * ONES, 5 * ONES, 6 * ONES, 7 * ONES),
            ];
            for half in &mut halves {
                let bytes = _mm256_shuffle_epi8(_mm256_set1_epi64x(marked as i64), *half);
                *half = _mm256_cmpeq_epi8(_mm256_and_si256(bytes, bits), bits);
            }
            halves
        }
    }

    #[inline(always)]
    fn lanes(self, [low, high]: [__m256i; 2]) -> [__m128i; 4] {
        // SAFETY: `self` proves the feature.
        unsafe {
            [
                _mm256_castsi256_si128(low),
                _mm256_extracti128_si256::<1>(low),
                _mm256_castsi256_si128(high),
                _mm256_extracti128_si256::<1>(high),
            ]
        }
    }

    /// Moves each byte back by one. The last is of no use.
    #[inline(always)]
    fn next(self, [low, high]: [__m256i; 2]) -> [__m256i; 2] {
        // SAFETY: `self` proves the feature.
        unsafe {
            [
                _mm256_alignr_epi8::<1>(_mm256_permute2x128_si256::<0x21>(low, high), low),
                _mm256_alignr_epi8::<1>(_mm256_permute2x128_si256::<0x01>(high, high), high),
            ]
        }
    }

    /// For each 16-bit lane, the sum of its marked bytes times `weight`.
    #[inline(always)]
    fn fold(self, bytes: __m256i, marked: __m256i, weight: i8) -> __m256i {
        // SAFETY: `self` proves the feature.
        unsafe { _mm256_maddubs_epi16(_mm256_and_si256(bytes, marked), _mm256_set1_epi8(weight)) }
    }

    /// For each 16-bit index, that entry of `table`. Those past the end give zero.
    #[inline(always)]
    fn entries(self, table: &[[u8; 2]], indexes: __m256i) -> __m256i {
        let table = if table.is_empty() { &[[0; 2]] } else { table };
        let last = (table.len() - 1).min(0xFFFF) as u16;
        // SAFETY: `self` proves the feature, and each index is cut down to the last of `table`.
        unsafe {
            let inside = _mm256_min_epu16(indexes, _mm256_set1_epi16(last as i16));
            let places = core::mem::transmute::<__m256i, [[u16; 8]; 2]>(inside);
            let mut lanes = [_mm_setzero_si128(); 2];
            for (lane, places) in lanes.iter_mut().zip(&places) {
                let entry = |at: usize| {
                    i16::from_ne_bytes(*table.get_unchecked(usize::from(alone(&places[at]))))
                };
                *lane = _mm_cvtsi32_si128(entry(0).into());
                *lane = _mm_insert_epi16::<1>(*lane, entry(1).into());
                *lane = _mm_insert_epi16::<2>(*lane, entry(2).into());
                *lane = _mm_insert_epi16::<3>(*lane, entry(3).into());
                *lane = _mm_insert_epi16::<4>(*lane, entry(4).into());
                *lane = _mm_insert_epi16::<5>(*lane, entry(5).into());
                *lane = _mm_insert_epi16::<6>(*lane, entry(6).into());
                *lane = _mm_insert_epi16::<7>(*lane, entry(7).into());
            }
            let entries = _mm256_set_m128i(lanes[1], lanes[0]);
            _mm256_and_si256(entries, _mm256_cmpeq_epi16(inside, indexes))
        }
    }
}

impl Vector for Avx2 {
    type Block = [__m256i; 2];
    type Slots = slots::Measured;
    type Pairs<'a> = pairs::Indexed<'a>;
    /// For each byte of a slot, columns 2 to 7, each XORed with the one before.
    type Planes = [[__m256i; 6]; 2];

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        [self.load_half(bytes), self.load_half(&bytes[32..])]
    }

    #[inline(always)]
    fn load_short(self, bytes: &[u8], padding: u8) -> Self::Block {
        let Some(last) = bytes.len().checked_sub(16) else {
            let mut padded = [padding; BLOCK];
            padded[..bytes.len()].copy_from_slice(bytes);
            return self.load(&padded);
        };
        // A load from bytes just stored would stall. So a lane that reaches past the end is loaded
        // from further back, and shifted.
        let mut block = self.splat(padding);
        for (side, half) in block.iter_mut().enumerate() {
            let starts = [32 * side, 32 * side + 16];
            let [low, high] = starts.map(|start| bytes[start.min(last)..].as_ptr().cast());
            let [low_shift, high_shift] =
                starts.map(|start| SHIFTS[start.saturating_sub(last)..].as_ptr().cast());
            // SAFETY: `self` proves the feature, and 16 bytes follow each of the four starts.
            unsafe {
                let order = _mm256_loadu2_m128i(high_shift, low_shift);
                let lanes = _mm256_shuffle_epi8(_mm256_loadu2_m128i(high, low), order);
                *half = _mm256_blendv_epi8(lanes, *half, order);
            }
        }
        block
    }

    #[inline(always)]
    fn prefetch(self, byte: *const u8) {
        // SAFETY: a prefetch of any address is harmless.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(byte.cast()) }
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
        let set = self.load_lanes(&set.rows());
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
    fn set(self, mut block: Self::Block, marked: u64, bits: u8) -> Self::Block {
        let [bits, _] = self.splat(bits);
        for (half, marked) in block.iter_mut().zip(self.unmask(marked)) {
            // SAFETY: `self` proves the feature.
            *half = unsafe { _mm256_or_si256(*half, _mm256_and_si256(marked, bits)) };
        }
        block
    }

    #[inline(always)]
    fn replace(self, mut block: Self::Block, marked: u64, others: Self::Block) -> Self::Block {
        for (side, marked) in self.unmask(marked).into_iter().enumerate() {
            // SAFETY: `self` proves the feature.
            block[side] = unsafe { _mm256_blendv_epi8(block[side], others[side], marked) };
        }
        block
    }

    #[inline(always)]
    fn compress(self, block: Self::Block, mut marked: u64, output: &mut [u8; BLOCK]) -> usize {
        let mut length = 0;
        for lane in self.lanes(block) {
            let [low, high] = [marked, marked >> 8].map(|bits| opaque(bits & 0xFF) as usize);
            let middle = length + low.count_ones() as usize;
            // SAFETY: `self` proves the feature, and `low` and `high` are bytes. Each offset counts
            // some of the bytes before the 8 written there, so those end within `output`.
            unsafe {
                let order = [*SET_BITS[0].get_unchecked(low), *SET_BITS[1].get_unchecked(high)];
                let compressed = _mm_shuffle_epi8(lane, _mm_loadu_si128(order.as_ptr().cast()));
                _mm_storel_epi64(output.as_mut_ptr().add(length).cast(), compressed);
                _mm_storel_epi64(
                    output.as_mut_ptr().add(middle).cast(),
                    _mm_unpackhi_epi64(compressed, compressed),
                );
            }
            (length, marked) = (middle + high.count_ones() as usize, opaque(marked >> 16));
        }
        length
    }

    #[inline(always)]
    fn slots(self, halves: [Self::Block; 2]) -> Self::Slots {
        slots::Measured::new(self, halves)
    }

    #[inline(always)]
    fn write_slots(self, slots: &Self::Slots, output: &mut [u8; 2 * BLOCK]) -> usize {
        slots.write(self, output)
    }

    #[inline(always)]
    fn pairs(
        self,
        block: Self::Block,
        plain: u64,
        leads: u64,
        cells: &[Cell; 96 * 96],
    ) -> Self::Pairs<'_> {
        pairs::Indexed::new(self, block, plain, leads, cells)
    }

    #[inline(always)]
    fn write_pairs(self, pairs: &Self::Pairs<'_>, output: &mut [u8; 2 * BLOCK]) -> Option<usize> {
        pairs.write(self, output)
    }

    #[inline(always)]
    fn codes(self, block: Self::Block, leads: u64, triples: u64, codes: &[[u8; 2]]) -> Self::Block {
        let (firsts, triples) = (self.unmask(leads), self.unmask(triples));
        let (mut bits, mut found) = (block, block);
        // SAFETY: `self` proves the feature.
        unsafe {
            // The lead of two bytes has a zero where a trail has its sixth bit.
            for half in &mut bits {
                *half = _mm256_and_si256(*half, _mm256_set1_epi8(0x3F));
            }
            let seconds = self.next(bits);
            let thirds = self.next(seconds);
            for side in 0..2 {
                let top = _mm256_slli_epi16::<12>(self.fold(bits[side], triples[side], 1));
                let middle = _mm256_blendv_epi8(bits[side], seconds[side], triples[side]);
                let last = _mm256_blendv_epi8(seconds[side], thirds[side], triples[side]);
                let rest = _mm256_or_si256(
                    self.fold(middle, firsts[side], 64),
                    self.fold(last, firsts[side], 1),
                );
                found[side] = self.entries(codes, _mm256_or_si256(top, rest));
            }
            // The code of a character that starts at an odd byte moves on by one.
            let [low, high] = found;
            let moved = [
                _mm256_alignr_epi8::<15>(low, _mm256_permute2x128_si256::<0x08>(low, low)),
                _mm256_alignr_epi8::<15>(high, _mm256_permute2x128_si256::<0x21>(low, high)),
            ];
            let (own, odd) = (
                self.unmask(leads | leads << 1),
                self.unmask(leads & !EVEN | (leads & !EVEN) << 1),
            );
            for side in 0..2 {
                let codes = _mm256_blendv_epi8(found[side], moved[side], odd[side]);
                found[side] = _mm256_blendv_epi8(block[side], codes, own[side]);
            }
        }
        found
    }

    #[inline(always)]
    fn planes(self, cells: &[Cell; 96]) -> Self::Planes {
        // SAFETY: `self` proves the feature.
        unsafe {
            let mut previous = _mm256_setzero_si256();
            let mut planes = [[previous; 6]; 2];
            for (index, column) in cells.as_flattened().as_chunks().0.iter().enumerate() {
                let mut halves = self.load(column);
                for half in &mut halves {
                    let fits =
                        _mm256_cmpeq_epi32(_mm256_srai_epi32::<16>(*half), _mm256_set1_epi32(-1));
                    let cells = _mm256_blendv_epi8(_mm256_set1_epi8(SPECIAL as i8), *half, fits);
                    *half = _mm256_shuffle_epi8(cells, _mm256_set1_epi64x(0x0D09_0501_0C08_0400));
                }
                // The first bytes go to the low lane, and the second bytes to the high one.
                let column = _mm256_unpacklo_epi64(halves[0], halves[1]);
                let column =
                    _mm256_permutevar8x32_epi32(column, _mm256_setr_epi32(0, 4, 2, 6, 1, 5, 3, 7));
                let change = _mm256_xor_si256(column, previous);
                planes[0][index] = _mm256_permute2x128_si256::<0x00>(change, change);
                planes[1][index] = _mm256_permute2x128_si256::<0x11>(change, change);
                previous = column;
            }
            planes
        }
    }

    #[inline(always)]
    fn look_up(
        self,
        planes: &Self::Planes,
        block: Self::Block,
        marked: u64,
        halves: &mut [Self::Block; 2],
    ) {
        for (side, marked) in self.unmask(marked).into_iter().enumerate() {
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
