//! The instructions that AVX2 and NEON have in common.

use core::ops::{BitAnd, BitOr, BitXor};

use crate::Cell;

/// An instruction set with lanes of 16 bytes. A value of the type proves that the processor has it.
pub(crate) trait Lanes: Copy {
    type Register: Register;
    /// A single-byte set, prepared for [`translate`](Self::translate).
    type Table: Copy;

    fn read(self, bytes: &[u8; 32]) -> Self::Register;

    fn read_lanes(self, lanes: [&[u8; 16]; 2]) -> Self::Register;

    fn join16(self, values: [[u16; 8]; 2]) -> Self::Register;

    fn join32(self, values: [[u32; 4]; 2]) -> Self::Register;

    fn fill(self, byte: u8) -> Self::Register;

    fn fill16(self, value: u16) -> Self::Register;

    fn fill64(self, value: u64) -> Self::Register;

    /// The inverse of [`Register::mask`].
    fn unmask(self, marked: u64) -> [Self::Register; 2];

    /// Asks for `byte` to be brought into the cache, if it exists.
    fn touch(self, byte: *const u8);

    /// Prepares the first and the second byte of each cell. Longer cells become special.
    fn table(self, cells: &[Cell; 96]) -> Self::Table;

    /// The first and the second byte of the cell at each place, which must be under 96 to count.
    fn translate(self, table: &Self::Table, places: Self::Register) -> [Self::Register; 2];
}

/// Two lanes. A comparison gives all ones where it holds. The methods that end in 16 work on
/// little-endian couples, and the others on bytes.
///
/// # Safety
///
/// Each method must do as it says, since unchecked indexes are computed with them.
pub(crate) unsafe trait Register:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self>
{
    /// One bit for each byte, which must be the result of a comparison.
    fn mask(block: [Self; 2]) -> u64;

    /// Moves each byte back by one. The last is of no use.
    fn next(block: [Self; 2]) -> [Self; 2];

    /// Moves each byte on by one. The first is of no use.
    fn previous(block: [Self; 2]) -> [Self; 2];

    /// For each unit, `scale` times the weighted sum of its `digits`. The first four bytes have the
    /// `weights`, and the last four have `upper` times those. No weighted digit may exceed 127.
    fn patterns(digits: [Self; 2], weights: [u8; 4], upper: u16, scale: u16) -> [u32; 8];

    fn lanes(self) -> [[u8; 16]; 2];

    fn bytes(self) -> [u8; 32];

    fn couples(self) -> [u16; 16];

    /// The sum of the bytes of each unit.
    fn unit_sums(self) -> [u64; 4];

    /// Whether any byte has bit 8 set.
    fn has_high(self) -> bool;

    /// The bits that `other` does not have.
    fn without(self, other: Self) -> Self;

    /// Takes `marked` where `self` is all ones, and `unmarked` where it is zero.
    fn select(self, marked: Self, unmarked: Self) -> Self;

    fn add(self, other: Self) -> Self;

    fn saturating_sub(self, other: Self) -> Self;

    fn min(self, other: Self) -> Self;

    fn max(self, other: Self) -> Self;

    fn equal(self, other: Self) -> Self;

    /// Compares signed bytes.
    fn greater(self, other: Self) -> Self;

    /// Marks the bytes from `low` to `high`, a range of at most 127 values.
    fn between(self, low: u8, high: u8) -> Self;

    /// Marks the bytes that are in the set with these [`rows`](crate::AsciiSet::rows) in each lane.
    fn within(self, rows: Self) -> Self;

    /// Picks bytes of the same lane. An `order` under 16 is a place, and one from 0x80 gives zero.
    fn shuffle(self, order: Self) -> Self;

    /// Each lane, twice.
    fn split(self) -> [Self; 2];

    /// Interleaves the bytes of the first unit of each lane, and those of the second.
    fn zip(self, other: Self) -> [Self; 2];

    /// Puts the first unit of each lane before that of `other`, and likewise the second.
    fn zip_units(self, other: Self) -> [Self; 2];

    /// For each couple, the sum of its bytes.
    fn sum16(self) -> Self;

    /// For each couple, `weight` times its even byte plus its odd byte. All must be under 128.
    fn weigh16(self, weight: u8) -> Self;

    fn shift_left16<const BITS: i32>(self) -> Self;

    fn min16(self, other: Self) -> Self;

    fn equal16(self, other: Self) -> Self;

    /// Compares signed couples.
    fn greater16(self, other: Self) -> Self;
}
