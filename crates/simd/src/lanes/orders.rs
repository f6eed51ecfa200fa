//! The tables of shuffles, one for each pattern of a unit.

use super::register::{Lanes, Register};
use crate::vector::load_alone;

/// Orders of `SIZE` bytes, none of which crosses a cache line.
#[repr(align(32))]
pub(super) struct Orders<const SIZE: usize, const N: usize>(pub [[u8; SIZE]; N]);

impl<const SIZE: usize, const N: usize> Orders<SIZE, N> {
    /// # Safety
    ///
    /// `offset` must be `SIZE` times a number under `N`.
    #[inline(always)]
    pub unsafe fn at(&self, offset: u32) -> &[u8; SIZE] {
        debug_assert!((offset as usize).is_multiple_of(SIZE) && (offset as usize) < SIZE * N);
        // SAFETY: the caller vouches that an order starts there.
        unsafe { &*self.0.as_ptr().byte_add(offset as usize) }
    }
}

/// Marks a byte of an order that comes from a second register.
pub(super) const SECOND: u8 = 0x80;

/// A couple is a digit: 3 if its even byte is plain, plus 1 if its odd byte is, or 2 for a lead.
pub(super) const COUPLE_PATTERNS: usize = 6 * 6 * 6 * 6;

/// What each byte adds to the digit of its couple. Those of a couple add up to at most 5.
#[inline(always)]
pub(super) fn couple_digits<L: Lanes>(
    isa: L,
    plain: L::Register,
    leads: L::Register,
) -> L::Register {
    leads.select(isa.fill(2), plain & isa.fill16(0x0103))
}

/// The offset of each unit's order, in a table whose orders have `size` bytes.
#[inline(always)]
pub(super) fn couple_offsets<R: Register>(digits: [R; 2], size: usize) -> [u32; 8] {
    R::patterns(digits, [1, 1, 6, 6], 36, size as u16)
}

/// An order that is being put together. Its last byte will be [`SECOND`] plus its length.
pub(super) struct Order<const SIZE: usize> {
    places: [u8; SIZE],
    length: usize,
}

impl<const SIZE: usize> Order<SIZE> {
    pub const EMPTY: Self = Self { places: [SECOND; SIZE], length: 0 };

    /// Appends `count` places from `start` on. Only patterns that no text has run out of room.
    pub const fn push(&mut self, start: u8, count: u8) {
        let mut place = start;
        while place < start + count && self.length < SIZE - 1 {
            self.places[self.length] = place;
            (self.length, place) = (self.length + 1, place + 1);
        }
    }

    pub const fn finish(mut self) -> [u8; SIZE] {
        self.places[SIZE - 1] = SECOND + self.length as u8;
        self.places
    }
}

/// Stores a unit's `text` at `*length`, and adds the length that its `order` gives.
///
/// # Safety
///
/// `output` must have `SIZE` bytes from `*length` on, and `order` must be a finished [`Order`].
#[inline(always)]
pub(super) unsafe fn append<const SIZE: usize>(
    text: [u8; SIZE],
    order: &[u8; SIZE],
    output: &mut [u8],
    length: &mut usize,
) {
    debug_assert!(*length + SIZE <= output.len());
    // SAFETY: the caller vouches for the room.
    unsafe { output.as_mut_ptr().add(*length).cast::<[u8; SIZE]>().write(text) };
    *length += usize::from(load_alone(&order[SIZE - 1])) - usize::from(SECOND);
}
