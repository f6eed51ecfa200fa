//! The vector twin. Its tables are in registers, so it takes only cells of one or two bytes.

use super::Singles;
use crate::vector::{self, BLOCK, Prefix, Vector, stretches};
use crate::{Cell, ESC, FILLER, LS1R, LS2R, LS3R, Run, SPECIAL, SS2, SS3};

/// Stands in for a set that is not given.
static REFUSED: [Cell; 96] = [[SPECIAL; 4]; 96];

/// What the sets make of a block.
pub(super) struct Decoded<V: Vector> {
    /// The first and the second byte of each slot.
    halves: [V::Block; 2],
    /// The bytes that are plain, shifts or in a set.
    known: u64,
    /// The bytes after which it cannot be cut.
    unfinished: u64,
    /// Where G2 is in GR, and where G3 is.
    in_gr: [u64; 2],
}

pub(super) trait Sets<V: Vector> {
    /// Whether a byte may leave its slot empty.
    const DROPS: bool;

    /// `in_gr` says whether G2 is in GR at the start, and whether G3 is.
    fn decode(&self, vector: V, block: V::Block, plain: u64, in_gr: [bool; 2]) -> Decoded<V>;
}

/// A set in GR, and perhaps one in GL, with no shifts.
pub(super) struct Fixed<V: Vector> {
    left: Option<V::Planes>,
    right: Option<V::Planes>,
}

impl<V: Vector> Fixed<V> {
    #[inline(always)]
    pub fn new(vector: V, singles: &Singles, invoked: usize) -> Self {
        // A closure would be compiled without the instruction set.
        let mut sets = Self { left: None, right: None };
        if let Some(cells) = singles.left {
            sets.left = Some(vector.planes(cells));
        }
        if let Some(cells) = singles.right[invoked] {
            sets.right = Some(vector.planes(cells));
        }
        sets
    }
}

impl<V: Vector> Sets<V> for Fixed<V> {
    const DROPS: bool = false;

    #[inline(always)]
    fn decode(&self, vector: V, block: V::Block, plain: u64, in_gr: [bool; 2]) -> Decoded<V> {
        let (mut halves, mut known) = ([block, vector.splat(FILLER)], plain);
        for (planes, start) in [(&self.left, 0x20), (&self.right, 0xA0)] {
            if let Some(planes) = planes {
                let graphic = vector.between(block, start, start + 95) & !plain;
                vector.look_up(planes, block, graphic, &mut halves);
                known |= graphic;
            }
        }
        Decoded { halves, known, unfinished: 0, in_gr: in_gr.map(all_if) }
    }
}

/// G1, G2 and G3, with the shifts that reach them.
pub(super) struct Shifting<V: Vector> {
    planes: [V::Planes; 3],
    /// For each set, all ones if its locking shift is taken.
    locks: [u64; 3],
    single_shifts: bool,
}

impl<V: Vector> Shifting<V> {
    #[inline(always)]
    pub fn new(vector: V, singles: &Singles) -> Self {
        let [g1, g2, g3] = singles.right.map(|cells| cells.unwrap_or(&REFUSED));
        let locks = singles.right.map(|cells| all_if(singles.shifts && cells.is_some()));
        Self {
            planes: [vector.planes(g1), vector.planes(g2), vector.planes(g3)],
            // Otherwise each use is compiled as a test and a choice.
            locks: core::hint::black_box(locks),
            single_shifts: singles.single_shifts,
        }
    }
}

impl<V: Vector> Sets<V> for Shifting<V> {
    const DROPS: bool = true;

    #[inline(always)]
    fn decode(&self, vector: V, block: V::Block, plain: u64, in_gr: [bool; 2]) -> Decoded<V> {
        // Each shift is marked at its final byte.
        let escaped = (vector.equal(block, ESC) & !plain) << 1;
        let ls1r = escaped & vector.equal(block, LS1R) & self.locks[0];
        let ls2r = escaped & vector.equal(block, LS2R) & self.locks[1];
        let ls3r = escaped & vector.equal(block, LS3R) & self.locks[2];
        let in_gr =
            [stretches(ls2r, ls1r | ls3r, in_gr[0]), stretches(ls3r, ls1r | ls2r, in_gr[1])];

        let locks = ls1r | ls2r | ls3r;
        let (right, mut unfinished) = (vector.between(block, 0xA0, 0xFF), locks >> 1);
        let (mut of_g2, mut of_g3) = (right & in_gr[0], right & in_gr[1]);
        let mut known = plain | right | unfinished | locks;
        if known != u64::MAX && self.single_shifts {
            let before_left = vector.between(block, 0x20, 0x7F) >> 1;
            let (ss2, ss3) =
                (vector.equal(block, SS2) & before_left, vector.equal(block, SS3) & before_left);
            (of_g2, of_g3, unfinished) =
                (of_g2 | ss2 << 1, of_g3 | ss3 << 1, unfinished | ss2 | ss3);
            known |= unfinished | of_g2 | of_g3;
        }

        let mut halves = [vector.set(block, unfinished | locks, FILLER), vector.splat(FILLER)];
        vector.look_up(&self.planes[0], block, right, &mut halves);
        vector.look_up(&self.planes[1], block, of_g2, &mut halves);
        vector.look_up(&self.planes[2], block, of_g3, &mut halves);
        Decoded { halves, known, unfinished, in_gr }
    }
}

#[inline(always)]
pub(super) fn decode<V: Vector, S: Sets<V>>(
    vector: V,
    singles: &Singles,
    sets: S,
    invoked: &mut usize,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let mut run = vector::copy_plain(vector, &singles.plain, input, output);
    let (mut rest, mut now) = (&input[run.read..], [*invoked == 1, *invoked == 2]);
    while let Some(room) = output[run.written..].first_chunk_mut() {
        let block = vector.load_start(rest, 0x80);
        let (mut plain, line_feeds) =
            (vector.within(block, &singles.plain), vector.equal(block, b'\n'));
        let mut returns = 0;
        if singles.crlf {
            returns = vector.equal(block, b'\r') & line_feeds >> 1 & !plain;
            plain |= returns | returns << 1;
        }
        let Decoded { mut halves, known, unfinished, in_gr } =
            sets.decode(vector, block, plain, now);
        let wrong = !known | vector.equal(halves[0], SPECIAL);

        // As a branch, this lets the next block start before the masks of this one are known.
        if wrong == 0 {
            run.written += if S::DROPS {
                vector.squeeze(vector.spread(halves), room)
            } else {
                vector.squeeze_seconds(halves, room)
            };
            run.lines += line_feeds.count_ones() as usize;
            (rest, now) = (&rest[BLOCK..], in_gr.map(|in_gr| in_gr >> 63 != 0));
            continue;
        }
        let prefix = Prefix::new(!(unfinished | returns), wrong);
        if prefix.length == 0 {
            break;
        }
        for half in &mut halves {
            *half = vector.set(*half, !prefix.mask, FILLER);
        }
        run.written += vector.squeeze(vector.spread(halves), room);
        run.lines += prefix.count(line_feeds);
        (rest, now) = (&rest[prefix.length..], in_gr.map(|in_gr| prefix.ends_in(in_gr)));
        if !prefix.goes_on() || rest.is_empty() {
            break;
        }
    }
    *invoked = usize::from(now[0]) + 2 * usize::from(now[1]);
    Run { read: input.len() - rest.len(), ..run }
}

#[inline(always)]
fn all_if(condition: bool) -> u64 {
    if condition { u64::MAX } else { 0 }
}
