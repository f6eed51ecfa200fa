//! What the kernels ask of an instruction set.
//!
//! A kernel classifies a *block* of input as bit masks, and converts the start of it that the masks
//! prove. A fault or the end of the input only makes that start shorter.
//!
//! Single-byte sets are decoded into *slots*: two bytes of output for each byte of input. What a
//! character does not use holds 0xFF, as do the slots of a shift, and one last step squeezes that
//! out. So no branch depends on where the text switches sets.
//!
//! Writing a block takes two calls, and other blocks are classified between them. One block is a
//! longer chain of instructions than a processor looks ahead, so this is what keeps it busy.

use crate::{AsciiSet, Cell, Run, Switch};

/// Bytes of input that are classified at once, one bit of a `u64` each.
pub(crate) const BLOCK: usize = 64;

/// Blocks that are classified before any of them is written.
pub(crate) const BATCH: usize = 16;

/// How far ahead of the bytes in use the cache is filled.
pub(crate) const PREFETCH_DISTANCE: usize = BATCH * BLOCK;

/// A block, and the rest of a character or a switch that starts at its end.
pub(crate) type Window = [u8; BLOCK + 3];

/// A block, and those that start one, two and three bytes after it.
pub(crate) type Views<V> = [<V as Vector>::Block; 4];

/// The characters of a block of ASCII and a two-byte set.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pieces {
    /// The bytes that stand for themselves.
    pub plain: u64,
    /// The first byte of each two-byte character.
    pub leads: u64,
    /// Whether those are in GR. Otherwise they are in GL, and switches lie between them and the
    /// plain bytes.
    pub is_eight_bit: bool,
}

/// The even positions of a block.
pub(crate) const EVEN: u64 = 0x5555_5555_5555_5555;

/// An instruction set. A value of the type proves that the processor has it.
pub(crate) trait Vector: Copy {
    /// One block in registers.
    type Block: Copy;
    /// Slots on their way from [`slots`](Self::slots) to the output.
    type Slots;
    /// Two-byte characters on their way from [`pairs`](Self::pairs) to the output.
    type Pairs;
    /// A single-byte set, prepared for [`look_up`](Self::look_up).
    type Planes: Copy;

    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block;

    #[inline(always)]
    fn load_views(self, window: &Window) -> Views<Self> {
        let from = |offset: usize| window[offset..].first_chunk().expect("a block follows");
        [self.load(from(0)), self.load(from(1)), self.load(from(2)), self.load(from(3))]
    }

    /// Moves each byte back by one. The last is of no use.
    fn next(self, block: Self::Block) -> Self::Block;

    /// The views of `block` alone. What lies beyond it is of no use.
    #[inline(always)]
    fn views(self, block: Self::Block) -> Views<Self> {
        let second = self.next(block);
        let third = self.next(second);
        [block, second, third, self.next(third)]
    }

    /// Loads less than a block, followed by `padding`.
    fn load_short(self, bytes: &[u8], padding: u8) -> Self::Block;

    /// Loads the start of `input`. The `padding` must be a byte that the kernel stops at.
    #[inline(always)]
    fn load_start(self, input: &[u8], padding: u8) -> Self::Block {
        self.prefetch(input.as_ptr().wrapping_add(PREFETCH_DISTANCE));
        match input.first_chunk() {
            Some(bytes) => self.load(bytes),
            None => self.load_short(input, padding),
        }
    }

    /// Asks for `byte` to be brought into the cache, if it exists.
    fn prefetch(self, byte: *const u8);

    /// The `N` bytes of `output` from `start` on, if it has them. Those further on are fetched.
    #[inline(always)]
    fn room<const N: usize>(self, output: &mut [u8], start: usize) -> Option<&mut [u8; N]> {
        let room = output[start..].first_chunk_mut()?;
        self.prefetch(room.as_ptr().wrapping_add(PREFETCH_DISTANCE));
        Some(room)
    }

    fn splat(self, byte: u8) -> Self::Block;

    /// Marks the bytes that equal `byte`.
    fn equal(self, block: Self::Block, byte: u8) -> u64;

    /// Marks the bytes from `low` to `high`, a range of at most 127 values.
    fn between(self, block: Self::Block, low: u8, high: u8) -> u64;

    /// Marks the bytes with bit 8 set.
    fn high(self, block: Self::Block) -> u64;

    /// Marks the bytes that are in `set`.
    fn within(self, block: Self::Block, set: &AsciiSet) -> u64;

    /// Marks where `switch` starts.
    fn find(self, views: &Views<Self>, switch: Switch) -> u64;

    /// Sets the `bits` of the marked bytes.
    fn set(self, block: Self::Block, marked: u64, bits: u8) -> Self::Block;

    /// Takes the marked bytes from `others`.
    fn replace(self, block: Self::Block, marked: u64, others: Self::Block) -> Self::Block;

    /// Copies the marked bytes, and returns how many there are.
    fn compress(self, block: Self::Block, marked: u64, output: &mut [u8; BLOCK]) -> usize;

    /// Starts to write slots, given as their first and their second bytes. Where the first is
    /// filler, the second must be too.
    fn slots(self, halves: [Self::Block; 2]) -> Self::Slots;

    /// Writes all but their filler, and returns how much that was.
    fn write_slots(self, slots: &Self::Slots, output: &mut [u8; 2 * BLOCK]) -> usize;

    /// Starts to decode `pieces`. A byte that is out of range picks a cell of the table's border.
    fn pairs(self, views: &Views<Self>, pieces: Pieces, cells: &[Cell; 96 * 96]) -> Self::Pairs;

    /// Writes their text and returns its length. It refuses special cells and those of four bytes.
    fn write_pairs(
        self,
        pairs: &Self::Pairs,
        cells: &[Cell; 96 * 96],
        output: &mut [u8; 2 * BLOCK],
    ) -> Option<usize>;

    /// Writes the code of each character of UTF-8 over its first two bytes. The characters start at
    /// `leads`, and those at `triples` have three bytes. One that `codes` does not reach gets zero.
    fn codes(self, block: Self::Block, leads: u64, triples: u64, codes: &[[u8; 2]]) -> Self::Block;

    /// Prepares the first and the second byte of each cell. Longer cells become special.
    fn planes(self, cells: &[Cell; 96]) -> Self::Planes;

    /// Replaces the marked bytes of `halves` with the cells of the low seven bits of `block`.
    fn look_up(
        self,
        planes: &Self::Planes,
        block: Self::Block,
        marked: u64,
        halves: &mut [Self::Block; 2],
    );
}

/// The first [`BATCH`] windows of `text`, a block apart.
#[inline(always)]
pub(crate) fn windows(text: &[u8]) -> impl Iterator<Item = &Window> {
    (0..BATCH).map_while(|index| text.get(index * BLOCK..)?.first_chunk())
}

/// Room for input that is shorter than a window, with padding up to the end of a second one.
pub(crate) struct Tail(Option<[u8; BLOCK + size_of::<Window>()]>);

impl Tail {
    #[inline(always)]
    pub fn new() -> Self {
        Self(None)
    }

    /// `input` if it fills a window, and otherwise a copy. The kernel must stop at `padding`.
    #[inline(always)]
    pub fn pad<'a>(&'a mut self, input: &'a [u8], padding: u8) -> &'a [u8] {
        if input.len() >= size_of::<Window>() {
            return input;
        }
        let padded = self.0.insert([padding; _]);
        padded[..input.len()].copy_from_slice(input);
        padded
    }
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

/// The start of a block that a kernel has proved.
#[derive(Clone, Copy)]
pub(crate) struct Prefix {
    pub length: usize,
    pub mask: u64,
}

impl Prefix {
    /// Up to and including the last of `ends` that comes before the first of `wrong`.
    #[inline(always)]
    pub fn new(ends: u64, wrong: u64) -> Self {
        let rest = (ends & before_first(wrong)).leading_zeros();
        Self { length: BLOCK - rest as usize, mask: u64::MAX.unbounded_shr(rest) }
    }

    /// Whether the end of the block can be all that stopped it, in a switch or a character.
    #[inline(always)]
    pub fn goes_on(self) -> bool {
        self.length >= BLOCK - 8
    }

    /// Whether its last byte is marked.
    #[inline(always)]
    pub fn ends_in(self, marked: u64) -> bool {
        marked >> (self.length.wrapping_sub(1) % BLOCK) & 1 != 0
    }

    /// How many of its bytes are marked.
    #[inline(always)]
    pub fn count(self, marked: u64) -> usize {
        (marked & self.mask).count_ones() as usize
    }
}

/// Marks the positions before the first that is marked, which are all if none is.
#[inline(always)]
pub(crate) fn before_first(marked: u64) -> u64 {
    marked.wrapping_sub(1) & !marked
}

/// Marks each position from a bit of `starts` up to, but not including, the next bit of `ends`.
/// `open` says that such a stretch reaches in from the block before. No bit may be in both.
#[inline(always)]
pub(crate) fn stretches(starts: u64, ends: u64, open: bool) -> u64 {
    // A carry that enters a run of ones ripples to its end, and flips the run on the way.
    let (sum, _) = (!ends).overflowing_add(starts);
    (sum.wrapping_add(open.into()) ^ !ends | starts) & !ends
}

/// Reads `place` by a load of its own. LLVM would extract it from a wider value, in more instructions.
#[inline(always)]
pub(crate) fn load_alone<T: Copy>(place: &T) -> T {
    // SAFETY: it is a reference.
    unsafe { core::ptr::read_volatile(place) }
}
