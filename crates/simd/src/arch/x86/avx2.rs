//! AVX2.

use core::arch::asm;
use core::arch::x86_64::*;
use core::mem::transmute;
use core::ops::{BitAnd, BitOr, BitXor};

use crate::lanes::{Lanes, Register};
use crate::{Cell, SPECIAL};

instruction_set!(Avx2, "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");

impl Avx2 {
    /// A proof, for a function that is compiled for these features.
    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
    #[inline]
    pub(super) const fn enabled() -> Self {
        Self(())
    }
}

/// A register. Only an [`Avx2`] makes one, so it too proves that the processor has AVX2.
#[derive(Clone, Copy)]
pub(crate) struct Ymm(__m256i);

/// Byte `n` of each unit has bit `n`.
const BITS: u64 = 0x8040_2010_0804_0201;

impl Lanes for Avx2 {
    type Register = Ymm;
    /// For each byte of a slot, columns 2 to 7, each XORed with the one before.
    type Table = [[Ymm; 6]; 2];

    #[inline(always)]
    fn read(self, bytes: &[u8; 32]) -> Ymm {
        // SAFETY: `self` proves the feature, and `bytes` is 32 readable bytes.
        Ymm(unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) })
    }

    #[inline(always)]
    fn read_lanes(self, [low, high]: [&[u8; 16]; 2]) -> Ymm {
        // SAFETY: `self` proves the feature, and each lane is 16 readable bytes.
        Ymm(unsafe { _mm256_loadu2_m128i(high.as_ptr().cast(), low.as_ptr().cast()) })
    }

    #[inline(always)]
    fn join16(self, values: [[u16; 8]; 2]) -> Ymm {
        // SAFETY: `self` proves the feature.
        unsafe {
            let mut lanes = [_mm_setzero_si128(); 2];
            for (lane, values) in lanes.iter_mut().zip(values) {
                let [a, b, c, d, e, f, g, h] = values.map(u16::cast_signed);
                *lane = _mm_setr_epi16(a, b, c, d, e, f, g, h);
            }
            Ymm(_mm256_set_m128i(lanes[1], lanes[0]))
        }
    }

    #[inline(always)]
    fn join32(self, values: [[u32; 4]; 2]) -> Ymm {
        let [[a, b, c, d], [e, f, g, h]] = values.map(|lane| lane.map(u32::cast_signed));
        // SAFETY: `self` proves the feature.
        Ymm(unsafe { _mm256_setr_epi32(a, b, c, d, e, f, g, h) })
    }

    #[inline(always)]
    fn fill(self, byte: u8) -> Ymm {
        // SAFETY: `self` proves the feature.
        Ymm(unsafe { _mm256_set1_epi8(byte as i8) })
    }

    #[inline(always)]
    fn fill16(self, value: u16) -> Ymm {
        // SAFETY: `self` proves the feature.
        Ymm(unsafe { _mm256_set1_epi16(value as i16) })
    }

    #[inline(always)]
    fn fill64(self, value: u64) -> Ymm {
        // SAFETY: `self` proves the feature.
        Ymm(unsafe { _mm256_set1_epi64x(value as i64) })
    }

    #[inline(always)]
    fn unmask(self, marked: u64) -> [Ymm; 2] {
        let (marked, bits) = (self.fill64(marked), self.fill64(BITS));
        let low = self.read(&core::array::from_fn(|place| place as u8 / 8));
        let high = low.add(self.fill(4));
        [(marked.shuffle(low) & bits).equal(bits), (marked.shuffle(high) & bits).equal(bits)]
    }

    #[inline(always)]
    fn touch(self, byte: *const u8) {
        // SAFETY: a prefetch of any address is harmless.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(byte.cast()) }
    }

    #[inline(always)]
    fn table(self, cells: &[Cell; 96]) -> Self::Table {
        let mut previous = self.fill(0);
        let mut table = [[previous; 6]; 2];
        for (index, column) in cells.as_flattened().as_chunks::<32>().0.chunks(2).enumerate() {
            let mut halves = [self.read(&column[0]), self.read(&column[1])];
            for half in &mut halves {
                // SAFETY: `self` proves the feature.
                let fits = Ymm(unsafe {
                    _mm256_cmpeq_epi32(_mm256_srai_epi32::<16>(half.0), self.fill(0xFF).0)
                });
                *half = fits
                    .select(*half, self.fill(SPECIAL))
                    .shuffle(self.fill64(0x0D09_0501_0C08_0400));
            }
            // The first bytes go to the low lane, and the second bytes to the high one.
            let [Ymm(column), _] = halves[0].zip_units(halves[1]);
            let order = self.join32([[0, 4, 2, 6], [1, 5, 3, 7]]);
            // SAFETY: `self` proves the feature.
            let column = Ymm(unsafe { _mm256_permutevar8x32_epi32(column, order.0) });
            [table[0][index], table[1][index]] = (column ^ previous).split();
            previous = column;
        }
        table
    }

    #[inline(always)]
    fn translate(self, table: &Self::Table, mut places: Ymm) -> [Ymm; 2] {
        // A place turns negative, and so shuffles to zero, once its own column is passed. The XORs
        // up to there cancel all columns but that one.
        let [mut first, mut second] = [self.fill(0); 2];
        for (of_first, of_second) in table[0].iter().zip(&table[1]) {
            (first, second) =
                (first ^ of_first.shuffle(places), second ^ of_second.shuffle(places));
            places = places.add(self.fill(16_u8.wrapping_neg()));
        }
        [first, second]
    }
}

/// Defines methods that are one instruction on two registers.
macro_rules! instructions {
    ($($method:ident = $intrinsic:ident),+) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            // SAFETY: `self` proves the feature.
            Self(unsafe { $intrinsic(self.0, other.0) })
        }
    )+};
}

impl BitAnd for Ymm {
    type Output = Self;
    instructions!(bitand = _mm256_and_si256);
}

impl BitOr for Ymm {
    type Output = Self;
    instructions!(bitor = _mm256_or_si256);
}

impl BitXor for Ymm {
    type Output = Self;
    instructions!(bitxor = _mm256_xor_si256);
}

// SAFETY: the twin tests hold each method to its description.
unsafe impl Register for Ymm {
    instructions!(
        add = _mm256_add_epi8,
        saturating_sub = _mm256_subs_epu8,
        min = _mm256_min_epu8,
        max = _mm256_max_epu8,
        equal = _mm256_cmpeq_epi8,
        greater = _mm256_cmpgt_epi8,
        shuffle = _mm256_shuffle_epi8,
        min16 = _mm256_min_epu16,
        equal16 = _mm256_cmpeq_epi16,
        greater16 = _mm256_cmpgt_epi16
    );

    #[inline(always)]
    fn mask([low, high]: [Self; 2]) -> u64 {
        // SAFETY: the registers prove the feature.
        let [low, high] = unsafe { [_mm256_movemask_epi8(low.0), _mm256_movemask_epi8(high.0)] };
        let mut mask = u64::from(low as u32) | u64::from(high as u32) << 32;
        // This hides where the mask came from. LLVM would turn arithmetic on it back into work on
        // single bytes, which is three times slower.
        // SAFETY: there is no instruction.
        unsafe {
            asm!("/* {0} */", inout(reg) mask, options(pure, nomem, nostack, preserves_flags))
        };
        mask
    }

    #[inline(always)]
    fn next([Self(low), Self(high)]: [Self; 2]) -> [Self; 2] {
        // SAFETY: the registers prove the feature.
        unsafe {
            [
                Self(_mm256_alignr_epi8::<1>(_mm256_permute2x128_si256::<0x21>(low, high), low)),
                Self(_mm256_alignr_epi8::<1>(_mm256_permute2x128_si256::<0x01>(high, high), high)),
            ]
        }
    }

    #[inline(always)]
    fn previous([Self(low), Self(high)]: [Self; 2]) -> [Self; 2] {
        // SAFETY: the registers prove the feature.
        unsafe {
            [
                Self(_mm256_alignr_epi8::<15>(low, _mm256_permute2x128_si256::<0x08>(low, low))),
                Self(_mm256_alignr_epi8::<15>(high, _mm256_permute2x128_si256::<0x21>(low, high))),
            ]
        }
    }

    #[inline(always)]
    fn patterns([low, high]: [Self; 2], weights: [u8; 4], upper: u16, scale: u16) -> [u32; 8] {
        // SAFETY: the registers prove the feature, and any bits are a valid integer.
        unsafe {
            let weights = _mm256_set1_epi32(i32::from_le_bytes(weights));
            let scale = _mm256_set1_epi16(scale as i16);
            let fours = _mm256_packus_epi32(
                _mm256_madd_epi16(_mm256_maddubs_epi16(low.0, weights), scale),
                _mm256_madd_epi16(_mm256_maddubs_epi16(high.0, weights), scale),
            );
            let sums = _mm256_madd_epi16(fours, _mm256_set1_epi32(i32::from(upper) << 16 | 1));
            transmute::<__m256i, [u32; 8]>(_mm256_permute4x64_epi64::<0b11_01_10_00>(sums))
        }
    }

    #[inline(always)]
    fn lanes(self) -> [[u8; 16]; 2] {
        // SAFETY: `self` proves the feature, and any bits are a valid integer.
        unsafe {
            let lanes = [_mm256_castsi256_si128(self.0), _mm256_extracti128_si256::<1>(self.0)];
            transmute::<[__m128i; 2], [[u8; 16]; 2]>(lanes)
        }
    }

    #[inline(always)]
    fn bytes(self) -> [u8; 32] {
        // SAFETY: any bits are a valid integer.
        unsafe { transmute::<__m256i, [u8; 32]>(self.0) }
    }

    #[inline(always)]
    fn couples(self) -> [u16; 16] {
        // SAFETY: any bits are a valid integer.
        unsafe { transmute::<__m256i, [u16; 16]>(self.0) }
    }

    #[inline(always)]
    fn unit_sums(self) -> [u64; 4] {
        // SAFETY: `self` proves the feature, and any bits are a valid integer.
        unsafe { transmute::<__m256i, [u64; 4]>(_mm256_sad_epu8(self.0, _mm256_setzero_si256())) }
    }

    #[inline(always)]
    fn has_high(self) -> bool {
        // SAFETY: `self` proves the feature.
        unsafe { _mm256_movemask_epi8(self.0) != 0 }
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        // SAFETY: `self` proves the feature.
        Self(unsafe { _mm256_andnot_si256(other.0, self.0) })
    }

    #[inline(always)]
    fn select(self, marked: Self, unmarked: Self) -> Self {
        // SAFETY: `self` proves the feature.
        Self(unsafe { _mm256_blendv_epi8(unmarked.0, marked.0, self.0) })
    }

    #[inline(always)]
    fn between(self, low: u8, high: u8) -> Self {
        // There is no unsigned comparison, so the range is moved to start at -128.
        let moved = self.add(Avx2(()).fill(0x80_u8.wrapping_sub(low)));
        Avx2(()).fill(0x80 + (high - low) + 1).greater(moved)
    }

    #[inline(always)]
    fn within(self, rows: Self) -> Self {
        // SAFETY: `self` proves the feature.
        let columns = Self(unsafe { _mm256_srli_epi16::<4>(self.0) }) & Avx2(()).fill(7);
        let bits = Avx2(()).fill64(BITS).shuffle(columns);
        // This shuffle reads the low four bits, and gives zero for a byte with bit 8 set.
        (rows.shuffle(self) & bits).equal(bits)
    }

    #[inline(always)]
    fn split(self) -> [Self; 2] {
        // SAFETY: `self` proves the feature.
        unsafe {
            [
                Self(_mm256_permute2x128_si256::<0x00>(self.0, self.0)),
                Self(_mm256_permute2x128_si256::<0x11>(self.0, self.0)),
            ]
        }
    }

    #[inline(always)]
    fn zip(self, Self(other): Self) -> [Self; 2] {
        // SAFETY: `self` proves the feature.
        unsafe {
            [Self(_mm256_unpacklo_epi8(self.0, other)), Self(_mm256_unpackhi_epi8(self.0, other))]
        }
    }

    #[inline(always)]
    fn zip_units(self, Self(other): Self) -> [Self; 2] {
        // SAFETY: `self` proves the feature.
        unsafe {
            [Self(_mm256_unpacklo_epi64(self.0, other)), Self(_mm256_unpackhi_epi64(self.0, other))]
        }
    }

    #[inline(always)]
    fn sum16(self) -> Self {
        // SAFETY: `self` proves the feature.
        Self(unsafe { _mm256_maddubs_epi16(self.0, _mm256_set1_epi8(1)) })
    }

    #[inline(always)]
    fn weigh16(self, weight: u8) -> Self {
        // SAFETY: `self` proves the feature.
        Self(unsafe { _mm256_maddubs_epi16(self.0, _mm256_set1_epi16(0x0100 | i16::from(weight))) })
    }

    #[inline(always)]
    fn shift_left16<const BITS: i32>(self) -> Self {
        // SAFETY: `self` proves the feature.
        Self(unsafe { _mm256_slli_epi16::<BITS>(self.0) })
    }
}
