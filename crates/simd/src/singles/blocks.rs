//! The vector twin. Its tables are in registers, so it takes only cells of one or two bytes.

use core::hint::black_box;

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
    /// `in_gr` says whether G2 is in GR at the start, and whether G3 is.
    fn decode(&self, vector: V, block: V::Block, plain: u64, in_gr: [bool; 2]) -> Decoded<V>;
}

/// Sets that no shift changes, each with the first byte of its area.
pub(super) struct Fixed<V: Vector, const N: usize>(pub [(V::Planes, u8); N]);

impl<V: Vector, const N: usize> Sets<V> for Fixed<V, N> {
    #[inline(always)]
    fn decode(&self, vector: V, block: V::Block, plain: u64, in_gr: [bool; 2]) -> Decoded<V> {
        let (mut halves, mut known) = ([block, vector.splat(FILLER)], plain);
        for (planes, start) in &self.0 {
            let graphic = vector.between(block, *start, start + 95) & !plain;
            vector.look_up(planes, block, graphic, &mut halves);
            known |= graphic;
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
            locks: black_box(locks),
            single_shifts: singles.single_shifts,
        }
    }
}

impl<V: Vector> Sets<V> for Shifting<V> {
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
        // Few blocks use all three sets, so G2 takes the turn of one that is not used.
        let marked = [right & !(of_g2 | of_g3), of_g2, of_g3];
        for set in [usize::from(marked[0] == 0), 2 - usize::from(marked[2] == 0)] {
            vector.look_up(&self.planes[set], block, marked[set], &mut halves);
        }
        if marked[0].min(marked[1]).min(marked[2]) != 0 {
            vector.look_up(&self.planes[1], block, marked[1], &mut halves);
        }
        Decoded { halves, known, unfinished, in_gr }
    }
}

/// The slots of a block, and how far they hold.
struct Classified<V: Vector> {
    halves: [V::Block; 2],
    wrong: u64,
    /// The bytes after which it can be cut.
    ends: u64,
    line_feeds: u64,
    in_gr: [u64; 2],
}

impl<V: Vector> Classified<V> {
    #[inline(always)]
    fn new(
        vector: V,
        singles: &Singles,
        sets: &impl Sets<V>,
        input: &[u8],
        now: [bool; 2],
    ) -> Self {
        let block = vector.load_start(input, 0x80);
        let (mut plain, line_feeds) =
            (vector.within(block, &singles.plain), vector.equal(block, b'\n'));
        let mut returns = 0;
        if singles.crlf {
            returns = vector.equal(block, b'\r') & line_feeds >> 1 & !plain;
            plain |= returns | returns << 1;
        }
        let Decoded { halves, known, unfinished, in_gr } = sets.decode(vector, block, plain, now);
        let wrong = !known | vector.equal(halves[0], SPECIAL);
        Self { halves, wrong, ends: !(unfinished | returns), line_feeds, in_gr }
    }
}

#[inline(always)]
pub(super) fn decode<V: Vector>(
    vector: V,
    singles: &Singles,
    sets: &impl Sets<V>,
    invoked: &mut usize,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let mut run = vector::copy_plain(vector, &singles.plain, input, output);
    let (mut rest, mut now) = (&input[run.read..], [*invoked == 1, *invoked == 2]);
    loop {
        let mut this = Classified::new(vector, singles, sets, rest, now);
        // As a branch, this lets the next block start before the masks of this one are known.
        while this.wrong == 0
            && let Some(room) = output[run.written..].first_chunk_mut()
        {
            let slots = vector.slots(this.halves);
            run.lines += this.line_feeds.count_ones() as usize;
            (rest, now) = (&rest[BLOCK..], this.in_gr.map(|in_gr| in_gr >> 63 != 0));
            this = Classified::new(vector, singles, sets, rest, now);
            run.written += vector.write_slots(&slots, room);
        }
        let prefix = Prefix::new(this.ends, this.wrong);
        let (Some(room), 1..) = (output[run.written..].first_chunk_mut(), prefix.length) else {
            break;
        };
        vector.write_slots(&vector.slots(this.halves), room);
        for half in this.halves {
            run.written += prefix.count(!vector.equal(half, FILLER));
        }
        run.lines += prefix.count(this.line_feeds);
        (rest, now) = (&rest[prefix.length..], this.in_gr.map(|in_gr| prefix.ends_in(in_gr)));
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
