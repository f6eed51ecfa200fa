//! Writing what is kept of a block, with switches put in between.

use crate::Switch;
use crate::vector::{BLOCK, Vector, before_first};

/// Room for a block with a switch between any two characters, which is under 256 bytes, and for
/// what a wide store overruns.
pub(super) type Room = [u8; 256 + BLOCK];

pub(super) struct Splice<'a> {
    /// The bytes that are kept, closed up.
    bytes: &'a [u8; 2 * BLOCK],
    kept: u64,
    copied: usize,
    room: &'a mut Room,
    /// Being a byte, it needs no check of bounds.
    written: u8,
}

impl<'a> Splice<'a> {
    #[inline(always)]
    pub fn new<V: Vector>(
        vector: V,
        block: V::Block,
        kept: u64,
        scratch: &'a mut [u8; 2 * BLOCK],
        room: &'a mut Room,
    ) -> Self {
        vector.compress(block, kept, start(scratch));
        Self { bytes: scratch, kept, copied: 0, room, written: 0 }
    }

    /// Copies as far as the first of `marked`, or else to the end.
    #[inline(always)]
    pub fn copy_before(&mut self, marked: u64) {
        let end = (self.kept & before_first(marked)).count_ones() as usize;
        self.room[usize::from(self.written)..][..BLOCK]
            .copy_from_slice(&self.bytes[self.copied..][..BLOCK]);
        (self.written, self.copied) = (self.written + (end - self.copied) as u8, end);
    }

    /// Writes `switch` if it is `wanted`, without a branch.
    #[inline(always)]
    pub fn put(&mut self, switch: Switch, wanted: bool) {
        self.room[usize::from(self.written)..][..4].copy_from_slice(&switch.padded());
        self.written += switch.length() as u8 * u8::from(wanted);
    }

    /// Writes `shift`, and the next byte as a byte of GL.
    #[inline(always)]
    pub fn single_shift(&mut self, shift: u8) {
        self.room[usize::from(self.written)..][..2]
            .copy_from_slice(&[shift, self.bytes[self.copied] & 0x7F]);
        (self.written, self.copied) = (self.written + 2, self.copied + 1);
    }

    #[inline(always)]
    pub fn written(self) -> usize {
        self.written.into()
    }
}

#[inline(always)]
pub(super) fn start<const N: usize>(room: &mut [u8]) -> &mut [u8; N] {
    room.first_chunk_mut().expect("the room is larger")
}
