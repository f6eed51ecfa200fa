//! From UTF-8 to code units.

use core::hint::select_unpredictable as select;

use super::UnicodeForm;
use crate::job::Job;
use crate::vector::{BATCH, BLOCK, Prefix, Vector, Window};
use crate::{Run, utf8};

pub(crate) struct Encode(pub UnicodeForm);

/// Calls `$function` with the arguments, and then with what writes a code unit of `$form`.
macro_rules! with_writer {
    ($form:expr, $function:ident($($argument:expr),+)) => {
        match ($form.is_wide, $form.is_little) {
            (false, false) => $function($($argument),+, |unit| (unit as u16).to_be_bytes()),
            (false, true) => $function($($argument),+, |unit| (unit as u16).to_le_bytes()),
            (true, false) => $function($($argument),+, u32::to_be_bytes),
            (true, true) => $function($($argument),+, u32::to_le_bytes),
        }
    };
}

impl Job for Encode {
    fn scalar(&mut self, input: &[u8], output: &mut [u8], limit: usize) -> Run {
        with_writer!(self.0, characters(self.0.has_surrogates, input, output, limit))
    }

    #[inline(always)]
    fn blocks<V: Vector>(&mut self, vector: V, input: &[u8], output: &mut [u8]) -> Run {
        with_writer!(self.0, batches(vector, input, output))
    }
}

fn characters<const WIDTH: usize>(
    has_surrogates: bool,
    input: &[u8],
    output: &mut [u8],
    limit: usize,
    bytes: impl Fn(u32) -> [u8; WIDTH],
) -> Run {
    let (mut room, mut run) = (output.as_chunks_mut().0, Run::default());
    while run.read < limit {
        let Some((scalar, read)) = utf8::character(&input[run.read..]) else { break };
        let units = match (scalar.checked_sub(0x1_0000).filter(|_| WIDTH == 2), &mut *room) {
            (None, [unit, ..]) => {
                *unit = bytes(scalar);
                1
            }
            (Some(bits), [high, low, ..]) if has_surrogates => {
                (*high, *low) = (bytes(0xD800 | bits >> 10), bytes(0xDC00 | bits & 0x3FF));
                2
            }
            _ => break,
        };
        room = &mut room[units..];
        run += Run { read, written: units * WIDTH, lines: (scalar == 0x0A).into() };
    }
    run
}

/// Gathers the low and the high bytes of a batch of characters, and then joins them. A load from
/// bytes that have just been stored in pieces would stall.
#[inline(always)]
fn batches<V: Vector, const WIDTH: usize>(
    vector: V,
    input: &[u8],
    output: &mut [u8],
    bytes: impl Fn(u32) -> [u8; WIDTH],
) -> Run {
    let mut run = Run::default();
    if input.len() < size_of::<Window>() {
        return run;
    }
    let ([mut lows, mut highs], mut goes_on) = ([[0; BATCH * BLOCK]; 2], true);
    while goes_on {
        let (room, mut count) = (output[run.written..].as_chunks_mut().0, 0);
        goes_on = room.len() >= BLOCK;
        while goes_on
            && count + BLOCK <= room.len()
            && let (Some(lows), Some(highs)) =
                (lows[count..].first_chunk_mut(), highs[count..].first_chunk_mut())
        {
            let Some(window) = input[run.read..].first_chunk() else {
                goes_on = false;
                break;
            };
            let (prefix, characters) = block(vector, window, lows, highs);
            run.read += prefix.length;
            run.lines += prefix.count(vector.equal(vector.load_views(window)[0], b'\n'));
            (count, goes_on) = (count + characters, prefix.goes_on());
        }
        for (unit, (&low, &high)) in room.iter_mut().zip(lows[..count].iter().zip(&highs)) {
            *unit = bytes(u16::from_le_bytes([low, high]).into());
        }
        run.written += count * WIDTH;
    }
    run
}

/// Writes the two bytes of each character in the start of a block that is valid and in the first
/// plane. Returns that start, and how many characters it has.
#[inline(always)]
fn block<V: Vector>(
    vector: V,
    window: &Window,
    lows: &mut [u8; BLOCK],
    highs: &mut [u8; BLOCK],
) -> (Prefix, usize) {
    let [block, next, ..] = vector.load_views(window);
    let high = vector.high(block);
    if high == 0 {
        lows.copy_from_slice(&window[..BLOCK]);
        *highs = [0; BLOCK];
        return (Prefix { length: BLOCK, mask: u64::MAX }, BLOCK);
    }
    let (doubles, triples) = (vector.between(block, 0xC2, 0xDF), vector.between(block, 0xE0, 0xEF));
    let (leads, trails) = (doubles | triples, vector.between(block, 0x80, 0xBF));
    // Table 3-7 of the Unicode Standard: no overlong form, and no surrogate.
    let is_low = vector.between(next, 0x80, 0x9F);
    let out_of_range = vector.equal(block, 0xE0) & is_low | vector.equal(block, 0xED) & !is_low;
    let wrong = (leads << 1 | triples << 2) ^ trails | high & !(leads | trails) | out_of_range;
    let prefix = Prefix::new(!high | doubles << 1 | triples << 2, wrong);

    let (mut all_lows, mut all_highs) = ([0; BLOCK], [0; BLOCK]);
    for index in 0..BLOCK {
        let (first, second, third) = (window[index], window[index + 1], window[index + 2]);
        let (is_ascii, is_double) = (first < 0x80, first < 0xE0);
        let top = select(is_double, 0, first);
        let (middle, last) = (select(is_double, first, second), select(is_double, second, third));
        all_lows[index] = select(is_ascii, first, middle << 6 | last & 0x3F);
        all_highs[index] = select(is_ascii, 0, top << 4 | middle >> 2 & 0x0F);
    }
    let starts = !trails & prefix.mask;
    vector.compress(vector.load(&all_lows), starts, lows);
    (prefix, vector.compress(vector.load(&all_highs), starts, highs))
}
