//! Writing slots. The text of eight fits a lane, so one order, chosen by their lengths, writes it all.

use super::orders::Orders;
use super::register::{Lanes, Register};
use crate::FILLER;
use crate::vector::{BLOCK, load_alone};

/// The length of each of eight slots is a digit.
const PATTERNS: usize = 3_usize.pow(8);

/// For each pattern, where each byte of its text is among the slots.
static ORDERS: Orders<16, PATTERNS> = {
    let mut orders = [[0; 16]; PATTERNS];
    let mut pattern = 0;
    while pattern < PATTERNS {
        let (mut digits, mut slot, mut length) = (pattern, 0, 0);
        while slot < 8 {
            (orders[pattern][length], orders[pattern][length + 1]) = (2 * slot, 2 * slot + 1);
            (length, digits, slot) = (length + digits % 3, digits / 3, slot + 1);
        }
        pattern += 1;
    }
    Orders(orders)
};

/// The slots of a block, with how each unit is to be written.
pub(crate) struct Measured<L: Lanes> {
    halves: [[L::Register; 2]; 2],
    /// For each unit, the offset of its order.
    offsets: [u32; 8],
    lengths: [[u64; 4]; 2],
}

impl<L: Lanes> Measured<L> {
    #[inline(always)]
    pub fn new(isa: L, halves @ [firsts, seconds]: [[L::Register; 2]; 2]) -> Self {
        let (mut digits, filler) = (firsts, isa.fill(FILLER));
        for side in 0..2 {
            let missing = firsts[side].equal(filler).add(seconds[side].equal(filler));
            digits[side] = missing.add(isa.fill(2));
        }
        Self {
            halves,
            offsets: Register::patterns(digits, [1, 3, 9, 27], 81, 16),
            lengths: [digits[0].unit_sums(), digits[1].unit_sums()],
        }
    }

    #[inline(always)]
    pub fn write(&self, isa: L, output: &mut [u8; 2 * BLOCK]) -> usize {
        let ([firsts, seconds], mut length) = (&self.halves, 0);
        for side in 0..2 {
            // SAFETY: `new` made each offset from eight digits that are under 3.
            let order =
                |unit: usize| unsafe { ORDERS.at(load_alone(&self.offsets[4 * side + unit])) };
            let [even, odd] = firsts[side].zip(seconds[side]);
            let [first, third] = even.shuffle(isa.read_lanes([order(0), order(2)])).lanes();
            let [second, fourth] = odd.shuffle(isa.read_lanes([order(1), order(3)])).lanes();
            for (text, own) in [first, second, third, fourth].into_iter().zip(&self.lengths[side]) {
                // SAFETY: each of the eight units adds at most the 16 bytes that are stored.
                unsafe { output.as_mut_ptr().add(length).cast::<[u8; 16]>().write(text) };
                length += load_alone(own) as usize;
            }
        }
        length
    }
}
