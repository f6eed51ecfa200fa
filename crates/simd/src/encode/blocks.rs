//! The vector twin, in three passes over a batch of blocks: classify each block as bit masks; write
//! each character's code over the start of its UTF-8; drop the rest, and put the switches in.

use super::{Codes, Width};
use crate::vector::{self, BLOCK, Vector, shifted};
use crate::{PairState, Run, Scheme, Switch};

/// The most blocks in a batch.
const BATCH: usize = 16;

/// A block, and the rest of a character that starts at its end.
type Window = [u8; BLOCK + 2];

/// Room for a block with a switch between any two characters, and for what a wide store overruns.
type Room = [u8; 8 * BLOCK];

/// The whole characters of one block. The next block starts after them.
#[derive(Clone, Copy, Default)]
struct Masks {
    whole: u64,
    /// The bytes of the characters that are not ASCII.
    wide: u64,
    /// The first byte of each of those.
    leads: u64,
    line_feeds: u64,
}

struct Scratch {
    /// One block more than a batch, so that any position can take two bytes.
    staged: [[u8; BLOCK]; BATCH + 1],
    scalars: [[u16; BLOCK]; BATCH],
    leads: [u16; BATCH * BLOCK / 2 + 40],
    masks: [Masks; BATCH],
}

#[inline(always)]
pub(super) fn encode(
    vector: impl Vector,
    codes: &Codes,
    state: &mut PairState,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let mut scratch = Scratch {
        staged: [[0; _]; _],
        scalars: [[0; _]; _],
        leads: [0; _],
        masks: [Masks::default(); _],
    };
    let (switches, designator) = (codes.switches(), codes.designator());
    let mut run = Run::default();
    // A character that the set lacks shows only in the second pass, so batches start small.
    let mut size = 2;
    loop {
        if !state.wide {
            let plain = vector::copy_plain(
                vector,
                &codes.plain,
                &input[run.read..],
                &mut output[run.written..],
            );
            state.designated &= designator.is_none() || plain.lines == 0;
            run += plain;
        }
        let (blocks, characters) = scratch.lay_out(vector, codes, &input[run.read..], size);
        let blocks = scratch.look_up(codes, characters).unwrap_or(blocks);
        for (staged, masks) in scratch.staged.iter().zip(&scratch.masks).take(blocks) {
            let Some(room): Option<&mut Room> = output[run.written..].first_chunk_mut() else {
                return run;
            };
            let seconds =
                if matches!(codes.width, Width::Double(_)) { masks.leads << 1 } else { 0 };
            let kept = masks.whole & !masks.wide | masks.leads | seconds;
            let written = match switches {
                None => {
                    vector.compress(staged, kept, room.first_chunk_mut().expect("room for a block"))
                }
                Some(switches) => {
                    let mut bytes = [0; 2 * BLOCK];
                    vector.compress(
                        staged,
                        kept,
                        bytes.first_chunk_mut().expect("room for a block"),
                    );
                    interleave(&bytes, kept, masks, switches, designator, state, room)
                }
            };
            let (read, lines) = (masks.whole.count_ones(), masks.line_feeds.count_ones());
            run += Run { read: read as usize, written, lines: lines as usize };
        }
        if blocks < size {
            return run;
        }
        size = BATCH.min(2 * size);
    }
}

impl Scratch {
    /// Returns how many blocks were proved, and how many characters beyond ASCII they hold.
    #[inline(always)]
    fn lay_out(
        &mut self,
        vector: impl Vector,
        codes: &Codes,
        input: &[u8],
        size: usize,
    ) -> (usize, usize) {
        let (mut blocks, mut characters, mut read) = (0, 0, 0);
        while blocks < size.min(BATCH)
            && let Some(window) = input[read..].first_chunk()
            && let Some(list) = self.leads[characters..].first_chunk_mut()
            && let Some(masks) = classify(vector, codes, window)
        {
            self.staged[blocks].copy_from_slice(&window[..BLOCK]);
            let bytes = [
                shifted(vector, window, 0),
                shifted(vector, window, 1),
                shifted(vector, window, 2),
            ];
            vector.scalars(bytes, &mut self.scalars[blocks]);
            vector.positions(masks.leads, (blocks * BLOCK) as u16, list);
            self.masks[blocks] = masks;
            characters += masks.leads.count_ones() as usize;
            read += masks.whole.count_ones() as usize;
            blocks += 1;
        }
        (blocks, characters)
    }

    /// Returns the block of the first character that the set lacks, if there is one.
    #[inline(always)]
    fn look_up(&mut self, codes: &Codes, characters: usize) -> Option<usize> {
        let high = match codes.width {
            Width::Single(high) => high,
            Width::Double(scheme) => u8::from(scheme == Scheme::HighBit) << 7,
        };
        let (staged, scalars) = (self.staged.as_flattened_mut(), self.scalars.as_flattened());
        for &lead in &self.leads[..characters] {
            let lead = usize::from(lead) % (BATCH * BLOCK);
            let Some(code) = codes.code(scalars[lead].into()) else {
                return Some(lead / BLOCK);
            };
            staged[lead..][..2]
                .copy_from_slice(&(code | u16::from_ne_bytes([high; 2])).to_le_bytes());
        }
        None
    }
}

/// Refuses a block that holds anything but plain bytes and characters of two or three bytes.
#[inline(always)]
fn classify(vector: impl Vector, codes: &Codes, window: &Window) -> Option<Masks> {
    let block = shifted(vector, window, 0);
    let (trails, triples) = (vector.between(block, 0x80, 0xBF), vector.between(block, 0xE0, 0xEF));
    let leads = vector.between(block, 0xC2, 0xEF);
    let overlong =
        vector.equal(block, 0xE0) & vector.between(shifted(vector, window, 1), 0x80, 0x9F);
    let wrong = (leads << 1 | triples << 2) ^ trails
        | overlong
        | !(leads | trails | vector.within(block, &codes.plain));
    let cut = leads & 1 << 63 | triples & 1 << 62;
    let whole = cut.wrapping_sub(1) & !cut;
    let (wide, line_feeds) = ((leads | trails) & whole, vector.equal(block, b'\n') & whole);
    (wrong == 0).then_some(Masks { whole, wide, leads: leads & whole, line_feeds })
}

/// Copies `bytes`, which are what was `kept` of a block, with a switch wherever the width changes.
#[inline(always)]
fn interleave(
    bytes: &[u8; 2 * BLOCK],
    kept: u64,
    masks: &Masks,
    [enter, leave]: [Switch; 2],
    designator: Option<Switch>,
    state: &mut PairState,
    room: &mut Room,
) -> usize {
    let mut changes = (masks.wide ^ (masks.wide << 1 | u64::from(state.wide))) & masks.whole;
    let (mut next, mut other) = if state.wide { (leave, enter) } else { (enter, leave) };
    let (mut from, mut written, mut line_feeds) = (0, 0, masks.line_feeds);
    loop {
        let before = changes.wrapping_sub(1) & !changes;
        let to = (kept & before).count_ones() as usize;
        room[written..][..BLOCK].copy_from_slice(&bytes[from..][..BLOCK]);
        (written, from) = (written + to - from, to);
        if designator.is_some() {
            state.designated &= line_feeds & before == 0;
            line_feeds &= !before;
        }
        if changes == 0 {
            return written;
        }
        if let Some(designator) = designator.filter(|_| !state.wide) {
            room[written..][..4].copy_from_slice(&designator.padded());
            written += designator.len() * usize::from(!state.designated);
            state.designated = true;
        }
        room[written..][..4].copy_from_slice(&next.padded());
        written += next.len();
        (next, other, state.wide) = (other, next, !state.wide);
        changes &= changes - 1;
    }
}
