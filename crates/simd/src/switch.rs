//! The sequences that change sets inside a run.

use crate::{ESC, LS1R};

/// An escape sequence or a shift, of one to four bytes. Its first byte is a control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switch {
    bytes: [u8; 4],
    length: u8,
}

impl Switch {
    /// SHIFT-OUT.
    pub const SO: Self = Self { bytes: [0x0E, 0, 0, 0], length: 1 };
    /// SHIFT-IN.
    pub const SI: Self = Self { bytes: [0x0F, 0, 0, 0], length: 1 };

    /// ESC followed by `tail`, if that is two or three bytes.
    #[inline]
    #[must_use]
    pub const fn escape(tail: &[u8]) -> Option<Self> {
        match *tail {
            [a, b] => Some(Self { bytes: [ESC, a, b, 0], length: 3 }),
            [a, b, c] => Some(Self { bytes: [ESC, a, b, c], length: 4 }),
            _ => None,
        }
    }

    /// LS1R, LS2R or LS3R, for `set` from 0 to 2.
    #[inline(always)]
    pub(crate) const fn into_gr(set: usize) -> Self {
        Self { bytes: [ESC, LS1R - set as u8, 0, 0], length: 2 }
    }

    /// A switch of three bytes, in a form that shows the compiler its length and its ESC.
    #[inline(always)]
    pub(crate) const fn as_three(self) -> Self {
        Self { bytes: [ESC, self.bytes[1], self.bytes[2], 0], length: 3 }
    }

    /// The whole sequence.
    #[inline(always)]
    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.len()]
    }

    #[inline(always)]
    pub(crate) fn padded(self) -> [u8; 4] {
        self.bytes
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        usize::from(self.length).min(4)
    }

    /// What comes before it, if `input` ends with it.
    #[inline(always)]
    #[must_use]
    pub fn strip_from(self, input: &[u8]) -> Option<&[u8]> {
        let (before, end) = input.split_at(input.len().checked_sub(self.len())?);
        self.starts(end).then_some(before)
    }

    /// Whether `input` starts with it.
    #[inline(always)]
    #[must_use]
    pub fn starts(self, input: &[u8]) -> bool {
        match input.first_chunk() {
            Some(head) => {
                let difference = u32::from_le_bytes(*head) ^ u32::from_le_bytes(self.bytes);
                difference << (32 - 8 * self.len()) == 0
            }
            None => {
                input.len() >= self.len() && input.iter().zip(self.bytes()).all(|(a, b)| a == b)
            }
        }
    }
}
