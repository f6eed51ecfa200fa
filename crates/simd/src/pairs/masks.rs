//! Classifying the bytes of a block. A character or a switch belongs to the block that it starts in.

use super::{PairState, Pairs, Scheme};
use crate::vector::{BLOCK, EVEN, Pieces, Vector, Views, before_first, stretches};

/// What the bytes of a block are, up to the first that is wrong.
#[derive(Clone, Copy, Default)]
pub(super) struct Classified {
    pub pieces: Pieces,
    /// The bytes that have had a designator on their line.
    pub designated: u64,
    pub line_feeds: u64,
    /// A character whose bytes are out of range may pass, but then its cell is special.
    pub wrong: u64,
}

/// What reaches from one block into the next.
#[derive(Default)]
pub(super) struct Carry {
    state: PairState,
    /// Marks the byte after a switch that started in the block before.
    after_switch: u64,
    /// The same, for SO and SI alone. Kept only where there are designators too.
    after_shift: u64,
    /// Marks the second byte of a character that started there.
    trail: u64,
}

impl Carry {
    /// For a block that starts between two characters.
    #[inline(always)]
    pub fn new(state: PairState) -> Self {
        Self { state, ..Self::default() }
    }
}

impl Classified {
    #[inline(always)]
    pub fn new<V: Vector>(vector: V, pairs: &Pairs, views: &Views<V>, carry: &mut Carry) -> Self {
        let block = views[0];
        let line_feeds = vector.equal(block, b'\n');
        let (mut wrong, mut designated, mut switches) = (0, 0, 0);
        let halves = if let Some([enter, leave]) = pairs.scheme.switches() {
            let (enters, leaves) = (vector.find(views, enter), vector.find(views, leave));
            // Where switches alternate, subtracting fills the stretch from each to the next.
            let was_wide = u64::from(carry.state.wide);
            let wide = leaves.wrapping_sub(enters).wrapping_sub(was_wide);
            wrong |= enters & !wide | leaves & wide;
            carry.state.wide = wide >> 63 != 0;

            let mut starts = enters | leaves;
            let [mut after, mut beyond] = if enter.length() == leave.length() {
                moved(starts, enter.length())
            } else {
                let ([a, b], [c, d]) =
                    (moved(enters, enter.length()), moved(leaves, leave.length()));
                [a | c, b | d]
            };
            after |= carry.after_switch;
            // A switch that no character follows is left to the caller.
            let mut empty = after;
            if let Scheme::Shifts { designator, per_line } = pairs.scheme {
                let mut designators = 0;
                if let Some(designator) = designator {
                    designators = vector.find(views, designator);
                    let [a, b] = moved(designators, designator.length());
                    (starts, after, beyond) = (starts | designators, after | a, beyond | b);
                    wrong |= designators & wide;
                    empty = (enters | leaves) << 1 | carry.after_shift;
                    carry.after_shift = (enters | leaves) >> 63;
                }
                if per_line {
                    designated = stretches(designators, line_feeds, carry.state.designated);
                    wrong |= enters & !designated;
                    carry.state.designated = designated >> 63 != 0;
                }
            }
            wrong |= starts & empty;
            switches = after.wrapping_sub(starts).wrapping_sub((carry.after_switch != 0).into());
            carry.after_switch = beyond;
            wide & !switches
        } else {
            vector.high(block)
        };

        let leads = leads(halves & !carry.trail);
        carry.trail = leads >> 63;
        let (plain, is_eight_bit) = (!(halves | switches), pairs.scheme == Scheme::HighBit);
        wrong |= plain & !vector.within(block, &pairs.plain);
        if is_eight_bit {
            // Its couple would pass for the end of a character and a plain byte.
            wrong |= leads & EVEN & plain >> 1;
        }
        Self { pieces: Pieces { plain, leads, is_eight_bit }, designated, line_feeds, wrong }
    }

    /// Marks where each character starts.
    #[inline(always)]
    pub fn starts(&self) -> u64 {
        self.pieces.plain | self.pieces.leads
    }

    /// Leaves out all from the first byte that is wrong.
    #[inline(always)]
    pub fn cut(&mut self) {
        let right = before_first(self.wrong);
        self.pieces.plain &= right;
        self.pieces.leads &= right;
        self.line_feeds &= right;
    }

    /// Where the last character ends, which may be one past the block. Sets `state` to the state
    /// there. The block must have a character.
    #[inline(always)]
    pub fn end(&self, scheme: Scheme, state: &mut PairState) -> usize {
        let place = (self.starts() | 1).ilog2() as usize;
        let is_wide = self.pieces.leads >> place != 0;
        if scheme != Scheme::HighBit {
            state.wide = is_wide;
        }
        if scheme.is_per_line() {
            state.designated = self.designated >> place & 1 != 0;
        }
        place + 1 + usize::from(is_wide)
    }
}

/// Moves `marks` on by one to four `places`: those that stay in the block, and those that leave it.
#[inline(always)]
fn moved(marks: u64, places: usize) -> [u64; 2] {
    [marks << places, marks >> (BLOCK - places)]
}

/// Marks the first, third, fifth… bit of each run of ones.
#[inline(always)]
fn leads(runs: u64) -> u64 {
    let even_starts = runs & !(runs << 1) & EVEN;
    // Adding its first bit clears a run, which leaves the runs that start at odd positions.
    let odd_runs = runs.wrapping_add(even_starts) & runs;
    runs & (EVEN ^ odd_runs)
}
