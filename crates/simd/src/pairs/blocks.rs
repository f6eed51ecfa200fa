//! The vector twin.

use super::{PairState, Pairs, Scheme};
use crate::vector::{self, EVEN, Prefix, Vector, stretches};
use crate::{Run, Switch};

/// A block, and what its bytes are as far as `prefix` goes.
#[derive(Clone, Copy)]
struct Classified<V: Vector> {
    block: V::Block,
    prefix: Prefix,
    /// The bytes that stand for themselves.
    plain: u64,
    /// The first byte of each two-byte character.
    leads: u64,
    lines: usize,
    /// The state after the prefix, unless that is empty.
    state: PairState,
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
    let (mut run, mut now) = (Run::default(), *state);
    let mut next = classify(vector, pairs, scheme, input, now);
    while next.prefix.length > 0
        && let Some(room) = output[run.written..].first_chunk_mut()
    {
        let this = next;
        if this.plain == u64::MAX {
            let copied = vector::copy_plain(
                vector,
                &pairs.plain,
                &input[run.read..],
                &mut output[run.written..],
            );
            now.designated &=
                !matches!(scheme, Scheme::Shifts { per_line: true, .. }) || copied.lines == 0;
            run += copied;
            next = classify(vector, pairs, scheme, &input[run.read..], now);
            continue;
        }
        let started = vector.pairs(this.block, this.plain, this.leads, pairs.cells);
        let rest = &input[run.read + this.prefix.length..];
        if this.prefix.goes_on() && !rest.is_empty() {
            next = classify(vector, pairs, scheme, rest, this.state);
        } else {
            next.prefix.length = 0;
        }
        let Some(written) = vector.write_pairs(&started, room) else {
            break;
        };
        run += Run { read: this.prefix.length, written, lines: this.lines };
        now = this.state;
    }
    *state = now;
    run
}

#[inline(always)]
fn classify<V: Vector>(
    vector: V,
    pairs: &Pairs,
    scheme: Scheme,
    input: &[u8],
    mut state: PairState,
) -> Classified<V> {
    let block = vector.load_start(input, 0x80);
    let line_feeds = vector.equal(block, b'\n');
    let (mut wrong, mut wide, mut designated, mut switches) = (0, 0, 0, 0);
    let (halves, graphic) = if let Some([enter, leave]) = scheme.switches() {
        let (enters, leaves) = (find(vector, block, enter), find(vector, block, leave));
        // Where switches alternate, subtracting fills the stretch from each to the next.
        let was_wide = u64::from(state.wide);
        wide = leaves.wrapping_sub(enters).wrapping_sub(was_wide);
        wrong |=
            (wide ^ (wide << 1 | was_wide) ^ (enters | leaves)) | enters & !wide | leaves & wide;

        let mut starts = enters | leaves;
        let after_switch = enters << enter.length() | leaves << leave.length();
        switches = after_switch.wrapping_sub(starts);
        if let Scheme::Shifts { designator, per_line } = scheme {
            let mut designators = 0;
            if let Some(designator) = designator {
                designators = find(vector, block, designator);
                switches |= (designators << designator.length()).wrapping_sub(designators);
                starts |= designators;
                wrong |= designators & wide;
            }
            if per_line {
                designated = stretches(designators, line_feeds, state.designated);
                wrong |= enters & !designated;
            }
        }
        wrong |= starts & after_switch;
        (wide & !switches, vector.between(block, 0x21, 0x7E))
    } else {
        (vector.high(block), vector.between(block, 0xA1, 0xFE))
    };

    let leads = leads(halves);
    let plain = vector.within(block, &pairs.plain) & !(halves | switches);
    wrong |= leads << 1 & !halves | !(halves & graphic | switches | plain);
    let prefix = Prefix::new(!(leads | switches), wrong);
    if scheme != Scheme::HighBit {
        state.wide = prefix.ends_in(wide);
    }
    if let Scheme::Shifts { per_line: true, .. } = scheme {
        state.designated = prefix.ends_in(designated);
    }
    Classified {
        block,
        prefix,
        plain: plain & prefix.mask,
        leads: leads & prefix.mask,
        lines: prefix.count(line_feeds),
        state,
    }
}

/// Marks where `switch` starts, if all of it is in the block.
#[inline(always)]
fn find<V: Vector>(vector: V, block: V::Block, switch: Switch) -> u64 {
    let [a, b, c, d] = switch.padded();
    let mut found = vector.equal(block, a);
    if switch.length() > 1 {
        found &= vector.equal(block, b) >> 1 & vector.equal(block, c) >> 2;
    }
    if switch.length() > 3 {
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
