//! Runs of single-byte sets: ISO 646, ISO 8859 and ISO 4873.

use crate::kernel::Job;
use crate::vector::{self, BLOCK, Vector, shifted, stretches};
use crate::{AsciiSet, Cell, FILLER, Run, SPECIAL};

const ESC: u8 = 0x1B;

/// The final bytes of LS1R, LS2R and LS3R.
const SHIFTS: [u8; 3] = *b"~}|";

/// SS2 and SS3 are this plus the index of their set.
const SINGLE_SHIFT: u8 = 0x8D;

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

impl Job for (&Singles<'_>, &mut usize) {
    #[inline]
    fn scalar(&mut self, input: &[u8], output: &mut [u8], limit: usize) -> Run {
        let (singles, invoked) = self;
        let mut run = Run::default();
        let near = &input[..input.len().min(limit)];
        while run.read < near.len() {
            singles.plain.copy(near, output, &mut run);
            let taken = match input[run.read..] {
                _ if run.read == near.len() => break,
                [0xA0..=0xFF, ..] => singles.right[**invoked].is_some_and(|cells| {
                    let start = run.read;
                    let has_space = singles.plain.contains(b' ');
                    for &byte in &near[start..] {
                        if byte >= 0xA0 {
                            if !run.put::<2>(cells[usize::from(byte - 0xA0)], 1, output) {
                                break;
                            }
                        // A space between words is not worth leaving the loop for.
                        } else if let (b' ', true, Some(room)) =
                            (byte, has_space, output.get_mut(run.written))
                        {
                            *room = byte;
                            run += Run { read: 1, written: 1, lines: 0 };
                        } else {
                            break;
                        }
                    }
                    run.read > start
                }),
                [byte, ..] if singles.plain.contains(byte) => false,
                [byte @ 0x20..0x80, ..] => singles
                    .left
                    .is_some_and(|cells| run.put::<2>(cells[usize::from(byte - 0x20)], 1, output)),
                [ESC, shift @ b'|'..=b'~', ..] if singles.shifts => {
                    let index = usize::from(b'~' - shift);
                    let known = singles.right[index].is_some();
                    if known {
                        **invoked = index;
                        run.read += 2;
                    }
                    known
                }
                [shift @ (0x8E | 0x8F), byte @ 0x20..0x80, ..] if singles.single_shifts => {
                    let cells = singles.right[usize::from(shift - SINGLE_SHIFT)];
                    cells.is_some_and(|cells| {
                        run.put::<2>(cells[usize::from(byte - 0x20)], 2, output)
                    })
                }
                [b'\r', b'\n', ..] if singles.crlf => {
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

    #[inline(always)]
    fn blocks(&mut self, vector: impl Vector, input: &[u8], output: &mut [u8]) -> Run {
        let (singles, invoked) = self;
        if singles.shifts || singles.single_shifts {
            blocks::<_, 3>(vector, singles, singles.right, invoked, input, output)
        } else {
            blocks::<_, 1>(vector, singles, [singles.right[**invoked]], &mut 0, input, output)
        }
    }
}

/// Decodes with `N` sets that can be in GR.
#[inline(always)]
fn blocks<V: Vector, const N: usize>(
    vector: V,
    singles: &Singles,
    right: [Option<&[Cell; 96]>; N],
    invoked: &mut usize,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let mut run = vector::copy_plain(vector, &singles.plain, input, output);
    let mut planes = [vector.planes(&[SPECIAL; 128], &[FILLER; 128]); N];
    let mut left = None;
    let mut shiftable = [0; N];
    for index in 0..N {
        if let Some(cells) = right[index] {
            planes[index] = vector::planes(vector, cells);
            shiftable[index] = u64::MAX;
        }
    }
    if let Some(cells) = singles.left {
        left = Some(vector::planes(vector, cells));
    }
    let mut open: [bool; N] = core::array::from_fn(|index| index == *invoked);
    // Set when the block before ended in the ESC of a shift, or in the CR of a CR LF.
    let (mut shift_overhang, mut cr_overhang) = (0, 0);
    // Likewise for each single shift.
    let mut single_overhangs = [0; N];

    while let Some(window) = input[run.read..].first_chunk::<{ BLOCK + 1 }>()
        && let Some(room) = output[run.written..].first_chunk_mut()
    {
        let (block, next) = (shifted(vector, window, 0), shifted(vector, window, 1));
        let mut plain = vector.within(block, &singles.plain);
        let mut cr = 0;
        if singles.crlf {
            cr = vector.equal(block, b'\r') & vector.equal(next, b'\n') & !plain;
            plain |= cr | cr << 1 | cr_overhang;
        }
        let mut shifts = [0; N];
        if N > 1 && singles.shifts {
            let escapes = vector.equal(block, ESC) & !plain;
            for index in 0..N {
                shifts[index] = escapes & vector.equal(next, SHIFTS[index]) & shiftable[index];
            }
        }
        let any_shift = shifts.iter().fold(0, |all, shift| all | shift);
        let mut dropped = any_shift | any_shift << 1 | shift_overhang;
        let (mut operands, mut next_overhangs) = (single_overhangs, [0; N]);
        if N > 1 && singles.single_shifts && vector.between(block, 0x8E, 0x8F) != 0 {
            let before_left = vector.between(next, 0x20, 0x7F);
            for index in 1..N {
                let found = vector.equal(block, SINGLE_SHIFT + index as u8)
                    & before_left
                    & shiftable[index];
                (operands[index], next_overhangs[index]) =
                    (operands[index] | found << 1, found >> 63);
                dropped |= found;
            }
        }

        let mut halves = [block, vector.splat(FILLER)];
        let high = vector.between(block, 0xA0, 0xFF);
        let mut known = plain | high | dropped;
        if let Some(planes) = &left {
            let graphic = vector.between(block, 0x20, 0x7F) & !plain;
            vector.look_up(planes, block, graphic, &mut halves);
            known |= graphic;
        }
        let mut still_open = open;
        for index in 0..N {
            let stretch = stretches(shifts[index], any_shift & !shifts[index], open[index]);
            still_open[index] = stretch >> 63 != 0;
            vector.look_up(&planes[index], block, high & stretch | operands[index], &mut halves);
            known |= operands[index];
        }
        if N > 1 {
            halves = [vector.blank(halves[0], dropped), vector.blank(halves[1], dropped)];
        }
        let mut slots = [0; 2 * BLOCK];
        vector.spread(halves[0], halves[1], &mut slots);
        let (u64::MAX, Some(written)) = (known, vector.squeeze(&slots, room)) else {
            break;
        };
        let lines = vector.equal(block, b'\n').count_ones() as usize;
        run += Run { read: BLOCK, written, lines };
        (open, shift_overhang, cr_overhang) = (still_open, any_shift >> 63, cr >> 63);
        single_overhangs = next_overhangs;
    }
    *invoked = open.iter().position(|&open| open).unwrap_or(*invoked);
    run.read = run.read + shift_overhang as usize - cr_overhang as usize;
    run.read -= single_overhangs.iter().sum::<u64>() as usize;
    run.written -= cr_overhang as usize;
    run
}
