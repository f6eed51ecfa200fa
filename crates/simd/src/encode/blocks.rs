//! The vector twin: write each character's code over the start of its UTF-8, drop the rest, and put
//! the switches in.

use super::coded::Coded;
use super::splice::{Room, Splice, start};
use super::{Codes, Width};
use crate::vector::{self, BLOCK, Vector, before_first};
use crate::{FILLER, PairState, Run, Scheme, Switch};

#[inline(always)]
pub(super) fn encode<V: Vector>(
    vector: V,
    codes: &Codes,
    width: Width,
    state: &mut PairState,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let (mut run, mut now) = (Run::default(), *state);
    let mut scratch = [0; 2 * BLOCK];
    while let Some(room) = output[run.written..].first_chunk_mut::<{ size_of::<Room>() }>() {
        let block = vector.load_start(&input[run.read..], Coded::<V>::PADDING);
        let plain = vector.within(block, &codes.plain);
        if plain == u64::MAX && !now.wide {
            let (input, output) = (&input[run.read..], &mut output[run.written..]);
            let copied = vector::copy_plain(vector, &codes.plain, input, output);
            now.designated &= width.designator().is_none() || copied.lines == 0;
            run += copied;
            continue;
        }
        let coded = Coded::new(vector, codes.codes, block, plain);
        if coded.prefix.length == 0 {
            break;
        }
        let (own, high) = match width {
            Width::Single(high) => (coded.leads, high),
            Width::Double(scheme) => {
                (coded.leads | coded.leads << 1, u8::from(scheme == Scheme::HighBit) << 7)
            }
        };
        let (bytes, kept) = (vector.set(coded.bytes, own, high), coded.plain | own);
        let wide = !coded.plain;
        let changes = (wide ^ (wide << 1 | u64::from(now.wide))) & coded.prefix.mask;
        let written = match (width.switches(), width.designator()) {
            (None, _) => vector.compress(bytes, kept, start(room)),
            // Korean shifts at every word, so each byte gets a slot with room for a shift before it.
            (Some([Switch::SO, Switch::SI]), None) => {
                let shifts = vector.set(vector.splat(Switch::SO.padded()[0]), coded.plain, 1);
                let halves =
                    [vector.set(shifts, !changes, FILLER), vector.set(bytes, !kept, FILLER)];
                now.wide = coded.prefix.ends_in(wide);
                vector.squeeze(vector.spread(halves), start(room))
            }
            (Some(switches), designator) => {
                let splice = Splice::new(vector, bytes, kept, &mut scratch, room);
                let line_feeds = coded.line_feeds & coded.prefix.mask;
                switch_at(changes, splice, switches, designator, line_feeds, &mut now)
            }
        };
        run += coded.run(written);
        if !coded.prefix.goes_on() {
            break;
        }
    }
    *state = now;
    run
}

/// Writes a block with a switch at each of `changes`, and returns its length.
#[inline(always)]
fn switch_at(
    mut changes: u64,
    mut splice: Splice,
    [enter, leave]: [Switch; 2],
    designator: Option<Switch>,
    mut line_feeds: u64,
    state: &mut PairState,
) -> usize {
    loop {
        splice.copy_before(changes);
        if designator.is_some() {
            state.designated &= line_feeds & before_first(changes) == 0;
            line_feeds &= !before_first(changes);
        }
        if changes == 0 {
            return splice.written();
        }
        if let Some(designator) = designator {
            splice.put(designator, !state.wide & !state.designated);
            state.designated |= !state.wide;
        }
        splice.put(core::hint::select_unpredictable(state.wide, leave, enter), true);
        state.wide ^= true;
        changes &= changes - 1;
    }
}
