//! Runs of UTF-8.

use crate::job::Job;
use crate::vector::{BLOCK, Vector};
use crate::{AsciiSet, Run};

/// Copies valid UTF-8 whose ASCII bytes are all in the set.
pub(crate) struct Copy(pub AsciiSet);

/// Blocks that are scanned before any is validated. This bounds the work that a bad byte wastes.
const BLOCKS_PER_CHECK: usize = 16;

impl Job for Copy {
    fn scalar(&mut self, input: &[u8], output: &mut [u8], limit: usize) -> Run {
        let mut run = Run::default();
        let near = &input[..input.len().min(limit.saturating_add(3))];
        loop {
            self.0.copy(near, output, &mut run);
            let Some((0x80.., length)) = character(&near[run.read..]).filter(|_| run.read < limit)
            else {
                return run;
            };
            let Some(room) = output[run.written..].get_mut(..length) else {
                return run;
            };
            room.copy_from_slice(&near[run.read..][..length]);
            run.read += length;
            run.written += length;
        }
    }

    #[inline(always)]
    fn blocks<V: Vector>(&mut self, vector: V, input: &[u8], output: &mut [u8]) -> Run {
        let input = &input[..input.len().min(output.len())];
        let mut run = Run::default();
        loop {
            let rest = &input[run.read..];
            let (mut length, mut lines) = (0, 0);
            for bytes in rest.as_chunks().0.iter().take(BLOCKS_PER_CHECK) {
                let block = vector.load(bytes);
                if vector.within(block, &self.0) | vector.high(block) != u64::MAX {
                    break;
                }
                length += BLOCK;
                lines += vector.equal(block, b'\n').count_ones() as usize;
            }
            let valid = match simdutf8::compat::from_utf8(&rest[..length]) {
                Ok(_) => length,
                Err(error) => error.valid_up_to(),
            };
            lines -= rest[valid..length].iter().filter(|&&byte| byte == b'\n').count();
            output[run.written..][..valid].copy_from_slice(&rest[..valid]);
            run += Run { read: valid, written: valid, lines };
            // A character cut by the end of those blocks leaves at most three bytes.
            if valid + 3 < BLOCKS_PER_CHECK * BLOCK {
                return run;
            }
        }
    }
}

/// The scalar value that starts `input`, and its length, if it is whole and valid.
#[inline(always)]
pub(crate) fn character(input: &[u8]) -> Option<(u32, usize)> {
    let join = |lead: u8, trails: &[u8]| {
        let scalar =
            trails.iter().fold(lead.into(), |it: u32, byte| it << 6 | u32::from(byte & 0x3F));
        Some((scalar, 1 + trails.len()))
    };
    match *input {
        [a @ ..0x80, ..] => join(a, &[]),
        [a @ 0xC2..=0xDF, b @ 0x80..=0xBF, ..] => join(a & 0x1F, &[b]),
        [a @ 0xE0, b @ 0xA0..=0xBF, c @ 0x80..=0xBF, ..]
        | [a @ (0xE1..=0xEC | 0xEE..=0xEF), b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..]
        | [a @ 0xED, b @ 0x80..=0x9F, c @ 0x80..=0xBF, ..] => join(a & 0x0F, &[b, c]),
        [a @ 0xF0, b @ 0x90..=0xBF, c @ 0x80..=0xBF, d @ 0x80..=0xBF, ..]
        | [a @ 0xF1..=0xF3, b @ 0x80..=0xBF, c @ 0x80..=0xBF, d @ 0x80..=0xBF, ..]
        | [a @ 0xF4, b @ 0x80..=0x8F, c @ 0x80..=0xBF, d @ 0x80..=0xBF, ..] => {
            join(a & 7, &[b, c, d])
        }
        _ => None,
    }
}
