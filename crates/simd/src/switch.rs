//! The sequences that change sets inside a run.

use core::num::NonZeroU32;

use crate::{ESC, LS1R};

/// An escape sequence or a shift, of one to four bytes.
///
/// It is one word, so that a plan which has just been stored loads without a stall. The first byte
/// is a control, which leaves three bits for the length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switch(NonZeroU32);

impl Switch {
    /// SHIFT-OUT.
    pub const SO: Self = Self::new([0x0E, 0, 0, 0], 1);
    /// SHIFT-IN.
    pub const SI: Self = Self::new([0x0F, 0, 0, 0], 1);

    #[inline(always)]
    const fn new(bytes: [u8; 4], length: u32) -> Self {
        Self(NonZeroU32::new(u32::from_le_bytes(bytes) | length << 5).expect("it has a length"))
    }

    /// ESC followed by `tail`, if that is two or three bytes.
    #[inline]
    #[must_use]
    pub const fn escape(tail: &[u8]) -> Option<Self> {
        match *tail {
            [a, b] => Some(Self::new([ESC, a, b, 0], 3)),
            [a, b, c] => Some(Self::new([ESC, a, b, c], 4)),
            _ => None,
        }
    }

    /// LS1R, LS2R or LS3R, for `set` from 0 to 2.
    #[inline(always)]
    pub(crate) const fn into_gr(set: usize) -> Self {
        Self::new([ESC, LS1R - set as u8, 0, 0], 2)
    }

    /// A switch of three bytes, in a form that shows the compiler its length and its ESC.
    #[inline(always)]
    pub(crate) const fn as_three(self) -> Self {
        let [_, a, b, _] = self.padded();
        Self::new([ESC, a, b, 0], 3)
    }

    /// As [`as_three`](Self::as_three), for a switch of four bytes.
    #[inline(always)]
    pub(crate) const fn as_four(self) -> Self {
        let [_, a, b, c] = self.padded();
        Self::new([ESC, a, b, c], 4)
    }

    #[inline(always)]
    pub(crate) const fn padded(self) -> [u8; 4] {
        (self.0.get() & !0xE0).to_le_bytes()
    }

    /// How many bytes it has.
    #[inline(always)]
    #[must_use]
    pub fn length(self) -> usize {
        (self.0.get() as usize >> 5 & 7).min(4)
    }

    /// Whether `input` starts with it.
    #[inline(always)]
    #[must_use]
    pub fn starts(self, input: &[u8]) -> bool {
        match input.first_chunk() {
            Some(head) => {
                let difference = u32::from_le_bytes(*head) ^ u32::from_le_bytes(self.padded());
                difference << (32 - 8 * self.length()) == 0
            }
            None => {
                input.len() >= self.length()
                    && input.iter().zip(&self.padded()[..self.length()]).all(|(a, b)| a == b)
            }
        }
    }
}
