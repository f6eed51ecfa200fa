//! Kernels that convert runs of plain text, each as a scalar loop and as its vector twin.
//!
//! A kernel takes only what it can prove from its arguments, and stops before anything else. It
//! knows no character set and no profile. Every [`Kernel`] gives the same [`Run`] and the same
//! text for the same arguments. Bytes of the output past [`Run::written`] may be overwritten.
//!
//! This crate is a part of `iso2022`, and promises nothing of its own: any release may change any
//! item that `iso2022` does not document. Depend on `iso2022`.

#![cfg_attr(not(test), no_std)]
#![cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(dead_code))]

#[cfg(feature = "std")]
extern crate std;

mod arch;
mod ascii;
mod encode;
mod job;
mod kernel;
mod lanes;
mod pairs;
mod singles;
mod switch;
#[cfg(test)]
mod twins;
mod unicode;
mod utf8;
mod vector;

pub use ascii::AsciiSet;
pub use encode::{Codes, SHIFT_WINDOW, ShiftedCodes, Width, locking_is_shorter};
pub use kernel::Kernel;
pub use pairs::{PairState, Pairs, Scheme};
pub use singles::Singles;
pub use switch::Switch;
pub use unicode::UnicodeForm;

/// A character as ready UTF-8, padded with 0xFF. A first byte of 0xFE makes a kernel stop.
pub type Cell = [u8; 4];

const ESC: u8 = 0x1B;
const SS2: u8 = 0x8E;
const SS3: u8 = 0x8F;
/// The final bytes of the locking shifts into GR.
const LS1R: u8 = b'~';
const LS2R: u8 = b'}';
const LS3R: u8 = b'|';

const FILLER: u8 = 0xFF;
const SPECIAL: u8 = 0xFE;

/// How far a kernel got. It always stops between characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Run {
    /// Bytes taken from the input.
    pub read: usize,
    /// Bytes put into the output.
    pub written: usize,
    /// Line feeds among the bytes taken.
    pub lines: usize,
}

impl core::ops::AddAssign for Run {
    #[inline]
    fn add_assign(&mut self, more: Self) {
        self.read += more.read;
        self.written += more.written;
        self.lines += more.lines;
    }
}

impl Run {
    /// Appends `cell`, which took `length` bytes of input, unless it is special or may not fit.
    ///
    /// `USUAL` is the length of UTF-8 that is tried first.
    #[inline(always)]
    fn put<const USUAL: usize>(&mut self, cell: Cell, length: usize, output: &mut [u8]) -> bool {
        let Some(room) = output.get_mut(self.written..).and_then(<[u8]>::first_chunk_mut) else {
            return false;
        };
        *room = cell;
        self.written += match cell[0] {
            0..0x80 if USUAL == 1 => 1,
            0xC0..0xE0 if USUAL == 2 => 2,
            0xE0..0xF0 if USUAL == 3 => 3,
            _ => match cell_length(cell) {
                Some(length) => length,
                None => return false,
            },
        };
        self.read += length;
        true
    }
}

#[inline(always)]
fn cell_length(cell: Cell) -> Option<usize> {
    (cell[0] != SPECIAL).then(|| 4 - u32::from_le_bytes(cell).leading_ones() as usize / 8)
}
