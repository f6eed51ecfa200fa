//! The vector twin, in three passes over a batch of blocks: classify each block as bit masks and
//! lay out its slots; look up exactly as many characters as there are; squeeze.

use super::{PairState, Pairs, Scheme, Switch};
use crate::vector::{self, BLOCK, Vector, shifted, stretches};
use crate::{FILLER, Run};

/// The most blocks in a batch. Their slots stay in the first-level cache.
const BATCH: usize = 16;

/// A block, and enough of the next to see the end of a switch.
type Window = [u8; BLOCK + 3];

/// What one block leaves to the next.
#[derive(Clone, Copy, Default)]
struct Carry {
    state: PairState,
    /// Bytes of the next block that finish a sequence, as a mask.
    overhang: u8,
    /// The byte of the next block that follows a switch, as a mask.
    after_switch: u8,
    /// The next block starts with the second byte of a character.
    trail: bool,
    lines: u16,
}

struct Scratch {
    /// One block more than a batch, for the half of a character that reaches past it.
    slots: [[u8; 2 * BLOCK]; BATCH + 1],
    indexes: [[u16; BLOCK]; BATCH],
    leads: [u16; BATCH * BLOCK / 2 + 40],
    /// What each block started with.
    carries: [Carry; BATCH + 1],
}

#[inline(always)]
pub(super) fn decode(
    vector: impl Vector,
    pairs: &Pairs,
    scheme: Scheme,
    state: &mut PairState,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let mut scratch = Scratch {
        slots: [[0; _]; _],
        indexes: [[0; _]; _],
        leads: [0; _],
        carries: [Carry::default(); _],
    };
    let mut run = Run::default();
    // An unallocated code shows only in the last pass, so batches start small and grow.
    let mut size = 2;
    loop {
        if !state.wide {
            let plain = vector::copy_plain(
                vector,
                &pairs.plain,
                &input[run.read..],
                &mut output[run.written..],
            );
            state.designated &=
                plain.lines == 0 || !matches!(scheme, Scheme::Shifts { per_line: true, .. });
            run += plain;
        }
        let (input, output) = (&input[run.read..], &mut output[run.written..]);
        scratch.carries[0] = Carry { state: *state, ..Carry::default() };
        let (blocks, characters) = scratch.lay_out(vector, pairs, scheme, input, size);
        scratch.look_up(pairs, characters);
        let (blocks, written) = scratch.squeeze(vector, blocks, output);

        let carry = scratch.carries[blocks];
        let mut batch = Run {
            read: blocks * BLOCK + carry.overhang.count_ones() as usize,
            written,
            lines: carry.lines.into(),
        };
        *state = carry.state;
        if carry.trail {
            batch.read -= 1;
            batch.written -= if scratch.slots[blocks - 1][2 * BLOCK - 1] == FILLER { 1 } else { 2 };
        } else if let (1.., Some([enter, leave])) = (carry.after_switch, scheme.switches()) {
            batch.read -= if state.wide { enter.len() } else { leave.len() };
            state.wide ^= true;
        }
        run += batch;
        if blocks < size {
            return run;
        }
        size = BATCH.min(2 * size);
    }
}

impl Scratch {
    /// Returns how many blocks were proved, and how many two-byte characters start in them.
    #[inline(always)]
    fn lay_out(
        &mut self,
        vector: impl Vector,
        pairs: &Pairs,
        scheme: Scheme,
        input: &[u8],
        size: usize,
    ) -> (usize, usize) {
        let mut carry = self.carries[0];
        let (mut blocks, mut characters) = (0, 0);
        while blocks < size.min(BATCH)
            && let Some(window) = input[blocks * BLOCK..].first_chunk()
            && let Some(list) = self.leads[characters..].first_chunk_mut()
            && let Some((leads, dropped)) = classify(vector, pairs, scheme, window, &mut carry)
        {
            let block = shifted(vector, window, 0);
            let kept = if scheme == Scheme::HighBit { block } else { vector.blank(block, dropped) };
            vector.spread(kept, vector.splat(FILLER), &mut self.slots[blocks]);
            vector.index(block, shifted(vector, window, 1), &mut self.indexes[blocks]);
            vector.positions(leads, (blocks * BLOCK) as u16, list);
            characters += leads.count_ones() as usize;
            blocks += 1;
            self.carries[blocks] = carry;
        }
        (blocks, characters)
    }

    #[inline(always)]
    fn look_up(&mut self, pairs: &Pairs, characters: usize) {
        let slots = self.slots.as_flattened_mut();
        let indexes = self.indexes.as_flattened();
        for &lead in &self.leads[..characters] {
            let lead = usize::from(lead) % (BATCH * BLOCK);
            // With no check of bounds to leave the loop by, the compiler unrolls it.
            let cell = pairs.cells[usize::from(indexes[lead]).min(pairs.cells.len() - 1)];
            slots[2 * lead..][..4].copy_from_slice(&cell);
        }
    }

    /// Returns how many blocks were written, and their length.
    #[inline(always)]
    fn squeeze(&self, vector: impl Vector, blocks: usize, output: &mut [u8]) -> (usize, usize) {
        let (mut done, mut written) = (0, 0);
        while done < blocks
            && let Some(room) = output[written..].first_chunk_mut()
            && let Some(length) = vector.squeeze(&self.slots[done], room)
        {
            done += 1;
            written += length;
        }
        (done, written)
    }
}

/// Marks the first byte of each two-byte character and the bytes of each sequence, or refuses a
/// block that holds anything else but plain bytes.
#[inline(always)]
fn classify(
    vector: impl Vector,
    pairs: &Pairs,
    scheme: Scheme,
    window: &Window,
    carry: &mut Carry,
) -> Option<(u64, u64)> {
    let block = shifted(vector, window, 0);
    let line_feeds = vector.equal(block, b'\n');
    let mut next = Carry { lines: carry.lines + line_feeds.count_ones() as u16, ..*carry };
    let (mut wrong, mut dropped) = (0, 0);

    let (wide, graphic) = if let Some([enter, leave]) = scheme.switches() {
        let (enters, leaves) = (find(vector, window, enter), find(vector, window, leave));
        // Where switches alternate, subtracting fills the stretch from each to the next.
        let was_wide = u64::from(carry.state.wide);
        let wide = leaves.wrapping_sub(enters).wrapping_sub(was_wide);
        wrong |= (wide ^ (wide << 1 | was_wide) ^ (enters | leaves))
            | (enters & !wide)
            | (leaves & wide);
        next.state.wide = wide >> 63 != 0;

        let mut starts = enters | leaves;
        let (after_enter, after_leave) = (ends(enters, enter), ends(leaves, leave));
        let after_switch = after_enter | after_leave | u128::from(carry.after_switch);
        let mut covered = after_enter + after_leave - u128::from(starts);
        if let Scheme::Shifts { designator, per_line } = scheme {
            let mut designators = 0;
            if let Some(designator) = designator {
                designators = find(vector, window, designator);
                covered |= ends(designators, designator) - u128::from(designators);
                starts |= designators;
                wrong |= designators & wide;
            }
            if per_line {
                let designated = stretches(designators, line_feeds, carry.state.designated);
                wrong |= enters & !designated;
                next.state.designated = designated >> 63 != 0;
            }
        }
        wrong |= starts & after_switch as u64;
        dropped = covered as u64 | u64::from(carry.overhang);
        (next.overhang, next.after_switch) = ((covered >> 64) as u8, (after_switch >> 64) as u8);
        (wide & !dropped, vector.between(block, 0x21, 0x7E))
    } else {
        (vector.high(block), vector.between(block, 0xA1, 0xFE))
    };

    let leads = leads(wide & !u64::from(carry.trail));
    wrong |= (leads | leads << 1 | u64::from(carry.trail)) ^ wide;
    wrong |= wide & !graphic | !(wide | dropped | vector.within(block, &pairs.plain));
    next.trail = leads >> 63 != 0;
    *carry = next;
    (wrong == 0).then_some((leads, dropped))
}

/// Marks where `switch` starts.
#[inline(always)]
fn find(vector: impl Vector, window: &Window, switch: Switch) -> u64 {
    let [a, b, c, d] = switch.bytes;
    let head = [shifted(vector, window, 0), shifted(vector, window, 1), shifted(vector, window, 2)];
    match switch.len() {
        1 => vector.equal(head[0], a),
        3 => vector.all_equal(head, [a, b, c]),
        _ => {
            vector.all_equal([head[0], head[1], head[2], shifted(vector, window, 3)], [a, b, c, d])
        }
    }
}

/// Marks the byte after each `switch`, which may lie in the next block.
#[inline(always)]
fn ends(starts: u64, switch: Switch) -> u128 {
    u128::from(starts) << switch.len()
}

/// Marks the first, third, fifth… bit of each run of ones.
#[inline(always)]
fn leads(runs: u64) -> u64 {
    const EVEN: u64 = 0x5555_5555_5555_5555;
    let even_starts = runs & !(runs << 1) & EVEN;
    // Adding its first bit clears a run, which leaves the runs that start at odd positions.
    let odd_runs = runs.wrapping_add(even_starts) & runs;
    runs & (EVEN ^ odd_runs)
}
