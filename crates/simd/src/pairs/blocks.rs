//! The vector twin.
//!
//! It starts with single blocks, each cut exactly where it goes wrong. That suits a header, and text
//! that is damaged. Once some have been right it goes on faster, with whole blocks only.

use arrayvec::ArrayVec;

use super::masks::{Carry, Classified};
use super::{PairState, Pairs};
use crate::Run;
use crate::vector::{self, BATCH, BLOCK, Vector, Window};

/// What the input is padded with. No scheme takes it.
const PADDING: u8 = 0x80;

/// What may be left of a header after its last character.
const LONGEST_SWITCH: usize = 4;

/// The single blocks that come before whole ones.
const TRIAL: usize = 3;

#[inline(always)]
pub(super) fn decode<V: Vector>(
    vector: V,
    pairs: &Pairs,
    state: &mut PairState,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let (mut run, mut trial) = (Run::default(), TRIAL);
    loop {
        let block = one_block(vector, pairs, state, &input[run.read..], &mut output[run.written..]);
        run += block;
        // Only the end of the block can have cut a switch or a character.
        if block.read < BLOCK - 8 || input.len() - run.read <= LONGEST_SWITCH {
            return run;
        }
        trial = trial.saturating_sub(1);
        if trial == 0 {
            run +=
                whole_blocks(vector, pairs, state, &input[run.read..], &mut output[run.written..]);
        }
    }
}

/// Decodes the characters that lie in the first block, up to the first that is wrong.
#[inline(always)]
fn one_block<V: Vector>(
    vector: V,
    pairs: &Pairs,
    state: &mut PairState,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let views = vector.views(vector.load_start(input, PADDING));
    let mut block = Classified::new(vector, pairs, &views, &mut Carry::new(*state));
    let lowest = if block.pieces.is_eight_bit { 0xA1 } else { 0x21 };
    let graphic = vector.between(views[0], lowest, lowest + 93);
    block.wrong |= block.pieces.leads & !(graphic & graphic >> 1);
    block.cut();
    // Damaged ASCII needs no table.
    if let (false, 0, Some(bytes), Some(room)) =
        (state.wide, block.pieces.leads, input.first_chunk::<BLOCK>(), output.first_chunk_mut())
        && let length = block.pieces.plain.trailing_ones() as usize
        && length == block.pieces.plain.count_ones() as usize
    {
        *room = *bytes;
        state.designated &= !pairs.scheme.is_per_line() || block.line_feeds == 0;
        return Run {
            read: length,
            written: length,
            lines: block.line_feeds.count_ones() as usize,
        };
    }
    if block.starts() != 0
        && let Some(room) = output.first_chunk_mut()
        && let started = vector.pairs(&views, block.pieces, pairs.cells)
        && let Some(written) = vector.write_pairs(&started, pairs.cells, room)
    {
        let lines = block.line_feeds.count_ones() as usize;
        return Run { read: block.end(pairs.scheme, state), written, lines };
    }
    Run::default()
}

/// Decodes batches of blocks for as long as all of each block is right.
///
/// Blocks follow each other at a fixed distance, so the next can be loaded before the masks of this
/// one are known.
#[inline(always)]
fn whole_blocks<V: Vector>(
    vector: V,
    pairs: &Pairs,
    state: &mut PairState,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let (mut run, mut is_in_ascii) = (Run::default(), !state.wide);
    loop {
        if is_in_ascii {
            let (rest, room) = (&input[run.read..], &mut output[run.written..]);
            let copied = vector::copy_plain(vector, &pairs.plain, rest, room);
            state.designated &= !pairs.scheme.is_per_line() || copied.lines == 0;
            run += copied;
        }

        let (rest, room) = (&input[run.read..], &mut output[run.written..]);
        let count = (rest.len().saturating_sub(3) / BLOCK).min(room.len() / (2 * BLOCK)).min(BATCH);
        let (mut blocks, mut carry) = (ArrayVec::<_, BATCH>::new(), Carry::new(*state));
        let mut lines = 0;
        for window in rest.windows(size_of::<Window>()).step_by(BLOCK).take(count) {
            vector.prefetch(window.as_ptr().wrapping_add(vector::PREFETCH_DISTANCE));
            let views = vector.load_views(window.first_chunk().expect("it is a window"));
            let block = Classified::new(vector, pairs, &views, &mut carry);
            if block.wrong != 0 || block.starts() == 0 {
                break;
            }
            lines += block.line_feeds.count_ones() as usize;
            let started = vector.pairs(&views, block.pieces, pairs.cells);
            blocks.push((started, block.pieces, block.designated, lines));
        }

        let (mut done, mut written) = (0, 0);
        for (started, ..) in &blocks {
            let Some(room) = vector.room(room, written) else { break };
            let Some(length) = vector.write_pairs(started, pairs.cells, room) else { break };
            (done, written) = (done + 1, written + length);
        }

        // The run ends with its last character, and so before any switch that follows it.
        let Some(&(_, pieces, designated, lines)) = blocks[..done].last() else { return run };
        let last = Classified { pieces, designated, ..Classified::default() };
        run += Run { read: (done - 1) * BLOCK + last.end(pairs.scheme, state), written, lines };
        if done < BATCH {
            return run;
        }
        is_in_ascii = pieces.plain == u64::MAX;
    }
}
