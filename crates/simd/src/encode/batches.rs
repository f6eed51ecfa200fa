//! The vector twin for instruction sets with lanes, which put the switches in by a shuffle.

use arrayvec::ArrayVec;

use super::splice::start;
use super::{Codes, Width, look_up};
use crate::lanes::{Lanes, Layout, UNITS_ROOM, Units};
use crate::vector::{self, BATCH, BLOCK, Tail, Vector, before_first, stretches};
use crate::{PairState, Run, Scheme, Switch};

/// What a window is padded with, as it is no part of UTF-8.
const PADDING: u8 = 0xFF;

/// Text is sparse if it has at most one character beyond ASCII in this many bytes.
const SPARSE: usize = 32;

/// Returns `None` if no table of orders has the switches of `codes`.
#[inline(always)]
pub(super) fn encode<L: Lanes>(
    vector: impl Vector,
    isa: L,
    codes: &Codes,
    state: &mut PairState,
    input: &[u8],
    output: &mut [u8],
) -> Option<Run> {
    // Each arm is compiled with its layout known.
    let wide = &mut state.wide;
    Some(match codes.width {
        Width::Single(high) => text(vector, isa, codes, Layout::OneByte(high), wide, input, output),
        Width::Double(Scheme::HighBit) => {
            text(vector, isa, codes, Layout::TwoBytes(0x80), wide, input, output)
        }
        Width::Verbatim => text(vector, isa, codes, Layout::TwoBytes(0), wide, input, output),
        Width::Double(Scheme::Designations { enter, leave }) => {
            if enter.length() != 3 || leave.length() != 3 {
                return None;
            }
            let layout = Layout::Designations([enter.as_three(), leave.as_three()]);
            text(vector, isa, codes, layout, wide, input, output)
        }
        Width::Double(Scheme::Shifts { .. }) => match codes.width.designator() {
            None => text(vector, isa, codes, Layout::Shifts, wide, input, output),
            Some(designator) => designated_lines(isa, codes, designator, state, input, output),
        },
    })
}

#[inline(always)]
fn text<L: Lanes>(
    vector: impl Vector,
    isa: L,
    codes: &Codes,
    layout: Layout,
    wide: &mut bool,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let mut run = Run::default();
    loop {
        if !*wide {
            let (rest, room) = (&input[run.read..], &mut output[run.written..]);
            run += vector::copy_plain(vector, &codes.plain, rest, room);
        }
        let done = batch(isa, codes, layout, wide, &input[run.read..], &mut output[run.written..]);
        run += done;
        if !goes_on(done) {
            return run;
        } else if let Layout::OneByte(high) = layout
            && (done.read - done.written) * SPARSE < done.read
        {
            run += sparse(vector, codes, high, &input[run.read..], &mut output[run.written..]);
        }
    }
}

/// Encodes single bytes for as long as few are beyond ASCII, as in the languages of western Europe.
/// It copies up to each of those, and looks that up alone.
#[inline(always)]
fn sparse(vector: impl Vector, codes: &Codes, high: u8, input: &[u8], output: &mut [u8]) -> Run {
    let (mut run, mut credit) = (Run::default(), BATCH * SPARSE);
    while let Some(bytes) = input[run.read..].first_chunk()
        && let Some(room) = output[run.written..].first_chunk_mut::<BLOCK>()
    {
        let block = vector.load(bytes);
        let others = !vector.within(block, &codes.plain);
        let length = others.trailing_zeros() as usize;
        let lines = (vector.equal(block, b'\n') & before_first(others)).count_ones() as usize;
        *room = *bytes;
        run += Run { read: length, written: length, lines };
        credit = (credit + length).min(BATCH * SPARSE);
        if let Some(place) = room.get_mut(length) {
            let found = look_up(codes.codes, &input[run.read..]).filter(|_| credit >= SPARSE);
            let Some(([code, _], read)) = found else { break };
            *place = code | high;
            run += Run { read, written: 1, lines: 0 };
            credit -= SPARSE;
        }
    }
    run
}

/// Whether a batch can have ended with a block, and not at something that stopped it.
#[inline(always)]
fn goes_on(done: Run) -> bool {
    done.read >= BLOCK && done.read % BLOCK <= 2
}

/// Encodes the characters that start in the next [`BATCH`] blocks.
#[inline(always)]
fn batch<L: Lanes>(
    isa: L,
    codes: &Codes,
    layout: Layout,
    wide: &mut bool,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let byte = |at: usize| input.get(at).copied().unwrap_or(PADDING);
    let (is_trail, is_wide) = (|at| byte(at) & 0xC0 == 0x80, |at| byte(at) >= 0x80);
    let mut run = Run::default();
    if is_trail(0) | (is_trail(1) != (byte(0) >= 0xC0)) || output.len() < UNITS_ROOM {
        return run;
    }
    let switch_length = layout.switches().map_or(0, |[enter, _]| enter.length());
    if let Some(switches) = layout.switches() {
        *start(output) = switches[usize::from(*wide)].padded();
        run.written = switch_length * usize::from(is_wide(0) != *wide);
    }

    let (mut blocks, mut tail) = (ArrayVec::<_, BATCH>::new(), Tail::new());
    for window in vector::windows(tail.pad(input, PADDING)) {
        isa.prefetch(window.as_ptr().wrapping_add(vector::PREFETCH_DISTANCE));
        let (units, wrong) = Units::new(isa, window, &codes.plain, codes.codes, layout);
        blocks.push((units, wrong));
        if wrong != 0 {
            break;
        }
    }

    for (units, wrong) in &blocks {
        let Some(room) = isa.room(output, run.written) else { break };
        // SAFETY: the units were made with this layout.
        let (written, lacking) = unsafe { units.write(isa, layout, room) };
        let line_feeds = isa.equal(units.block, b'\n');
        if wrong | lacking == 0 {
            run += Run { read: BLOCK, written, lines: line_feeds.count_ones() as usize };
            continue;
        }
        let count = |marked: u64| (marked & before_first(wrong | lacking)).count_ones() as usize;
        let (high, leads) = (isa.high(units.block), isa.between(units.block, 0xC2, 0xEF));
        let width = if let Layout::OneByte(_) = layout { 1 } else { 2 };
        let written = count(!high) + width * count(leads) + switch_length * count(high ^ high >> 1);
        run += Run { read: count(u64::MAX), written, lines: count(line_feeds) };
        break;
    }

    let Some(last) = run.read.checked_sub(1) else { return Run::default() };
    if layout.switches().is_some() {
        // A switch is kept only together with the character that needs it.
        *wide = is_wide(last);
        run.written -= switch_length * usize::from(is_wide(run.read) != *wide);
    }
    run.read +=
        usize::from(is_trail(run.read)) + usize::from(is_trail(run.read) & is_trail(last + 2));
    run
}

/// Encodes with SO and SI, and puts `designator` before the first SO of each line.
#[inline(always)]
fn designated_lines<L: Lanes>(
    isa: L,
    codes: &Codes,
    designator: Switch,
    state: &mut PairState,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    // No shift or code is more than 5/3 as long as its UTF-8.
    const PIECE: usize = 2 * BATCH * BLOCK + UNITS_ROOM;
    let (mut run, mut shifted) = (Run::default(), [0; PIECE + 2 * BLOCK]);
    // A line with a designator has at least five other bytes, so designators less than double it.
    while let Some(room) = (output.len() - run.written).checked_sub(2 * BLOCK) {
        let piece = &mut shifted[..PIECE.min(room / 2)];
        let done = batch(isa, codes, Layout::Shifts, &mut state.wide, &input[run.read..], piece);
        for at in (0..done.written).step_by(BLOCK) {
            let bytes: &[u8; 2 * BLOCK] = shifted[at..].first_chunk().expect("two blocks follow");
            let length = BLOCK.min(done.written - at);
            let room = &mut output[run.written..];
            run.written += designate(isa, designator, &mut state.designated, bytes, length, room);
        }
        run += Run { written: 0, ..done };
        if !goes_on(done) {
            break;
        }
    }
    run
}

/// Copies `length` bytes, at most a block, with the designators that they need. Returns how many
/// that makes.
#[inline(always)]
fn designate(
    vector: impl Vector,
    designator: Switch,
    designated: &mut bool,
    bytes: &[u8; 2 * BLOCK],
    length: usize,
    output: &mut [u8],
) -> usize {
    let block = vector.load(bytes.first_chunk().expect("it has two"));
    let shifts = vector.equal(block, Switch::SO.padded()[0]) & u64::MAX >> (BLOCK - length);
    let covered = stretches(shifts, vector.equal(block, b'\n'), *designated);
    let mut firsts = shifts & !(covered << 1 | u64::from(*designated));
    *designated = covered >> (length - 1) & 1 != 0;

    let total = length + firsts.count_ones() as usize * designator.length();
    output[..BLOCK].copy_from_slice(&bytes[..BLOCK]);
    // With no designator left, a turn writes past the end. Two such turns cost less than a branch
    // that is mispredicted.
    let mut added = 0;
    loop {
        for _ in 0..2 {
            let at = (firsts.trailing_zeros() as usize).min(length);
            output[at + added..][..4].copy_from_slice(&designator.padded());
            added += designator.length();
            output[at + added..][..BLOCK].copy_from_slice(&bytes[at..][..BLOCK]);
            firsts &= firsts.wrapping_sub(1);
        }
        if firsts == 0 {
            return total;
        }
    }
}
