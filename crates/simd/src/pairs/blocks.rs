//! The vector twin.

use super::{PairState, Pairs, Scheme};
use crate::vector::{self, EVEN, Prefix, Vector, stretches};
use crate::{Run, Switch};

/// What the bytes of a block are, as far as `prefix` goes.
struct Masks {
    prefix: Prefix,
    /// The bytes that stand for themselves.
    plain: u64,
    /// The first byte of each two-byte character.
    leads: u64,
    /// Where the two-byte set is in GL.
    wide: u64,
    /// Where the line has had its designator.
    designated: u64,
}

#[inline(always)]
pub(super) fn decode<V: Vector>(
    vector: V,
    pairs: &Pairs,
    scheme: Scheme,
    state: &mut PairState,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let per_line = matches!(scheme, Scheme::Shifts { per_line: true, .. });
    let (mut run, mut now) = (Run::default(), *state);
    while let Some(room) = output[run.written..].first_chunk_mut() {
        let block = vector.load_start(&input[run.read..], 0x80);
        let plain = vector.within(block, &pairs.plain);
        if plain == u64::MAX && !now.wide {
            let (input, output) = (&input[run.read..], &mut output[run.written..]);
            let copied = vector::copy_plain(vector, &pairs.plain, input, output);
            now.designated &= !per_line || copied.lines == 0;
            run += copied;
            continue;
        }
        let Masks { prefix, plain, leads, wide, designated } =
            classify(vector, scheme, block, plain, now);
        let slots = vector.pairs(block, plain, leads, pairs.cells);
        if vector.has_long(slots) || prefix.length == 0 {
            break;
        }
        let (written, lines) =
            (vector.squeeze(slots, room), prefix.count(vector.equal(block, b'\n')));
        run += Run { read: prefix.length, written, lines };
        if scheme != Scheme::HighBit {
            now.wide = prefix.ends_in(wide);
        }
        if per_line {
            now.designated = prefix.ends_in(designated);
        }
        if !prefix.goes_on() || run.read == input.len() {
            break;
        }
    }
    *state = now;
    run
}

#[inline(always)]
fn classify<V: Vector>(
    vector: V,
    scheme: Scheme,
    block: V::Block,
    plain: u64,
    state: PairState,
) -> Masks {
    let (mut wrong, mut wide, mut designated, mut switches) = (0, 0, 0, 0);
    let (halves, graphic) = if let Some([enter, leave]) = scheme.switches() {
        let (enters, leaves) = (find(vector, block, enter), find(vector, block, leave));
        // Where switches alternate, subtracting fills the stretch from each to the next.
        let was_wide = u64::from(state.wide);
        wide = leaves.wrapping_sub(enters).wrapping_sub(was_wide);
        wrong |=
            (wide ^ (wide << 1 | was_wide) ^ (enters | leaves)) | enters & !wide | leaves & wide;

        let mut starts = enters | leaves;
        let after_switch = enters << enter.len() | leaves << leave.len();
        switches = after_switch.wrapping_sub(starts);
        if let Scheme::Shifts { designator, per_line } = scheme {
            let mut designators = 0;
            if let Some(designator) = designator {
                designators = find(vector, block, designator);
                switches |= (designators << designator.len()).wrapping_sub(designators);
                starts |= designators;
                wrong |= designators & wide;
            }
            if per_line {
                designated = stretches(designators, vector.equal(block, b'\n'), state.designated);
                wrong |= enters & !designated;
            }
        }
        wrong |= starts & after_switch;
        (wide & !switches, vector.between(block, 0x21, 0x7E))
    } else {
        (vector.high(block), vector.between(block, 0xA1, 0xFE))
    };

    let leads = leads(halves);
    let plain = plain & !(halves | switches);
    wrong |= leads << 1 & !halves | !(halves & graphic | switches | plain);
    let prefix = Prefix::new(!(leads | switches), wrong);
    Masks { prefix, plain: plain & prefix.mask, leads: leads & prefix.mask, wide, designated }
}

/// Marks where `switch` starts, if all of it is in the block.
#[inline(always)]
fn find<V: Vector>(vector: V, block: V::Block, switch: Switch) -> u64 {
    let [a, b, c, d] = switch.padded();
    let mut found = vector.equal(block, a);
    if switch.len() > 1 {
        found &= vector.equal(block, b) >> 1 & vector.equal(block, c) >> 2;
    }
    if switch.len() > 3 {
        found &= vector.equal(block, d) >> 3;
    }
    found
}

/// Marks the first, third, fifth… bit of each run of ones.
#[inline(always)]
fn leads(runs: u64) -> u64 {
    let even_starts = runs & !(runs << 1) & EVEN;
    // Adding its first bit clears a run, which leaves the runs that start at odd positions.
    let odd_runs = runs.wrapping_add(even_starts) & runs;
    runs & (EVEN ^ odd_runs)
}
