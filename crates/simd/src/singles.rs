//! Runs of single-byte sets: ISO 646, ISO 8859 and ISO 4873.

use crate::kernel::Job;
use crate::vector::{self, Prefix, Vector, stretches};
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
    // The planes of a set that is not given are never used, so any will do.
    let Some(any) = right.into_iter().flatten().next().or(singles.left) else {
        return run;
    };
    let mut planes = [vector.planes(any); N];
    let mut left = planes[0];
    for index in 1..N {
        planes[index] = vector.planes(right[index].unwrap_or(any));
    }
    if let Some(cells) = singles.left {
        left = vector.planes(cells);
    }
    let given = right.map(|cells| if cells.is_some() { u64::MAX } else { 0 });
    let mut open: [bool; N] = core::array::from_fn(|index| index == *invoked);

    while let Some(room) = output[run.written..].first_chunk_mut() {
        let block = vector.load_start(&input[run.read..], 0x80);
        let line_feeds = vector.equal(block, b'\n');
        let mut plain = vector.within(block, &singles.plain);
        // The first byte of each shift, and of each CR LF that counts only as a whole.
        let (mut shifts, mut single_shifts, mut returns) = ([0; N], [0; N], 0);
        if singles.crlf {
            returns = vector.equal(block, b'\r') & line_feeds >> 1 & !plain;
            plain |= returns | returns << 1;
        }
        if N > 1 && singles.shifts {
            let escapes = vector.equal(block, ESC) & !plain;
            for index in 0..N {
                shifts[index] = escapes & vector.equal(block, SHIFTS[index]) >> 1 & given[index];
            }
        }
        let high = vector.between(block, 0xA0, 0xFF);
        if N > 1 && singles.single_shifts && vector.high(block) != high {
            let before_left = vector.between(block, 0x20, 0x7F) >> 1;
            for index in 1..N {
                single_shifts[index] =
                    vector.equal(block, SINGLE_SHIFT + index as u8) & before_left & given[index];
            }
        }
        let [any_shift, any_single] =
            [shifts, single_shifts].map(|each| each.iter().fold(0, |a, b| a | b));
        let dropped = any_shift | any_shift << 1 | any_single;

        let mut halves = [block, vector.splat(FILLER)];
        let mut known = plain | dropped;
        if singles.left.is_some() {
            let graphic = vector.between(block, 0x20, 0x7F) & !known;
            vector.look_up(&left, block, graphic, &mut halves);
            known |= graphic;
        }
        let mut in_gr = [0; N];
        for index in 0..N {
            in_gr[index] = stretches(shifts[index], any_shift & !shifts[index], open[index]);
            let characters = high & in_gr[index] & given[index] | single_shifts[index] << 1;
            vector.look_up(&planes[index], block, characters, &mut halves);
            known |= characters;
        }
        let wrong = !known | vector.equal(halves[0], SPECIAL);
        if N > 1 {
            halves[0] = vector.set(halves[0], dropped, FILLER);
        }

        // As a branch, this lets the next block start before the masks of this one are known.
        let mut prefix = Prefix::WHOLE;
        if wrong != 0 {
            prefix = Prefix::new(!(any_shift | any_single | returns), wrong);
            if prefix.length == 0 {
                break;
            }
            halves = [
                vector.set(halves[0], !prefix.mask, FILLER),
                vector.set(halves[1], !prefix.mask, FILLER),
            ];
        }
        let written = vector.squeeze(vector.spread(halves), room);
        run += Run { read: prefix.length, written, lines: prefix.count(line_feeds) };
        open = in_gr.map(|in_gr| prefix.ends_in(in_gr));
        if !prefix.goes_on() || run.read == input.len() {
            break;
        }
    }
    *invoked = open.iter().position(|&open| open).unwrap_or(*invoked);
    run
}
