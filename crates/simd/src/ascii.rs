//! Bytes that stand for themselves.

use crate::Run;

/// A set of bytes below 0x80, laid out for a vector shuffle: `b` is bit `b >> 4` of byte `b & 15`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AsciiSet(u128);

impl AsciiSet {
    /// All 128 bytes.
    pub const ALL: Self = Self(u128::MAX);

    /// No byte.
    pub const NONE: Self = Self(0);

    /// The C0 controls, SPACE and DELETE.
    pub const NON_GRAPHIC: Self = Self(u128::from_le_bytes([0b11; 16])).with(b" \x7f");

    /// This set and `bytes`.
    #[inline]
    #[must_use]
    pub const fn with(mut self, mut bytes: &[u8]) -> Self {
        while let [byte, rest @ ..] = bytes {
            self.0 |= (Self::bit(*byte) as u128) << (8 * (*byte & 15));
            bytes = rest;
        }
        self
    }

    /// This set less `bytes`.
    #[inline]
    #[must_use]
    pub const fn without(self, bytes: &[u8]) -> Self {
        Self(self.0 & !Self::NONE.with(bytes).0)
    }

    /// The bytes that are in both sets.
    #[inline]
    #[must_use]
    pub const fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// Whether `byte` is in the set.
    #[inline(always)]
    #[must_use]
    pub const fn contains(&self, byte: u8) -> bool {
        self.rows()[byte as usize & 15] & Self::bit(byte) != 0
    }

    #[inline(always)]
    pub(crate) const fn rows(&self) -> [u8; 16] {
        self.0.to_le_bytes()
    }

    #[inline(always)]
    const fn bit(byte: u8) -> u8 {
        (1_u16 << (byte >> 4)) as u8
    }

    #[inline(always)]
    fn has_all_printable(self) -> bool {
        const PRINTABLE: u128 = !AsciiSet::NON_GRAPHIC.without(b" ").0;
        self.0 & PRINTABLE == PRINTABLE
    }

    /// Copies the bytes of the set that come next, a word at a time where it can.
    #[inline(always)]
    pub(crate) fn copy(&self, input: &[u8], output: &mut [u8], run: &mut Run) {
        let (input, output) = (&input[run.read..], &mut output[run.written..]);
        let end = input.len().min(output.len());
        let (input, output) = (&input[..end], &mut output[..end]);
        let words_end = if self.has_all_printable() { end.saturating_sub(7) } else { 0 };
        let mut copied = 0;
        loop {
            while copied < words_end
                && let Some(word) = input[copied..].first_chunk()
            {
                output[copied..][..8].copy_from_slice(word);
                let length = printable_prefix(*word);
                copied += length;
                if length < 8 {
                    break;
                }
            }
            match input.get(copied) {
                Some(&byte) if self.contains(byte) => {
                    output[copied] = byte;
                    copied += 1;
                    run.lines += usize::from(byte == b'\n');
                }
                _ => break,
            }
        }
        run.read += copied;
        run.written += copied;
    }
}

/// How many bytes at the start of `word` are 0x20 to 0x7E.
#[inline(always)]
fn printable_prefix(word: [u8; 8]) -> usize {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    let word = u64::from_le_bytes(word);
    // A borrow or carry spoils only bytes above the first one that is out of range.
    let outside = (word | word.wrapping_sub(0x20 * ONES) | word.wrapping_add(ONES)) & (0x80 * ONES);
    outside.trailing_zeros() as usize / 8
}
