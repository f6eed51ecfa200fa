//! The tables of the encoding kernels, which take a code point straight to its code.
//!
//! The registry's tables have two levels, which would double the gathers. These take up to 128 KB
//! each, so they are made when first needed.

use std::sync::{Mutex, PoisonError};

use iso2022_registry::Set;

use super::repertoire::code_of;
use super::spelling::joins;

/// The codes of one set, in 7-bit form.
#[derive(Clone, Copy)]
pub(super) struct Flat {
    pub set: &'static Set,
    pub codes: &'static [[u8; 2]],
}

impl Flat {
    /// The table of `set`, which is kept for good.
    pub fn of(set: &'static Set) -> Option<Self> {
        static MADE: Mutex<Vec<Flat>> = Mutex::new(Vec::new());
        let table = set.table()?;
        let reverse = table.reverse()?;
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&flat) = made.iter().find(|flat| flat.set == set) {
            return Some(flat);
        }
        let pages = reverse.codes.as_chunks::<64>().0;
        let bmp = reverse.pages.iter().take(0x1_0000 / 64);
        let mut codes: Vec<_> =
            bmp.map(|&page| pages[usize::from(u16::from_le_bytes(page))]).collect();
        let end = if table.has_marks() { 0x1_0000 } else { 0x370 };
        for (scalar, code) in (0..end).zip(codes.as_flattened_mut()) {
            let is_left_out =
                |c| is_diacritic(c) || table.has_marks() && (joins(c) || code_of(set, c).is_none());
            if *code != [0; 2] && char::from_u32(scalar).is_none_or(is_left_out) {
                *code = [0; 2];
            }
        }
        let flat = Self { set, codes: codes.leak().as_flattened() };
        made.push(flat);
        Some(flat)
    }
}

impl std::fmt::Debug for Flat {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.set.fmt(f)
    }
}

/// A kernel must stop at these, as it would not join them to their letters.
fn is_diacritic(c: char) -> bool {
    matches!(c, '\u{300}'..'\u{370}')
}
