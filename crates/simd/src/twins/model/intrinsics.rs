//! What each intrinsic of the AVX-512 kernel does, in plain Rust. As on the processor, a masked
//! load or gather reads only the memory of its marked elements.

#![allow(non_camel_case_types)]

use core::array::from_fn;

pub type __m128i = [u8; 16];
pub type __m256i = [u8; 32];
pub type __m512i = [u8; 64];

pub const _MM_HINT_T0: i32 = 3;

fn get16(register: &[u8], index: usize) -> u16 {
    u16::from_le_bytes(register.as_chunks().0[index])
}

fn get32(register: &[u8], index: usize) -> u32 {
    u32::from_le_bytes(register.as_chunks().0[index])
}

/// A register whose elements of `N` bytes are given by their index.
fn elements<const N: usize>(element: impl Fn(usize) -> [u8; N]) -> __m512i {
    let mut register = [0; 64];
    for (index, bytes) in register.as_chunks_mut().0.iter_mut().enumerate() {
        *bytes = element(index);
    }
    register
}

fn map16(element: impl Fn(usize) -> u16) -> __m512i {
    elements(|index| element(index).to_le_bytes())
}

fn map32(element: impl Fn(usize) -> u32) -> __m512i {
    elements(|index| element(index).to_le_bytes())
}

fn mask(count: usize, is_marked: impl Fn(usize) -> bool) -> u64 {
    (0..count).map(|index| u64::from(is_marked(index)) << index).sum()
}

fn is_marked(mask: impl Into<u64>, index: usize) -> bool {
    mask.into() >> index & 1 != 0
}

/// Takes the marked elements of `size` bytes from `marked`, and the others from `source`.
fn merge(size: usize, source: __m512i, mask: u64, marked: __m512i) -> __m512i {
    from_fn(|i| if is_marked(mask, i / size) { marked[i] } else { source[i] })
}

// Memory.

pub fn _mm_prefetch<const HINT: i32>(_: *const i8) {}

pub unsafe fn _mm_loadu_si128(source: *const __m128i) -> __m128i {
    // SAFETY: the caller vouches for it, as for the instruction.
    unsafe { source.read() }
}

pub unsafe fn _mm512_loadu_si512(source: *const __m512i) -> __m512i {
    // SAFETY: the caller vouches for it, as for the instruction.
    unsafe { source.read() }
}

pub unsafe fn _mm512_storeu_si512(target: *mut __m512i, a: __m512i) {
    // SAFETY: the caller vouches for it, as for the instruction.
    unsafe { target.write(a) }
}

pub unsafe fn _mm512_mask_loadu_epi8(source: __m512i, mask: u64, bytes: *const u8) -> __m512i {
    // SAFETY: the caller vouches for the marked bytes, as for the instruction.
    from_fn(|i| if is_marked(mask, i) { unsafe { bytes.add(i).read() } } else { source[i] })
}

pub unsafe fn _mm512_mask_i32gather_epi32<const SCALE: isize>(
    source: __m512i,
    mask: u16,
    indexes: __m512i,
    base: *const [u8; 4],
) -> __m512i {
    // SAFETY: the caller vouches for the marked elements, as for the instruction.
    let read = |i| unsafe { base.byte_offset(get32(&indexes, i) as i32 as isize * SCALE).read() };
    map32(|i| if is_marked(mask, i) { u32::from_le_bytes(read(i)) } else { get32(&source, i) })
}

// Constants.

pub fn _mm512_setzero_si512() -> __m512i {
    [0; 64]
}

pub fn _mm512_set1_epi8(value: i8) -> __m512i {
    elements(|_| value.to_le_bytes())
}

pub fn _mm512_set1_epi16(value: i16) -> __m512i {
    elements(|_| value.to_le_bytes())
}

pub fn _mm512_set1_epi32(value: i32) -> __m512i {
    elements(|_| value.to_le_bytes())
}

pub fn _mm512_set1_epi64(value: i64) -> __m512i {
    elements(|_| value.to_le_bytes())
}

pub fn _mm512_broadcast_i32x4(lane: __m128i) -> __m512i {
    elements(|_| lane)
}

// Arithmetic.

pub fn _mm512_and_si512(a: __m512i, b: __m512i) -> __m512i {
    from_fn(|i| a[i] & b[i])
}

pub fn _mm512_or_si512(a: __m512i, b: __m512i) -> __m512i {
    from_fn(|i| a[i] | b[i])
}

pub fn _mm512_sub_epi8(a: __m512i, b: __m512i) -> __m512i {
    from_fn(|i| a[i].wrapping_sub(b[i]))
}

pub fn _mm512_min_epu8(a: __m512i, b: __m512i) -> __m512i {
    from_fn(|i| a[i].min(b[i]))
}

pub fn _mm512_subs_epu8(a: __m512i, b: __m512i) -> __m512i {
    from_fn(|i| a[i].saturating_sub(b[i]))
}

pub fn _mm512_sub_epi16(a: __m512i, b: __m512i) -> __m512i {
    map16(|i| get16(&a, i).wrapping_sub(get16(&b, i)))
}

pub fn _mm512_mask_add_epi8(source: __m512i, mask: u64, a: __m512i, b: __m512i) -> __m512i {
    merge(1, source, mask, from_fn(|i| a[i].wrapping_add(b[i])))
}

pub fn _mm512_mask_sub_epi8(source: __m512i, mask: u64, a: __m512i, b: __m512i) -> __m512i {
    merge(1, source, mask, _mm512_sub_epi8(a, b))
}

/// The bytes of `a` are unsigned, and those of `b` signed.
pub fn _mm512_maddubs_epi16(a: __m512i, b: __m512i) -> __m512i {
    let product = |i: usize| i16::from(a[i]) * i16::from(b[i] as i8);
    map16(|i| product(2 * i).saturating_add(product(2 * i + 1)) as u16)
}

pub fn _mm512_slli_epi16<const BITS: u32>(a: __m512i) -> __m512i {
    map16(|i| get16(&a, i) << BITS)
}

pub fn _mm512_srli_epi16<const BITS: u32>(a: __m512i) -> __m512i {
    map16(|i| get16(&a, i) >> BITS)
}

pub fn _mm512_srli_epi32<const BITS: u32>(a: __m512i) -> __m512i {
    map32(|i| get32(&a, i) >> BITS)
}

/// Shifts the top bits of `b` into `a` from below.
pub fn _mm512_shldi_epi32<const BITS: u32>(a: __m512i, b: __m512i) -> __m512i {
    map32(|i| get32(&a, i) << BITS | get32(&b, i) >> (32 - BITS))
}

// Masks.

pub fn _pext_u64(value: u64, selected: u64) -> u64 {
    let places = (0..64).filter(|&place| is_marked(selected, place));
    places.enumerate().map(|(index, place)| (value >> place & 1) << index).sum()
}

pub fn _mm512_cmpeq_epi8_mask(a: __m512i, b: __m512i) -> u64 {
    mask(64, |i| a[i] == b[i])
}

pub fn _mm512_cmple_epu8_mask(a: __m512i, b: __m512i) -> u64 {
    mask(64, |i| a[i] <= b[i])
}

pub fn _mm512_cmplt_epu32_mask(a: __m512i, b: __m512i) -> u16 {
    mask(16, |i| get32(&a, i) < get32(&b, i)) as u16
}

pub fn _mm512_test_epi8_mask(a: __m512i, b: __m512i) -> u64 {
    mask(64, |i| a[i] & b[i] != 0)
}

pub fn _mm512_movepi8_mask(a: __m512i) -> u64 {
    mask(64, |i| a[i] >= 0x80)
}

pub fn _mm512_mask_mov_epi8(source: __m512i, mask: u64, a: __m512i) -> __m512i {
    merge(1, source, mask, a)
}

pub fn _mm512_mask_mov_epi16(source: __m512i, mask: u32, a: __m512i) -> __m512i {
    merge(2, source, mask.into(), a)
}

pub fn _mm512_mask_mov_epi32(source: __m512i, mask: u16, a: __m512i) -> __m512i {
    merge(4, source, mask.into(), a)
}

// Moving bytes.

pub fn _mm512_castsi512_si256(a: __m512i) -> __m256i {
    _mm512_extracti64x4_epi64::<0>(a)
}

pub fn _mm512_extracti64x4_epi64<const HALF: usize>(a: __m512i) -> __m256i {
    a.as_chunks().0[HALF]
}

pub fn _mm512_cvtepu16_epi32(a: __m256i) -> __m512i {
    map32(|i| get16(&a, i).into())
}

pub fn _mm512_maskz_compress_epi8(mask: u64, a: __m512i) -> __m512i {
    let mut kept = (0..64).filter(|&i| is_marked(mask, i));
    from_fn(|_| kept.next().map_or(0, |i| a[i]))
}

/// Picks within each lane of 16 bytes. An order with bit 8 set gives zero.
pub fn _mm512_shuffle_epi8(a: __m512i, order: __m512i) -> __m512i {
    from_fn(|i| if order[i] < 0x80 { a[i / 16 * 16 + usize::from(order[i] & 15)] } else { 0 })
}

/// Two lanes of `a` and then two of `b`, each chosen by two bits.
pub fn _mm512_shuffle_i64x2<const ORDER: usize>(a: __m512i, b: __m512i) -> __m512i {
    elements::<16>(|lane| [a, b][lane / 2].as_chunks().0[ORDER >> (2 * lane) & 3])
}

pub fn _mm512_permutexvar_epi8(order: __m512i, a: __m512i) -> __m512i {
    from_fn(|i| a[usize::from(order[i] & 63)])
}

pub fn _mm512_mask_permutexvar_epi8(
    source: __m512i,
    mask: u64,
    order: __m512i,
    a: __m512i,
) -> __m512i {
    merge(1, source, mask, _mm512_permutexvar_epi8(order, a))
}

pub fn _mm512_maskz_permutexvar_epi8(mask: u64, order: __m512i, a: __m512i) -> __m512i {
    _mm512_mask_permutexvar_epi8([0; 64], mask, order, a)
}

/// Bit 7 of each order chooses between `a` and `b`.
pub fn _mm512_permutex2var_epi8(a: __m512i, order: __m512i, b: __m512i) -> __m512i {
    from_fn(|i| (if order[i] & 64 == 0 { &a } else { &b })[usize::from(order[i] & 63)])
}
