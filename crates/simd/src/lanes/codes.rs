//! From UTF-8 to the code of each couple's character.

use super::register::{Lanes, Register};
use crate::vector::load_alone;

/// A table from code points to codes.
#[derive(Clone, Copy)]
pub(super) struct CodeTable<'a>(&'a [[u8; 2]]);

impl<'a> CodeTable<'a> {
    #[inline(always)]
    pub fn new(codes: &'a [[u8; 2]]) -> Self {
        Self(if codes.is_empty() { &[[0; 2]] } else { codes })
    }

    /// Brings each code point inside the table, and marks those that were.
    #[inline(always)]
    pub fn clamp<L: Lanes>(self, isa: L, scalars: L::Register) -> ([u16; 16], L::Register) {
        let indexes = scalars.min16(isa.fill16((self.0.len() - 1).min(0xFFFF) as u16));
        (indexes.couples(), indexes.equal16(scalars))
    }

    /// # Safety
    ///
    /// The `indexes` must come from [`clamp`](Self::clamp) on this table.
    #[inline(always)]
    pub unsafe fn get<L: Lanes>(self, isa: L, indexes: &[u16; 16]) -> L::Register {
        let mut codes = [[0; 8]; 2];
        for (code, index) in codes.as_flattened_mut().iter_mut().zip(indexes) {
            // SAFETY: the caller vouches for the index.
            *code = u16::from_le_bytes(*unsafe {
                self.0.get_unchecked(usize::from(load_alone(index)))
            });
        }
        isa.join16(codes)
    }
}

/// For each couple, the code point of the two- or three-byte character that starts at one of its
/// `leads`, or else zero. The three registers start one byte apart.
#[inline(always)]
pub(super) fn code_points<L: Lanes>(
    isa: L,
    [first, second, third]: [L::Register; 3],
    leads: L::Register,
) -> L::Register {
    let bits = leads & isa.fill(0x3F);
    let two = (first & bits).sum16().shift_left16::<6>() | (second & bits).sum16();
    // Only the lead of three bytes has its sixth bit set, and the next shift drops that bit.
    let three = two.shift_left16::<6>() | (third & bits).sum16();
    two.greater16(isa.fill16(0x7FF)).select(three, two)
}
