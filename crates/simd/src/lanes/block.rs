//! A block as two registers.

use super::codes::{CodeTable, code_points};
use super::pairs::Indexed;
use super::register::{Lanes, Register};
use super::slots::Measured;
use crate::vector::{BLOCK, EVEN, Pieces, Vector, Views};
use crate::{AsciiSet, Cell, FILLER, SPECIAL, Switch};

/// For each byte, the positions of its set bits, lowest first; and the same plus eight.
static SET_BITS: [[[u8; 8]; 256]; 2] = {
    let mut table = [[[0; 8]; 256]; 2];
    let mut mask = 0;
    while mask < 256 {
        let (mut rest, mut count) = (mask, 0);
        while rest != 0 {
            table[0][mask][count] = usize::trailing_zeros(rest) as u8;
            table[1][mask][count] = table[0][mask][count] + 8;
            rest &= rest - 1;
            count += 1;
        }
        mask += 1;
    }
    table
};

/// The 16 bytes from `n` are the order that moves a lane back by `n`, for `n` up to 48.
static MOVES: [u8; BLOCK] = {
    let (mut table, mut place) = ([0x80; BLOCK], 0);
    while place < 16 {
        table[place] = place as u8;
        place += 1;
    }
    table
};

#[inline(always)]
fn lane_at(bytes: &[u8], start: usize) -> &[u8; 16] {
    bytes[start..].first_chunk().expect("a lane follows")
}

impl<L: Lanes> Vector for L {
    type Block = [L::Register; 2];
    type Slots = Measured<L>;
    type Pairs = Indexed<L>;
    type Planes = L::Table;

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        let halves = bytes.as_chunks().0;
        [self.read(&halves[0]), self.read(&halves[1])]
    }

    #[inline(always)]
    fn load_short(self, bytes: &[u8], padding: u8) -> Self::Block {
        let Some(last) = bytes.len().checked_sub(16) else {
            let mut padded = [padding; BLOCK];
            padded[..bytes.len()].copy_from_slice(bytes);
            return self.load(&padded);
        };
        // A load from bytes just stored would stall. So a lane that reaches past the end is loaded
        // from further back, and moved.
        let mut block = self.splat(padding);
        for (side, half) in block.iter_mut().enumerate() {
            let starts = [32 * side, 32 * side + 16];
            let lanes = self.read_lanes(starts.map(|start| lane_at(bytes, start.min(last))));
            let order =
                self.read_lanes(starts.map(|start| lane_at(&MOVES, start.saturating_sub(last))));
            *half = self.fill(0).greater(order).select(*half, lanes.shuffle(order));
        }
        block
    }

    #[inline(always)]
    fn next(self, block: Self::Block) -> Self::Block {
        Register::next(block)
    }

    #[inline(always)]
    fn prefetch(self, byte: *const u8) {
        self.touch(byte);
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Block {
        [self.fill(byte); 2]
    }

    #[inline(always)]
    fn equal(self, [low, high]: Self::Block, byte: u8) -> u64 {
        Register::mask([low.equal(self.fill(byte)), high.equal(self.fill(byte))])
    }

    #[inline(always)]
    fn between(self, block: Self::Block, low: u8, high: u8) -> u64 {
        Register::mask([block[0].between(low, high), block[1].between(low, high)])
    }

    #[inline(always)]
    fn high(self, [low, high]: Self::Block) -> u64 {
        Register::mask([self.fill(0).greater(low), self.fill(0).greater(high)])
    }

    #[inline(always)]
    fn within(self, [low, high]: Self::Block, set: &AsciiSet) -> u64 {
        let rows = self.read_lanes([&set.rows(); 2]);
        Register::mask([low.within(rows), high.within(rows)])
    }

    #[inline(always)]
    fn find(self, views: &Views<Self>, switch: Switch) -> u64 {
        let mut found = self.splat(0xFF);
        for (offset, byte) in switch.padded().into_iter().enumerate() {
            if offset < switch.length() {
                let ([low, high], byte) = (views[offset], self.fill(byte));
                found = [found[0] & low.equal(byte), found[1] & high.equal(byte)];
            }
        }
        Register::mask(found)
    }

    #[inline(always)]
    fn set(self, [low, high]: Self::Block, marked: u64, bits: u8) -> Self::Block {
        let marked = self.unmask(marked);
        [low | marked[0] & self.fill(bits), high | marked[1] & self.fill(bits)]
    }

    #[inline(always)]
    fn replace(self, block: Self::Block, marked: u64, others: Self::Block) -> Self::Block {
        let marked = self.unmask(marked);
        [marked[0].select(others[0], block[0]), marked[1].select(others[1], block[1])]
    }

    #[inline(always)]
    fn compress(self, block: Self::Block, marked: u64, output: &mut [u8; BLOCK]) -> usize {
        let mut length = 0;
        for (side, half) in block.into_iter().enumerate() {
            let bits = |unit: usize| usize::from((marked >> (32 * side + 8 * unit)) as u8);
            let order = [0, 1, 2, 3].map(|unit| SET_BITS[unit % 2][bits(unit)]);
            let order = self.read(order.as_flattened().first_chunk().expect("it has four units"));
            for (unit, text) in half.shuffle(order).bytes().as_chunks::<8>().0.iter().enumerate() {
                output[length..][..8].copy_from_slice(text);
                length += bits(unit).count_ones() as usize;
            }
        }
        length
    }

    #[inline(always)]
    fn slots(self, halves: [Self::Block; 2]) -> Self::Slots {
        Measured::new(self, halves)
    }

    #[inline(always)]
    fn write_slots(self, slots: &Self::Slots, output: &mut [u8; 2 * BLOCK]) -> usize {
        slots.write(self, output)
    }

    #[inline(always)]
    fn pairs(self, views: &Views<Self>, pieces: Pieces, _: &[Cell; 96 * 96]) -> Self::Pairs {
        Indexed::new(self, views[0], views[1], pieces)
    }

    #[inline(always)]
    fn write_pairs(
        self,
        pairs: &Self::Pairs,
        cells: &[Cell; 96 * 96],
        output: &mut [u8; 2 * BLOCK],
    ) -> Option<usize> {
        let (length, all_have_three_bytes) = pairs.write(self, cells, output);
        if all_have_three_bytes {
            return Some(length);
        }
        // Shorter cells, such as those of Greek and Cyrillic, have left their filler in the text.
        let (texts, mut kept) = (*output, 0);
        for text in texts[..length].chunks(BLOCK) {
            let text = self.load_start(text, FILLER);
            if self.between(text, 0xF0, SPECIAL) != 0 {
                return None;
            }
            let room = output[kept..].first_chunk_mut().expect("a block is left");
            kept += self.compress(text, !self.equal(text, FILLER), room);
        }
        Some(kept)
    }

    #[inline(always)]
    fn codes(self, block: Self::Block, leads: u64, _: u64, codes: &[[u8; 2]]) -> Self::Block {
        let (codes, seconds) = (CodeTable::new(codes), Register::next(block));
        let (firsts, thirds, mut found) = (self.unmask(leads), Register::next(seconds), block);
        for side in 0..2 {
            let scalars =
                code_points(self, [block[side], seconds[side], thirds[side]], firsts[side]);
            let (indexes, inside) = codes.clamp(self, scalars);
            // SAFETY: the indexes have just been clamped.
            found[side] = unsafe { codes.get(self, &indexes) } & inside;
        }
        // The code of a character that starts at an odd byte moves on by one.
        let odd = leads & !EVEN;
        let found = self.replace(found, odd | odd << 1, Register::previous(found));
        self.replace(block, leads | leads << 1, found)
    }

    #[inline(always)]
    fn planes(self, cells: &[Cell; 96]) -> Self::Planes {
        self.table(cells)
    }

    #[inline(always)]
    fn look_up(
        self,
        planes: &Self::Planes,
        block: Self::Block,
        marked: u64,
        halves: &mut [Self::Block; 2],
    ) {
        for (side, marked) in self.unmask(marked).into_iter().enumerate() {
            let places = (block[side] & self.fill(0x7F)).add(self.fill(0x20_u8.wrapping_neg()));
            let [first, second] = self.translate(planes, places);
            halves[0][side] = marked.select(first, halves[0][side]);
            halves[1][side] = marked.select(second, halves[1][side]);
        }
    }
}
