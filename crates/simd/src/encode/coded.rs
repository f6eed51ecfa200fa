//! Finding the codes of UTF-8, a character or a block at a time.

use crate::Run;
use crate::vector::{Prefix, Vector};

/// The code of the two- or three-byte character that starts `input`, and the length of its UTF-8.
#[inline(always)]
pub(super) fn look_up(codes: &[[u8; 2]], input: &[u8]) -> Option<([u8; 2], usize)> {
    let low = |byte: u8| usize::from(byte & 0x3F);
    let (scalar, length) = match *input {
        [a @ 0xC2..=0xDF, b @ 0x80..=0xBF, ..] => (low(a) << 6 | low(b), 2),
        [a @ 0xE0..=0xEF, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..] if a > 0xE0 || b >= 0xA0 => {
            (low(a & 0x0F) << 12 | low(b) << 6 | low(c), 3)
        }
        _ => return None,
    };
    let code = *codes.get(scalar)?;
    (code[0] != 0).then_some((code, length))
}

/// The start of a block that holds only plain bytes and characters that have a code.
#[derive(Clone, Copy)]
pub(super) struct Coded<V: Vector> {
    /// The block, with each code over the first two bytes of its character.
    pub bytes: V::Block,
    pub prefix: Prefix,
    pub plain: u64,
    /// The first byte of each character that is not plain.
    pub leads: u64,
    pub line_feeds: u64,
    /// The last byte of each character.
    ends: u64,
}

impl<V: Vector> Coded<V> {
    /// What a block is padded with, as it is no part of UTF-8.
    pub const PADDING: u8 = 0xFF;

    #[inline(always)]
    pub fn new(vector: V, codes: &[[u8; 2]], block: V::Block, plain: u64) -> Self {
        let (leads, trails) =
            (vector.between(block, 0xC2, 0xEF), vector.between(block, 0x80, 0xBF));
        let triples = vector.between(block, 0xE0, 0xEF);
        let overlong = vector.equal(block, 0xE0) & vector.between(block, 0x80, 0x9F) >> 1;
        let wrong = (leads << 1 | triples << 2) ^ trails | overlong | !(leads | trails | plain);
        let ends = !(leads | triples << 1);
        let prefix = Prefix::new(ends, wrong);
        let (plain, leads, triples) =
            (plain & prefix.mask, leads & prefix.mask, triples & prefix.mask);
        let bytes = vector.codes(block, leads, triples, codes);
        let mut coded =
            Self { bytes, prefix, plain, leads, line_feeds: vector.equal(block, b'\n'), ends };
        let lacking = vector.equal(bytes, 0) & leads;
        if lacking != 0 {
            coded.cut(lacking);
        }
        coded
    }

    /// Gives up the characters from the first that is marked.
    #[inline(always)]
    pub fn cut(&mut self, marked: u64) {
        // Unless the call stays behind a branch, every block waits for the look-ups of the last.
        self.prefix = Prefix::new(self.ends, core::hint::black_box(marked));
        self.plain &= self.prefix.mask;
        self.leads &= self.prefix.mask;
    }

    #[inline(always)]
    pub fn run(&self, written: usize) -> Run {
        Run { read: self.prefix.length, written, lines: self.prefix.count(self.line_feeds) }
    }
}
