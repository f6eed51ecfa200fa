//! From code units to UTF-8.

use core::hint::select_unpredictable as select;

use super::UnicodeForm;
use crate::Run;
use crate::job::Job;
use crate::vector::{BLOCK, Vector};

/// How many code units are decoded at once. Each gets two slots.
const UNITS: usize = BLOCK / 2;

pub(crate) struct Decode(pub UnicodeForm);

/// Calls `$function` with the arguments, and then with what reads a code unit of `$form`.
macro_rules! with_reader {
    ($form:expr, $function:ident($($argument:expr),+)) => {
        match ($form.is_wide, $form.is_little) {
            (false, false) => $function($($argument),+, |unit| u16::from_be_bytes(unit).into()),
            (false, true) => $function($($argument),+, |unit| u16::from_le_bytes(unit).into()),
            (true, false) => $function($($argument),+, u32::from_be_bytes),
            (true, true) => $function($($argument),+, u32::from_le_bytes),
        }
    };
}

impl Job for Decode {
    fn scalar(&mut self, input: &[u8], output: &mut [u8], limit: usize) -> Run {
        with_reader!(self.0, characters(self.0.has_surrogates, input, output, limit))
    }

    #[inline(always)]
    fn blocks<V: Vector>(&mut self, vector: V, input: &[u8], output: &mut [u8]) -> Run {
        with_reader!(self.0, blocks(vector, input, output))
    }
}

fn characters<const WIDTH: usize>(
    has_surrogates: bool,
    input: &[u8],
    output: &mut [u8],
    limit: usize,
    value: impl Fn([u8; WIDTH]) -> u32,
) -> Run {
    let (mut units, mut run) = (input.as_chunks().0.iter().copied().map(value), Run::default());
    while run.read < limit {
        let (scalar, length) = match units.next() {
            Some(high @ 0xD800..0xDC00) if has_surrogates => {
                let low = units.next().filter(|low| (0xDC00..0xE000).contains(low));
                (low.map(|low| 0x1_0000 + ((high & 0x3FF) << 10 | low & 0x3FF)), 2 * WIDTH)
            }
            unit => (unit, WIDTH),
        };
        let room = output[run.written..].first_chunk_mut::<4>();
        let (Some(c), Some(room)) = (scalar.and_then(char::from_u32), room) else { break };
        run += Run { read: length, written: c.encode_utf8(room).len(), lines: (c == '\n').into() };
    }
    run
}

#[inline(always)]
fn blocks<V: Vector, const WIDTH: usize>(
    vector: V,
    input: &[u8],
    output: &mut [u8],
    value: impl Fn([u8; WIDTH]) -> u32,
) -> Run {
    let mut run = Run::default();
    for coded in input.as_chunks().0.as_chunks::<UNITS>().0 {
        let Some(room) = vector.room::<{ 2 * BLOCK }>(output, run.written) else { break };
        let (mut units, mut is_beyond) = ([0; UNITS], false);
        for (unit, &coded) in units.iter_mut().zip(coded) {
            *unit = value(coded) as u16;
            is_beyond |= (value(coded) > 0xFFFF) | (*unit >> 11 == 0xD800 >> 11);
        }
        if is_beyond {
            break;
        }
        let [firsts, seconds] = utf8(&units);
        let firsts = vector.load(&firsts);
        run.read += UNITS * WIDTH;
        run.lines += vector.equal(firsts, b'\n').count_ones() as usize;
        run.written += if units.iter().fold(0, |bits, unit| bits | unit) < 0x80 {
            room.iter_mut().zip(units).for_each(|(byte, unit)| *byte = unit as u8);
            UNITS
        } else {
            vector.write_slots(&vector.slots([firsts, vector.load(&seconds)]), room)
        };
    }
    run
}

/// The first and the second bytes of the slots of `units`.
#[inline(always)]
fn utf8(units: &[u16; UNITS]) -> [[u8; BLOCK]; 2] {
    let mut halves = [[0; BLOCK]; 2];
    let [firsts, seconds] = halves.each_mut().map(|half| half.as_chunks_mut().0);
    for ((first, second), &unit) in firsts.iter_mut().zip(seconds).zip(units) {
        let (is_ascii, is_short) = (unit < 0x80, unit < 0x800);
        let longer = select(is_short, 0xFFC0 | unit >> 6, 0x80E0 | unit >> 12 | (unit & 0x3F) << 8);
        *first = select(is_ascii, 0xFF00 | unit, longer).to_le_bytes();
        let trail = 0xFF80 | select(is_short, unit, unit >> 6) & 0x3F;
        *second = select(is_ascii, 0xFFFF, trail).to_le_bytes();
    }
    halves
}
