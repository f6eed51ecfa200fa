//! The loops that convert text in which ASCII stands for itself.
//!
//! Real text changes between ASCII and other characters every few bytes, and a branch on that
//! would often be mispredicted. So each loop finds the other characters of a 64-byte block as a
//! bit mask, and copies the ASCII before each of them blindly. Where they are most of a block, it
//! works out a table index at every byte, side by side, and takes those at which characters start.

use std::ops::Range;

pub(super) const BLOCK: usize = 64;

/// A block, and enough after it for a blind copy from its last byte.
pub(super) type Window = [u8; 2 * BLOCK];

/// Room for the output of a block, and for a blind copy at any offset below 512.
pub(super) type Room = [u8; 512 + BLOCK];

/// The bytes of a character, and how many of them count.
pub(super) type Code = ([u8; 4], usize);

const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

#[inline(always)]
fn words(window: &Window) -> impl Iterator<Item = u64> {
    window[..BLOCK].as_chunks().0.iter().map(|&word| u64::from_le_bytes(word))
}

/// Bit `i` is the high bit of byte `i` of the block, once `test` has been applied to its word.
#[inline(always)]
pub(super) fn mask(window: &Window, test: impl Fn(u64) -> u64) -> u64 {
    let bits = words(window).map(|word| (test(word) & HIGH_BITS).wrapping_mul(0x2_0408_1020_4081));
    bits.fold(0, |mask, bits| mask >> 8 | bits & 0xFF << 56)
}

/// Converts a block whose characters beyond ASCII start at the bits of `starts`.
///
/// `convert` takes four bytes from such a start, and gives the character's length and its code.
/// Returns the bytes read and written. Less than a block is read only if `convert` refused.
#[inline(always)]
pub(super) fn block(
    mut starts: u64,
    window: &Window,
    room: &mut Room,
    convert: impl Fn([u8; 4]) -> Option<(usize, Code)>,
) -> (usize, usize) {
    // The masks on the offsets change no value that is used. They spare the bounds checks.
    let copy_ascii = |read: usize, length: usize, room: &mut Room, written: usize| {
        let (from, to) = (&window[read % BLOCK..], &mut room[written % 512..]);
        to[..16].copy_from_slice(&from[..16]);
        if length > 16 {
            to[16..64].copy_from_slice(&from[16..64]);
        }
        written + length
    };
    let (mut read, mut written) = (0, 0);
    while starts != 0 {
        let start = starts.trailing_zeros() as usize;
        starts &= starts - 1;
        written = copy_ascii(read, start - read, room, written);
        let Some((length, (bytes, count))) = convert(std::array::from_fn(|i| window[start + i]))
        else {
            return (start, written);
        };
        room[written % 512..][..4].copy_from_slice(&bytes);
        (read, written) = (start + length, written + count);
    }
    (read.max(BLOCK), copy_ascii(read, BLOCK.saturating_sub(read), room, written))
}

/// Converts a block in which a character starts at each bit of `starts`, and has the value at that
/// place. The last reaches `overhang` bytes beyond the block. Returns as [`block`] does.
#[inline(always)]
pub(super) fn dense_block(
    mut starts: u64,
    overhang: usize,
    values: &[u16; BLOCK],
    room: &mut Room,
    code: impl Fn(u16) -> Option<Code>,
) -> (usize, usize) {
    let mut written = 0;
    while starts != 0 {
        let start = starts.trailing_zeros() as usize;
        starts &= starts - 1;
        let Some((bytes, count)) = code(values[start]) else {
            return (start, written);
        };
        room[written % 512..][..4].copy_from_slice(&bytes);
        written += count;
    }
    (BLOCK + overhang, written)
}

/// Converts with `kernel`, and has `fallback` take a range of the input wherever that stops.
/// Returns the bytes read and written.
pub(super) fn with_kernel(
    input: &[u8],
    output: &mut [u8],
    kernel: impl Fn(&[u8], &mut [u8]) -> iso2022_simd::Run,
    fallback: impl Fn(Range<usize>, &mut [u8]) -> (usize, usize),
) -> (usize, usize) {
    let (mut read, mut written) = (0, 0);
    loop {
        let run = kernel(&input[read..], &mut output[written..]);
        (read, written) = (read + run.read, written + run.written);
        // After a short run, the kernel would probably stop again soon.
        let end = input.len().min(read + if run.read < 4 * BLOCK { 32 * BLOCK } else { 16 });
        let rest = fallback(read..end, &mut output[written..]);
        (read, written) = (read + rest.0, written + rest.1);
        // The range may have cut a character.
        if rest.0 == 0 || read + 4 <= end {
            return (read, written);
        }
    }
}

/// Calls `convert` on block after block, for as long as the buffers have room and it reads whole
/// ones. Returns the bytes read and written.
#[inline(always)]
pub(super) fn blocks(
    input: &[u8],
    output: &mut [u8],
    convert: impl Fn(&Window, &mut Room) -> (usize, usize),
) -> (usize, usize) {
    let (mut read, mut written) = (0, 0);
    while let (Some(window), Some(room)) =
        (input[read..].first_chunk(), output[written..].first_chunk_mut())
    {
        let run = convert(window, room);
        (read, written) = (read + run.0, written + run.1);
        if run.0 < BLOCK {
            break;
        }
    }
    (read, written)
}

/// Encodes `text` until `code` refuses a scalar value or the output is nearly full. Returns the
/// bytes read and written.
#[inline(always)]
pub(super) fn encode(
    text: &str,
    output: &mut [u8],
    extends_ascii: bool,
    code: impl Fn(u32) -> Option<Code> + Copy,
) -> (usize, usize) {
    let convert = |bytes: [u8; 4]| {
        let [a, b, c, d] = bytes.map(u32::from);
        match a {
            0xE0..0xF0 => Some((3, code((a & 0x0F) << 12 | (b & 0x3F) << 6 | c & 0x3F)?)),
            ..0xE0 => Some((2, code((a & 0x1F) << 6 | b & 0x3F)?)),
            _ => Some((4, code((a & 7) << 18 | (b & 0x3F) << 12 | (c & 0x3F) << 6 | d & 0x3F)?)),
        }
    };
    let (read, written) = blocks(text.as_bytes(), output, |window, room| {
        let leads = mask(window, |word| word & word << 1);
        let is_in_first_plane = || {
            let four_byte_leads = words(window).map(|w| w & w << 1).map(|w| w & w << 2);
            four_byte_leads.fold(0, |any, word| any | word) & HIGH_BITS == 0
        };
        match extends_ascii {
            true if leads.count_ones() < 12 || !is_in_first_plane() => {
                block(leads, window, room, convert)
            }
            false if !is_in_first_plane() => (0, 0),
            _ => {
                let is_trail = |index: usize| usize::from(window[BLOCK + index] & 0xC0 == 0x80);
                let starts = mask(window, |word| !word | word << 1);
                let overhang = is_trail(0) + (is_trail(0) & is_trail(1));
                dense_block(starts, overhang, &scalars(window), room, |value| code(value.into()))
            }
        }
    });
    let rest = encode_each(&text[read..], &mut output[written..], code);
    (read + rest.0, written + rest.1)
}

/// For each byte of a block of UTF-8, the character of the first plane that starts there, if any.
#[inline(always)]
fn scalars(window: &Window) -> [u16; BLOCK] {
    let mut scalars = [0; BLOCK];
    for (index, scalar) in scalars.iter_mut().enumerate() {
        let byte = |offset: usize| u16::from(window[index + offset]);
        let two = (byte(0) & 0x1F) << 6 | byte(1) & 0x3F;
        let longer =
            std::hint::select_unpredictable(byte(0) < 0xE0, two, two << 6 | byte(2) & 0x3F);
        *scalar = std::hint::select_unpredictable(byte(0) < 0x80, byte(0), longer);
    }
    scalars
}

/// As [`encode`], one character at a time.
#[inline(always)]
fn encode_each(
    text: &str,
    output: &mut [u8],
    code: impl Fn(u32) -> Option<Code>,
) -> (usize, usize) {
    let mut written = 0;
    for (read, c) in text.char_indices() {
        let (Some((bytes, count)), Some(room)) =
            (code(c.into()), output[written..].first_chunk_mut())
        else {
            return (read, written);
        };
        *room = bytes;
        written += count;
    }
    (text.len(), written)
}
