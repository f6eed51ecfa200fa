//! Runs of single-byte sets: ISO 646, ISO 8859 and ISO 4873.

mod blocks;

use blocks::{Fixed, Shifting};

use crate::job::Job;
use crate::vector::Vector;
use crate::{AsciiSet, Cell, ESC, FILLER, LS1R, LS3R, Run, SPECIAL, SS2, SS3, cell_length};

/// The bytes from which the scalar loop judges what kind of text follows.
const TRIAL: usize = 256;

/// What a run of single-byte characters may hold.
#[derive(Clone, Copy, Debug)]
pub struct Singles<'a> {
    /// Bytes that stand for themselves.
    pub plain: AsciiSet,
    /// The set for the other bytes of GL.
    pub left: Option<&'a [Cell; 96]>,
    /// G1, G2 and G3, for the bytes of GR.
    pub right: [Option<&'a [Cell; 96]>; 3],
    /// Whether LS1R, LS2R and LS3R may invoke those of them that are given.
    pub shifts: bool,
    /// Whether SS2 and SS3, as one byte before a byte of GL, may take a character from them.
    pub single_shifts: bool,
    /// Whether CR stands for itself before LF, even if it is not plain.
    pub crlf: bool,
}

impl Singles<'_> {
    /// Decodes the words that come next, in the set whose area starts at `START`. Returns whether
    /// it took anything.
    #[inline(always)]
    fn words<const START: u8, const USUAL: usize>(
        &self,
        cells: &[Cell; 96],
        input: &[u8],
        output: &mut [u8],
        run: &mut Run,
    ) -> bool {
        let (mut done, has_space) = (*run, self.plain.contains(b' '));
        for &byte in &input[run.read..] {
            let cell = match cells.get(usize::from(byte.wrapping_sub(START))) {
                // A space between words is not worth leaving the loop for.
                _ if byte == b' ' && has_space => [byte, FILLER, FILLER, FILLER],
                Some(&cell) if START == 0xA0 || !self.plain.contains(byte) => cell,
                _ => break,
            };
            if !done.put::<USUAL>(cell, 1, output) {
                break;
            }
        }
        core::mem::replace(run, done).read < done.read
    }

    /// Decodes by one table of all bytes, with no branch between ASCII and the rest. It stops at
    /// any shift.
    fn by_table(&self, invoked: usize, input: &[u8], output: &mut [u8]) -> Run {
        let table: [(Cell, Option<u8>); 256] = core::array::from_fn(|index| {
            let cell = match (index as u8, self.left, self.right[invoked]) {
                (byte, ..) if self.plain.contains(byte) => [byte, FILLER, FILLER, FILLER],
                (0x20..0x80, Some(cells), _) => cells[index - 0x20],
                (0xA0.., _, Some(cells)) => cells[index - 0xA0],
                _ => [SPECIAL; 4],
            };
            (cell, cell_length(cell).map(|length| length as u8))
        });
        let mut run = Run::default();
        while let Some(&byte) = input.get(run.read)
            && let (cell, Some(length)) = table[usize::from(byte)]
            && let Some(room) = output.get_mut(run.written..run.written + 4)
        {
            room.copy_from_slice(&cell);
            run += Run { read: 1, written: length.into(), lines: usize::from(byte == b'\n') };
        }
        run
    }

    /// Decodes runs of ASCII, words and shifts, until at least `limit` bytes have been read.
    fn by_words(&self, invoked: &mut usize, input: &[u8], output: &mut [u8], limit: usize) -> Run {
        let mut run = Run::default();
        let near = &input[..input.len().min(limit)];
        while run.read < near.len() {
            self.plain.copy(near, output, &mut run);
            let taken = match input[run.read..] {
                _ if run.read == near.len() => break,
                [byte, ..] if self.plain.contains(byte) => false,
                [0xA0..=0xFF, ..] => self.right[*invoked]
                    .is_some_and(|cells| self.words::<0xA0, 2>(cells, near, output, &mut run)),
                [0x20..0x80, ..] => self
                    .left
                    .is_some_and(|cells| self.words::<0x20, 1>(cells, near, output, &mut run)),
                [ESC, shift @ LS3R..=LS1R, ..] if self.shifts => {
                    let index = usize::from(LS1R - shift);
                    let known = self.right[index].is_some();
                    if known {
                        *invoked = index;
                        run.read += 2;
                    }
                    known
                }
                [shift @ (SS2 | SS3), byte @ 0x20..0x80, ..] if self.single_shifts => {
                    let cells = self.right[usize::from(shift - SS2 + 1)];
                    cells.is_some_and(|cells| {
                        run.put::<2>(cells[usize::from(byte - 0x20)], 2, output)
                    })
                }
                [b'\r', b'\n', ..] if self.crlf => {
                    let fits = run.put::<2>([b'\r', b'\n', FILLER, FILLER], 2, output);
                    run.lines += usize::from(fits);
                    fits
                }
                _ => false,
            };
            if !taken {
                break;
            }
        }
        run
    }
}

impl Job for (&Singles<'_>, &mut usize) {
    #[inline]
    fn scalar(&mut self, input: &[u8], output: &mut [u8], limit: usize) -> Run {
        let (singles, invoked) = self;
        let (end, mut run) = (input.len().min(limit), Run::default());
        loop {
            let (rest, room) = (&input[run.read..], &mut output[run.written..]);
            let trial = singles.by_words(invoked, rest, room, TRIAL.min(end - run.read));
            run += trial;
            if trial.read < TRIAL || run.read >= end {
                return run;
            }
            // Making the table pays for text that is not mostly ASCII, and that has no shifts.
            if 4 * trial.written > 5 * trial.read && !singles.shifts && end - run.read > TRIAL {
                run +=
                    singles.by_table(**invoked, &input[run.read..end], &mut output[run.written..]);
            }
        }
    }

    #[inline(always)]
    fn refuses(&self, input: &[u8]) -> bool {
        input.first().is_none_or(|&byte| byte >= 0xA0 && self.0.right[*self.1].is_none())
    }

    #[inline(always)]
    fn blocks<V: Vector>(&mut self, vector: V, input: &[u8], output: &mut [u8]) -> Run {
        let (singles, invoked) = self;
        match (singles.left, singles.right[**invoked]) {
            (None, _) if singles.shifts || singles.single_shifts => {
                let sets = Shifting::new(vector, singles);
                // Unless `sets` is hidden, choosing one is compiled as copying each of its registers.
                blocks::decode(
                    vector,
                    singles,
                    core::hint::black_box(&sets),
                    invoked,
                    input,
                    output,
                )
            }
            (None, None) => blocks::decode(vector, singles, &Fixed([]), invoked, input, output),
            (Some(cells), None) | (None, Some(cells)) => {
                let start = if singles.left.is_some() { 0x20 } else { 0xA0 };
                let sets = Fixed([(vector.planes(cells), start)]);
                blocks::decode(vector, singles, &sets, invoked, input, output)
            }
            (Some(left), Some(right)) => {
                let sets = Fixed([(vector.planes(left), 0x20), (vector.planes(right), 0xA0)]);
                blocks::decode(vector, singles, &sets, invoked, input, output)
            }
        }
    }
}
