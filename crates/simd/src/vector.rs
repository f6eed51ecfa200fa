//! What the kernels ask of an instruction set.
//!
//! Decoders work on *slots*: two bytes of output for each byte of input. A byte of ASCII fills
//! half its slot, a two-byte character spreads its UTF-8 over two slots, and the bytes of an escape
//! sequence leave theirs empty. What is not used holds 0xFF, and one last step squeezes that out.
//! So no branch depends on where the text switches sets.

use crate::{AsciiSet, Cell, Run};

/// Bytes of input that are classified at once, one bit of a `u64` each.
pub(crate) const BLOCK: usize = 64;

/// The slots of one block.
pub(crate) type Slots = [u8; 2 * BLOCK];

/// Room for squeezing one block: its slots, and what a wide store may overrun.
pub(crate) type Room = [u8; 3 * BLOCK];

/// An instruction set. A value of the type proves that the processor has it.
pub(crate) trait Vector: Copy {
    /// One block in registers.
    type Block: Copy;
    /// A single-byte set, prepared for [`look_up`](Self::look_up).
    type Planes: Copy;

    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block;

    fn splat(self, byte: u8) -> Self::Block;

    /// Marks the bytes that equal `byte`.
    fn equal(self, block: Self::Block, byte: u8) -> u64;

    /// Marks the places at which each of `blocks` holds its counterpart in `bytes`.
    #[inline(always)]
    fn all_equal<const N: usize>(self, blocks: [Self::Block; N], bytes: [u8; N]) -> u64 {
        let mut found = u64::MAX;
        for index in 0..N {
            found &= self.equal(blocks[index], bytes[index]);
        }
        found
    }

    /// Marks the bytes from `low` to `high`, a range of at most 127 values.
    fn between(self, block: Self::Block, low: u8, high: u8) -> u64;

    /// Marks the bytes with bit 8 set.
    fn high(self, block: Self::Block) -> u64;

    /// Marks the bytes that are in `set`.
    fn within(self, block: Self::Block, set: &AsciiSet) -> u64;

    /// Replaces the marked bytes with filler.
    fn blank(self, block: Self::Block, marked: u64) -> Self::Block;

    /// Interleaves the first and the second byte of each slot.
    fn spread(self, first: Self::Block, second: Self::Block, slots: &mut Slots);

    /// For each byte of `first`, the index in a 96 × 96 table of the character that it would start.
    /// Bit 8 is ignored, and bytes outside the table give some index inside it.
    fn index(self, first: Self::Block, second: Self::Block, indexes: &mut [u16; BLOCK]);

    /// For each byte of the first block, the code point of the two or three bytes of UTF-8 that it
    /// would start. The other blocks hold the bytes that come next.
    fn scalars(self, bytes: [Self::Block; 3], scalars: &mut [u16; BLOCK]);

    /// Lists the positions of at most 32 marked bytes, counted from `base`.
    fn positions(self, marked: u64, base: u16, list: &mut [u16; 40]);

    /// Copies all but the filler, and returns how much that was. Refuses a special cell.
    fn squeeze(self, slots: &Slots, output: &mut Room) -> Option<usize>;

    /// Copies the marked bytes, and returns how many there are.
    fn compress(self, bytes: &[u8; BLOCK], marked: u64, output: &mut [u8; BLOCK]) -> usize;

    /// Prepares the first and the second byte of each cell.
    fn planes(self, first: &[u8; 128], second: &[u8; 128]) -> Self::Planes;

    /// Replaces the marked bytes of `halves` with the cells of the low seven bits of `block`.
    fn look_up(
        self,
        planes: &Self::Planes,
        block: Self::Block,
        marked: u64,
        halves: &mut [Self::Block; 2],
    );
}

/// Splits a table into the arguments of [`Vector::planes`]. Longer cells than a slot become special.
#[inline(always)]
pub(crate) fn planes<V: Vector>(vector: V, cells: &[Cell; 96]) -> V::Planes {
    let (mut first, mut second) = ([crate::SPECIAL; 128], [crate::FILLER; 128]);
    for (place, cell) in cells.iter().enumerate() {
        let cell = u32::from_le_bytes(*cell);
        let fits = cell >> 16 == 0xFFFF;
        first[0x20 + place] = if fits { cell as u8 } else { crate::SPECIAL };
        second[0x20 + place] = (cell >> 8) as u8;
    }
    vector.planes(&first, &second)
}

/// Copies whole blocks for as long as all their bytes are in `plain`.
#[inline(always)]
pub(crate) fn copy_plain(
    vector: impl Vector,
    plain: &AsciiSet,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let mut run = Run::default();
    for (bytes, room) in input.as_chunks().0.iter().zip(output.as_chunks_mut::<BLOCK>().0) {
        let block = vector.load(bytes);
        if vector.within(block, plain) != u64::MAX {
            break;
        }
        *room = *bytes;
        run.read += BLOCK;
        run.lines += vector.equal(block, b'\n').count_ones() as usize;
    }
    run.written = run.read;
    run
}

/// The block that starts `skip` bytes into `window`.
#[inline(always)]
pub(crate) fn shifted<V: Vector, const N: usize>(
    vector: V,
    window: &[u8; N],
    skip: usize,
) -> V::Block {
    vector.load(window[skip..].first_chunk().expect("the window holds its look-ahead"))
}

/// Marks each position from a bit of `starts` up to, but not including, the next bit of `ends`.
/// `open` says that such a stretch reaches in from the block before. No bit may be in both.
#[inline(always)]
pub(crate) fn stretches(starts: u64, ends: u64, open: bool) -> u64 {
    // A carry that enters a run of ones ripples to its end, and flips the run on the way.
    let (sum, _) = (!ends).overflowing_add(starts);
    (sum.wrapping_add(open.into()) ^ !ends | starts) & !ends
}
