//! NEON, which every processor of the aarch64 targets has.

use core::arch::aarch64::*;
use core::mem::transmute;
use core::ops::{BitAnd, BitOr, BitXor};

use crate::job::Job;
use crate::lanes::{Lanes, Register};
use crate::{Cell, FILLER, Run, SPECIAL};

/// This module is compiled only where the target has NEON, so there is nothing to detect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Neon;

impl Neon {
    pub fn available() -> impl DoubleEndedIterator<Item = Self> {
        core::iter::once(Self)
    }

    #[inline]
    pub fn best() -> Option<Self> {
        Some(Self)
    }

    pub const fn name(self) -> &'static str {
        "neon"
    }

    /// Out of line, as each job is large.
    #[inline(never)]
    pub fn run(self, job: &mut impl Job, input: &[u8], output: &mut [u8]) -> Run {
        job.lanes(self, self, input, output)
    }
}

/// Two registers of one lane each.
#[derive(Clone, Copy)]
pub(crate) struct TwoLanes([uint8x16_t; 2]);

/// Byte `n` of each unit has bit `n`.
const BITS: u64 = 0x8040_2010_0804_0201;

/// Applies an expression of intrinsics that touch no memory to each lane of the named registers.
///
/// It uses no closure, nor does what calls it: LLVM would leave some of them as calls.
macro_rules! each_lane {
    ($($lane:ident = $register:expr),+ => $body:expr) => {{
        $(let $lane = $register.0;)+
        // SAFETY: the target has NEON.
        TwoLanes(unsafe { [{ $(let $lane = $lane[0];)+ $body }, { $(let $lane = $lane[1];)+ $body }] })
    }};
}

/// As `each_lane`, with each lane read as eight couples.
macro_rules! each_lane16 {
    ($($lane:ident = $register:expr),+ => $body:expr) => {
        each_lane!($($lane = $register),+ => {
            $(let $lane = vreinterpretq_u16_u8($lane);)+
            vreinterpretq_u8_u16($body)
        })
    };
}

impl Lanes for Neon {
    type Register = TwoLanes;
    /// For each byte of a slot, columns 2 to 7.
    type Table = [[uint8x16_t; 6]; 2];

    #[inline(always)]
    fn read(self, bytes: &[u8; 32]) -> TwoLanes {
        let lanes = bytes.as_chunks().0;
        self.read_lanes([&lanes[0], &lanes[1]])
    }

    #[inline(always)]
    fn read_lanes(self, lanes: [&[u8; 16]; 2]) -> TwoLanes {
        // SAFETY: the target has NEON, and each lane is 16 readable bytes.
        TwoLanes(unsafe { [vld1q_u8(lanes[0].as_ptr()), vld1q_u8(lanes[1].as_ptr())] })
    }

    #[inline(always)]
    fn join16(self, values: [[u16; 8]; 2]) -> TwoLanes {
        // SAFETY: any bits are a valid register.
        TwoLanes(unsafe { transmute::<[[u16; 8]; 2], [uint8x16_t; 2]>(values) })
    }

    #[inline(always)]
    fn join32(self, values: [[u32; 4]; 2]) -> TwoLanes {
        // SAFETY: any bits are a valid register.
        TwoLanes(unsafe { transmute::<[[u32; 4]; 2], [uint8x16_t; 2]>(values) })
    }

    #[inline(always)]
    fn fill(self, byte: u8) -> TwoLanes {
        // SAFETY: the target has NEON.
        TwoLanes([unsafe { vdupq_n_u8(byte) }; 2])
    }

    #[inline(always)]
    fn fill16(self, value: u16) -> TwoLanes {
        // SAFETY: the target has NEON.
        TwoLanes([unsafe { vreinterpretq_u8_u16(vdupq_n_u16(value)) }; 2])
    }

    #[inline(always)]
    fn fill64(self, value: u64) -> TwoLanes {
        // SAFETY: the target has NEON.
        TwoLanes([unsafe { vreinterpretq_u8_u64(vdupq_n_u64(value)) }; 2])
    }

    #[inline(always)]
    fn unmask(self, marked: u64) -> [TwoLanes; 2] {
        let (marked, bits) = (self.fill64(marked), self.fill64(BITS));
        let low = self.read(&core::array::from_fn(|place| place as u8 / 8));
        let (low, high) = (marked.shuffle(low), marked.shuffle(low.add(self.fill(4))));
        [
            each_lane!(a = low, b = bits => vtstq_u8(a, b)),
            each_lane!(a = high, b = bits => vtstq_u8(a, b)),
        ]
    }

    /// Stable Rust has no intrinsic for this, and the processor finds a sequential read by itself.
    #[inline(always)]
    fn touch(self, _: *const u8) {}

    #[inline(always)]
    fn table(self, cells: &[Cell; 96]) -> Self::Table {
        let mut table = [[self.fill(0).0[0]; 6]; 2];
        for (index, column) in cells.as_chunks::<16>().0.iter().enumerate() {
            // SAFETY: the target has NEON, and `column` is 64 readable bytes.
            unsafe {
                let uint8x16x4_t(first, second, third, _) = vld4q_u8(column.as_ptr().cast());
                let fits = vceqq_u8(third, vdupq_n_u8(FILLER));
                table[0][index] = vbslq_u8(fits, first, vdupq_n_u8(SPECIAL));
                table[1][index] = second;
            }
        }
        table
    }

    #[inline(always)]
    fn translate(self, table: &Self::Table, places: TwoLanes) -> [TwoLanes; 2] {
        let past_64 = places.add(self.fill(64_u8.wrapping_neg()));
        let mut cells = [places; 2];
        for (cells, &[a, b, c, d, e, f]) in cells.iter_mut().zip(table) {
            *cells = each_lane!(places = places, past_64 = past_64 => {
                vqtbx2q_u8(vqtbl4q_u8(uint8x16x4_t(a, b, c, d), places), uint8x16x2_t(e, f), past_64)
            });
        }
        cells
    }
}

/// Defines methods that are one instruction on each lane of two registers.
macro_rules! instructions {
    ($each:ident: $($method:ident = $intrinsic:ident),+) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            $each!(a = self, b = other => $intrinsic(a, b))
        }
    )+};
}

impl BitAnd for TwoLanes {
    type Output = Self;
    instructions!(each_lane: bitand = vandq_u8);
}

impl BitOr for TwoLanes {
    type Output = Self;
    instructions!(each_lane: bitor = vorrq_u8);
}

impl BitXor for TwoLanes {
    type Output = Self;
    instructions!(each_lane: bitxor = veorq_u8);
}

// SAFETY: the twin tests hold each method to its description.
unsafe impl Register for TwoLanes {
    instructions!(
        each_lane: without = vbicq_u8,
        add = vaddq_u8,
        saturating_sub = vqsubq_u8,
        min = vminq_u8,
        max = vmaxq_u8,
        equal = vceqq_u8,
        shuffle = vqtbl1q_u8
    );
    instructions!(each_lane16: min16 = vminq_u16, equal16 = vceqq_u16);

    #[inline(always)]
    fn mask(block: [Self; 2]) -> u64 {
        let [Self([a, b]), Self([c, d])] =
            [block[0] & Neon.fill64(BITS), block[1] & Neon.fill64(BITS)];
        // SAFETY: the target has NEON.
        unsafe {
            let sums = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)))
        }
    }

    #[inline(always)]
    fn next([low @ Self([_, b]), high @ Self([c, d])]: [Self; 2]) -> [Self; 2] {
        [
            each_lane!(own = low, after = Self([b, c]) => vextq_u8::<1>(own, after)),
            each_lane!(own = high, after = Self([d, d]) => vextq_u8::<1>(own, after)),
        ]
    }

    #[inline(always)]
    fn previous([low @ Self([a, b]), high @ Self([c, _])]: [Self; 2]) -> [Self; 2] {
        [
            each_lane!(before = Self([a, a]), own = low => vextq_u8::<15>(before, own)),
            each_lane!(before = Self([b, c]), own = high => vextq_u8::<15>(before, own)),
        ]
    }

    #[inline(always)]
    fn patterns(digits: [Self; 2], weights: [u8; 4], upper: u16, scale: u16) -> [u32; 8] {
        let weights = Neon.join32([[u32::from_le_bytes(weights); 4]; 2]);
        let Self([a, b]) = each_lane!(a = digits[0], b = weights => vmulq_u8(a, b));
        let Self([c, d]) = each_lane!(a = digits[1], b = weights => vmulq_u8(a, b));
        // SAFETY: the target has NEON.
        let couples = Self(unsafe { [vpaddq_u8(a, b), vpaddq_u8(c, d)] });
        let sums = each_lane!(couples = couples => {
            let scales = vreinterpretq_u16_u32(vdupq_n_u32(u32::from(upper) << 16 | 1));
            let sums = vpaddlq_u16(vmulq_u16(vpaddlq_u8(couples), scales));
            vreinterpretq_u8_u32(vmulq_n_u32(sums, scale.into()))
        });
        // SAFETY: any bits are a valid integer.
        unsafe { transmute::<[uint8x16_t; 2], [u32; 8]>(sums.0) }
    }

    #[inline(always)]
    fn lanes(self) -> [[u8; 16]; 2] {
        // SAFETY: any bits are a valid integer.
        unsafe { transmute::<[uint8x16_t; 2], [[u8; 16]; 2]>(self.0) }
    }

    #[inline(always)]
    fn bytes(self) -> [u8; 32] {
        // SAFETY: any bits are a valid integer.
        unsafe { transmute::<[uint8x16_t; 2], [u8; 32]>(self.0) }
    }

    #[inline(always)]
    fn couples(self) -> [u16; 16] {
        // SAFETY: any bits are a valid integer.
        unsafe { transmute::<[uint8x16_t; 2], [u16; 16]>(self.0) }
    }

    #[inline(always)]
    fn unit_sums(self) -> [u64; 4] {
        // SAFETY: the target has NEON, and any bits are a valid integer.
        unsafe {
            let sums = self.0.map(|lane| vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(lane))));
            transmute::<[uint64x2_t; 2], [u64; 4]>(sums)
        }
    }

    #[inline(always)]
    fn has_high(self) -> bool {
        // SAFETY: the target has NEON.
        unsafe { vmaxvq_u8(vorrq_u8(self.0[0], self.0[1])) >= 0x80 }
    }

    #[inline(always)]
    fn select(self, marked: Self, unmarked: Self) -> Self {
        each_lane!(mask = self, a = marked, b = unmarked => vbslq_u8(mask, a, b))
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        each_lane!(a = self, b = other => vcgtq_s8(vreinterpretq_s8_u8(a), vreinterpretq_s8_u8(b)))
    }

    #[inline(always)]
    fn between(self, low: u8, high: u8) -> Self {
        each_lane!(a = self => vcleq_u8(vsubq_u8(a, vdupq_n_u8(low)), vdupq_n_u8(high - low)))
    }

    #[inline(always)]
    fn within(self, rows: Self) -> Self {
        // A shift by eight columns or more leaves no bit.
        let bits = each_lane!(a = self => vshlq_u8(vdupq_n_u8(1), vreinterpretq_s8_u8(vshrq_n_u8::<4>(a))));
        each_lane!(row = rows.shuffle(self & Neon.fill(15)), bit = bits => vtstq_u8(row, bit))
    }

    #[inline(always)]
    fn split(self) -> [Self; 2] {
        [Self([self.0[0]; 2]), Self([self.0[1]; 2])]
    }

    #[inline(always)]
    fn zip(self, other: Self) -> [Self; 2] {
        [
            each_lane!(a = self, b = other => vzip1q_u8(a, b)),
            each_lane!(a = self, b = other => vzip2q_u8(a, b)),
        ]
    }

    #[inline(always)]
    fn zip_units(self, other: Self) -> [Self; 2] {
        [
            each_lane!(a = self, b = other => vcombine_u8(vget_low_u8(a), vget_low_u8(b))),
            each_lane!(a = self, b = other => vcombine_u8(vget_high_u8(a), vget_high_u8(b))),
        ]
    }

    #[inline(always)]
    fn sum16(self) -> Self {
        each_lane!(a = self => vreinterpretq_u8_u16(vpaddlq_u8(a)))
    }

    #[inline(always)]
    fn weigh16(self, weight: u8) -> Self {
        let even = self & Neon.fill16(0xFF);
        each_lane16!(a = self, even = even => vmlaq_n_u16(vshrq_n_u16::<8>(a), even, weight.into()))
    }

    #[inline(always)]
    fn shift_left16<const BITS: i32>(self) -> Self {
        each_lane16!(a = self => vshlq_n_u16::<BITS>(a))
    }

    #[inline(always)]
    fn greater16(self, other: Self) -> Self {
        each_lane16!(a = self, b = other => vcgtq_s16(vreinterpretq_s16_u16(a), vreinterpretq_s16_u16(b)))
    }
}
