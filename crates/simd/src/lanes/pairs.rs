//! Decoding two-byte characters. The text of a unit fits a lane, so one order writes it all.
//!
//! In either kind of code a couple can hold only four things, so a pattern is one byte of a mask.

use super::orders::SECOND;
use super::register::{Lanes, Register};
use crate::Cell;
use crate::vector::{BLOCK, EVEN, Pieces, load_alone};

/// How to write a unit.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
struct Recipe {
    /// Where each byte of the text comes from: the four cells, or else the input.
    order: [u8; 16],
    length: usize,
}

/// What a couple writes, in this order: its even byte, its odd byte, and its cell.
type Kind = [bool; 3];

/// A digit tells which bytes are plain. Each of the others belongs to a character.
static EIGHT_BIT: [Recipe; 256] =
    recipes([[false, false, true], [true, false, true], [false, true, false], [true, true, false]]);

/// A switch parts plain bytes from characters, so no couple has both. A digit counts the plain
/// bytes, or is 3 for a lead. A plain byte that is alone has been moved to the even place.
static SEVEN_BIT: [Recipe; 256] =
    recipes([[false; 3], [true, false, false], [true, true, false], [false, false, true]]);

const fn recipes(kinds: [Kind; 4]) -> [Recipe; 256] {
    let mut recipes = [Recipe { order: [SECOND; 16], length: 0 }; 256];
    let mut pattern = 0;
    while pattern < 256 {
        let (Recipe { order, length }, mut slot) = (&mut recipes[pattern], 0);
        // Each couple has five slots: its own two bytes and three of its cell.
        while slot < 20 {
            let (couple, place) = (slot / 5, slot % 5);
            let [even, odd, cell] = kinds[(pattern >> (2 * couple)) & 3];
            if [even, odd, cell, cell, cell][place as usize] {
                order[*length] =
                    if place < 2 { SECOND + 2 * couple + place } else { 4 * couple + place - 2 };
                *length += 1;
            }
            slot += 1;
        }
        pattern += 1;
    }
    recipes
}

/// A block, with what each couple and each unit must look up.
pub(crate) struct Indexed<L: Lanes> {
    own: [L::Register; 2],
    /// For each couple, its place among the cells.
    indexes: [[u16; 16]; 2],
    /// For each unit, the offset of its recipe.
    offsets: [u16; 8],
    recipes: &'static [Recipe; 256],
    length: usize,
}

impl<L: Lanes> Indexed<L> {
    /// `next` starts one byte after `block`.
    #[inline(always)]
    pub fn new(isa: L, block: [L::Register; 2], next: [L::Register; 2], pieces: Pieces) -> Self {
        let Pieces { plain, leads, is_eight_bit } = pieces;
        let moved = if is_eight_bit { leads } else { leads | plain & !(plain << 1) };
        let moved = isa.unmask((moved >> 1 & EVEN) * 3);
        let (mut codes, mut indexes) = (block, [[0; 16]; 2]);
        for side in 0..2 {
            codes[side] = moved[side].select(next[side], block[side]);
            let places = match is_eight_bit {
                true => codes[side].saturating_sub(isa.fill(0xA0)),
                false => codes[side].saturating_sub(isa.fill(0x20)).min(isa.fill(95)),
            };
            indexes[side] = places.weigh16(96).couples();
        }
        let (own, patterns, recipes) = if is_eight_bit {
            // What follows a cut counts as plain, so that its cells are not examined.
            (block, !(leads | leads << 1) & (plain | !1), &EIGHT_BIT)
        } else {
            let counts = plain - (plain >> 1 & EVEN);
            (codes, counts | (((leads | leads >> 1) & EVEN) * 3), &SEVEN_BIT)
        };
        let length = (plain.count_ones() + 3 * leads.count_ones()) as usize;
        let offsets = isa.fill64(patterns).zip(isa.fill(0))[0].shift_left16::<5>().couples();
        let offsets = *offsets.first_chunk().expect("it has two lanes");
        Self { own, indexes, offsets, recipes, length }
    }

    /// Writes the first three bytes of each cell. Returns the length, and whether all those cells
    /// are characters of three bytes.
    #[inline(always)]
    pub fn write(
        &self,
        isa: L,
        cells: &[Cell; 96 * 96],
        output: &mut [u8; 2 * BLOCK],
    ) -> (usize, bool) {
        let (mut end, mut greatest) = (output.as_mut_ptr(), isa.fill(0));
        for side in 0..2 {
            let cell = |couple: usize| {
                let index = usize::from(load_alone(&self.indexes[side][couple]));
                // SAFETY: `new` made each index from a row and a column that are under 96.
                u32::from_le_bytes(*unsafe { cells.get_unchecked(index) })
            };
            let unit_cells = |at: usize| [cell(at), cell(at + 1), cell(at + 2), cell(at + 3)];
            let recipe = |unit: usize| {
                let offset = usize::from(load_alone(&self.offsets[4 * side + unit]));
                // SAFETY: `new` made each offset from a byte, times the size of a recipe.
                unsafe { &*self.recipes.as_ptr().byte_add(offset) }
            };
            let recipes = [recipe(0), recipe(1), recipe(2), recipe(3)];

            // The first unit of each lane, and then the second.
            let mut texts = [[[0; 16]; 2]; 2];
            for half in 0..2 {
                let order = isa.read_lanes([&recipes[half].order, &recipes[half + 2].order]);
                let found =
                    isa.join32([unit_cells(4 * half), unit_cells(4 * half + 8)]).shuffle(order);
                let own = self.own[side].shuffle(order ^ isa.fill(SECOND + 8 * half as u8));
                (texts[half], greatest) = ((found | own).lanes(), greatest.max(found));
            }
            for unit in 0..4 {
                // SAFETY: each of the eight units adds at most the 16 bytes that are stored.
                unsafe {
                    end.cast::<[u8; 16]>().write(texts[unit % 2][unit / 2]);
                    end = end.add(recipes[unit].length);
                }
            }
        }
        // Filler, the mark of a special cell and the first of four bytes are all from 0xF0 up.
        (self.length, !greatest.saturating_sub(isa.fill(0x70)).has_high())
    }
}
