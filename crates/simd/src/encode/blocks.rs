//! The vector twin: write each character's code over the start of its UTF-8, drop the rest, and put
//! the switches in.

use super::{Codes, Width};
use crate::vector::{self, BLOCK, Prefix, Vector, before_first};
use crate::{PairState, Run, Scheme, Switch};

/// Room for a block with a switch between any two characters, and for what a wide store overruns.
pub(super) type Room = [u8; 8 * BLOCK];

/// The start of a block that holds only plain bytes and characters of two or three bytes.
pub(super) struct Coded<V: Vector> {
    /// The block, with the code of each of those characters over its first two bytes.
    pub bytes: V::Block,
    pub prefix: Prefix,
    pub plain: u64,
    /// The first byte of each character that is not plain.
    pub leads: u64,
    pub line_feeds: u64,
    /// The last byte of each character.
    ends: u64,
}

impl<V: Vector> Coded<V> {
    #[inline(always)]
    pub fn new(vector: V, codes: &Codes, block: V::Block, plain: u64) -> Self {
        let (trails, triples) =
            (vector.between(block, 0x80, 0xBF), vector.between(block, 0xE0, 0xEF));
        let leads = vector.between(block, 0xC2, 0xEF);
        let overlong = vector.equal(block, 0xE0) & vector.between(block, 0x80, 0x9F) >> 1;
        let wrong = (leads << 1 | triples << 2) ^ trails | overlong | !(leads | trails | plain);
        let ends = !(leads | triples << 1);
        let prefix = Prefix::new(ends, wrong);
        let (leads, triples) = (leads & prefix.mask, triples & prefix.mask);
        let bytes = vector.codes(block, leads, triples, codes.codes);
        Self {
            bytes,
            prefix,
            plain: plain & prefix.mask,
            leads,
            line_feeds: vector.equal(block, b'\n'),
            ends,
        }
    }

    /// Gives up the characters from the first that is marked.
    #[inline(always)]
    pub fn cut(&mut self, marked: u64) {
        self.prefix = Prefix::new(self.ends, marked);
        self.plain &= self.prefix.mask;
        self.leads &= self.prefix.mask;
    }

    #[inline(always)]
    pub fn run(&self, written: usize) -> Run {
        Run { read: self.prefix.length, written, lines: self.prefix.count(self.line_feeds) }
    }
}

#[inline(always)]
pub(super) fn encode(
    vector: impl Vector,
    codes: &Codes,
    width: Width,
    state: &mut PairState,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let (switches, designator) = (width.switches(), width.designator());
    let (mut run, mut now) = (Run::default(), *state);
    let mut staged = [0; 2 * BLOCK];
    while let Some(room) = output[run.written..].first_chunk_mut::<{ size_of::<Room>() }>() {
        let block = vector.load_start(&input[run.read..], 0xFF);
        let plain = vector.within(block, &codes.plain);
        if plain == u64::MAX && !now.wide {
            let (input, output) = (&input[run.read..], &mut output[run.written..]);
            let copied = vector::copy_plain(vector, &codes.plain, input, output);
            now.designated &= designator.is_none() || copied.lines == 0;
            run += copied;
            continue;
        }
        let mut coded = Coded::new(vector, codes, block, plain);
        let lacking = vector.equal(coded.bytes, 0) & coded.leads;
        if lacking != 0 {
            vector::rare();
            coded.cut(lacking);
        }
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
        let written = match switches {
            None => vector.compress(bytes, kept, start(room)),
            Some(switches) => {
                vector.compress(bytes, kept, start(&mut staged));
                interleave(&staged, kept, &coded, switches, designator, &mut now, room)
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

#[inline(always)]
pub(super) fn start<const N: usize>(room: &mut [u8; N]) -> &mut [u8; BLOCK] {
    room.first_chunk_mut().expect("room for a block")
}

/// Copies `bytes`, which are what was `kept` of a block, with a switch wherever the width changes.
#[inline(always)]
fn interleave(
    bytes: &[u8; 2 * BLOCK],
    kept: u64,
    coded: &Coded<impl Vector>,
    [enter, leave]: [Switch; 2],
    designator: Option<Switch>,
    state: &mut PairState,
    room: &mut Room,
) -> usize {
    let wide = !coded.plain;
    let mut changes = (wide ^ (wide << 1 | u64::from(state.wide))) & coded.prefix.mask;
    let (mut next, mut other) = if state.wide { (leave, enter) } else { (enter, leave) };
    let (mut from, mut written, mut line_feeds) = (0, 0, coded.line_feeds & coded.prefix.mask);
    loop {
        let before = before_first(changes);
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
