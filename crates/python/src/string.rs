//! Making a `str`.
//!
//! CPython reads UTF-8 with a branch for each character, which takes several times as long as all
//! our decoding. It reads UTF-16 nearly as fast as it copies.

use std::ffi::CStr;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x16, u16x16};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::SHORT;

const BLOCK: usize = 16;

/// For each choice among eight units, the order of bytes that brings those to the front.
static ORDERS: [[u8; 16]; 256] = {
    let (mut orders, mut chosen) = ([[0; 16]; 256], 0);
    while chosen < 256 {
        let (mut rest, mut place) = (chosen, 0);
        while rest != 0 {
            let first = 2 * usize::trailing_zeros(rest) as u8;
            (orders[chosen][place], orders[chosen][place + 1]) = (first, first + 1);
            (rest, place) = (rest & (rest - 1), place + 2);
        }
        chosen += 1;
    }
    orders
};

const UTF_16: &CStr = if cfg!(target_endian = "big") { c"utf-16-be" } else { c"utf-16-le" };

/// A block, and the rest of a character that starts at its end.
type Window = [u8; BLOCK + 2];

pub fn from_utf8<'py>(py: Python<'py>, utf8: &[u8]) -> PyResult<Bound<'py, PyString>> {
    let count = || dispatch!(Level::new(), _simd => count_units(utf8));
    let units = (utf8.len() >= SHORT).then(count).flatten();
    let Some(units) = units.filter(|&units| units < utf8.len()) else {
        return PyString::from_bytes(py, utf8);
    };
    let utf16 = PyBytes::new_with(py, 2 * units, |room| {
        dispatch!(Level::new(), simd => widen(simd, utf8, room.as_chunks_mut().0));
        Ok(())
    })?;
    PyString::from_encoded_object(&utf16, Some(UTF_16), None)
}

/// `None` if a character lies outside the Basic Multilingual Plane.
#[inline(always)]
fn count_units(utf8: &[u8]) -> Option<usize> {
    let mut units = 0;
    // A count that fits a byte keeps the compiler's vectors full.
    for chunk in utf8.chunks(128) {
        let (mut starts, mut highest) = (0, 0);
        for &byte in chunk {
            (starts, highest) = (starts + u8::from(byte & 0xC0 != 0x80), byte.max(highest));
        }
        units += usize::from((highest < 0xF0).then_some(starts)?);
    }
    Some(units)
}

/// Fills `utf16`, which has as many units as `utf8` has characters.
#[inline(always)]
fn widen<S: Simd>(simd: S, mut utf8: &[u8], mut utf16: &mut [[u8; 2]]) {
    while let (Some(window), Some(room)) = (utf8.first_chunk(), utf16.get_mut(..BLOCK)) {
        let count = widen_block(simd, window, room.as_flattened_mut());
        (utf8, utf16) = (&utf8[BLOCK..], &mut utf16[count..]);
    }
    // The first chunk may be the end of a character that the last block took.
    let rest = utf8.utf8_chunks().flat_map(|chunk| chunk.valid().encode_utf16());
    utf16.iter_mut().zip(rest).for_each(|(room, unit)| *room = unit.to_ne_bytes());
}

/// Reads every byte as if a character started there, and keeps those where one does.
#[inline(always)]
fn widen_block<S: Simd>(simd: S, window: &Window, room: &mut [u8]) -> usize {
    let first = load(simd, &window[..BLOCK]);
    let two = (first & 0x1F) << 6 | load(simd, &window[1..=BLOCK]) & 0x3F;
    let three = two << 6 | load(simd, &window[2..]) & 0x3F;
    let units = first.simd_lt(0x80).select(first, first.simd_lt(0xE0).select(two, three));
    let trails = (u8x16::from_slice(simd, &window[..BLOCK]) & 0xC0).simd_eq(0x80);
    let starts = (!trails.to_bitmask() as u16).to_le_bytes();
    // Without AVX-512, `compress` takes several times as long as this.
    let [low, high] = starts.map(|starts| &ORDERS[usize::from(starts)]);
    let order = u8x16::from_slice(simd, low).combine(u8x16::from_slice(simd, high));
    let (low, high) = units.swizzle_dyn_within_blocks(order).to_bytes().split();
    let [before, after] = starts.map(|starts| starts.count_ones() as usize);
    low.store_slice(&mut room[..16]);
    high.store_slice(&mut room[2 * before..][..16]);
    before + after
}

#[inline(always)]
fn load<S: Simd>(simd: S, bytes: &[u8]) -> u16x16<S> {
    let (low, high) = u8x16::from_slice(simd, bytes).widen();
    low.combine(high)
}
