//! The charsets that are not built on ISO 2022, and the forms of Unicode.
//!
//! The interpreter reads them one character at a time, as a [`Coding`]. The functions here are the
//! rest of what converters need: whole runs in both directions, and writing one character.

#[cfg(feature = "foreign")]
mod dvb;
#[cfg(feature = "foreign")]
mod gb18030;
#[cfg(feature = "foreign")]
mod hz;
#[cfg(feature = "foreign")]
pub(crate) mod list;
#[cfg(feature = "foreign")]
mod map;
#[cfg(feature = "foreign")]
mod right_half;
#[cfg(feature = "foreign")]
mod runs;
#[cfg(feature = "foreign")]
mod table;
#[cfg(feature = "foreign")]
mod utf7;

use iso2022_interpreter::{ByteOrder, Coding};
use iso2022_simd::{Kernel, Run, UnicodeForm};

/// Whether the functions here convert runs of `coding`. UTF-8 has a plan of its own.
#[inline]
pub(crate) fn has_runs(coding: Coding) -> bool {
    matches!(coding, Coding::Foreign(_) | Coding::Stateful(..)) || unicode_form(coding).is_some()
}

/// The form of Unicode that `coding` is, once its byte order is known.
#[inline]
fn unicode_form(coding: Coding) -> Option<UnicodeForm> {
    let (order, is_wide, has_surrogates) = match coding {
        Coding::Utf16(order) => (order, false, true),
        Coding::Bmp(order) => (order, false, false),
        Coding::Ucs2 => (ByteOrder::Big, false, false),
        Coding::Ucs4(order) => (order, true, false),
        _ => return None,
    };
    let is_little = order == ByteOrder::Little;
    (order != ByteOrder::Marked).then_some(UnicodeForm { is_wide, is_little, has_surrogates })
}

/// Decodes the valid characters that start `input`.
#[inline]
pub(crate) fn decode_run(
    kernel: Kernel,
    coding: &mut Coding,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let (read, written) = match (unicode_form(*coding), coding) {
        (Some(form), _) => return kernel.decode_unicode(form, input, output),
        (_, Coding::Foreign(charset)) => charset.decode_run(input, output),
        (_, Coding::Stateful(charset, mode)) => charset.decode_run(mode, input, output),
        _ => (0, 0),
    };
    Run { read, written, lines: lines(&output[..written]) }
}

/// Encodes the UTF-8 that starts `input`, as far as it is valid and `coding` has its characters.
pub(crate) fn encode_run(
    kernel: Kernel,
    coding: &mut Coding,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    if let Some(form) = unicode_form(*coding) {
        return kernel.encode_unicode(form, input, output);
    }
    // The pieces grow, so that a run that stops early has not validated much in vain.
    let (mut read, mut written, mut piece) = (0, 0, 128);
    loop {
        let bytes = &input[read..input.len().min(read + piece)];
        let text = valid_start(bytes);
        let room = &mut output[written..];
        let run = match coding {
            Coding::Foreign(charset) => charset.encode_run(text, room),
            Coding::Stateful(charset, mode) => charset.encode_run(mode, text, room),
            _ => (0, 0),
        };
        (read, written) = (read + run.0, written + run.1);
        if run.0 < text.len() || bytes.len() < piece || text.is_empty() {
            return Run { read, written, lines: lines(&input[..read]) };
        }
        piece = (piece * 16).min(32 << 10);
    }
}

fn lines(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count()
}

/// The longest start of `bytes` that is UTF-8.
fn valid_start(bytes: &[u8]) -> &str {
    // Leaving out a last character that is cut spares a second pass.
    let cut = bytes.iter().rev().take(3).zip([0xC0, 0xE0, 0xF0]).position(|(&b, lead)| b >= lead);
    let whole = &bytes[..bytes.len() - cut.map_or(0, |index| index + 1)];
    simdutf8::compat::from_utf8(whole)
        .or_else(|error| simdutf8::compat::from_utf8(&whole[..error.valid_up_to()]))
        .unwrap_or_default()
}

/// The bytes of `c`, with any shift that it needs, if `coding` has it.
pub(crate) fn encode<'b>(
    coding: &mut Coding,
    c: char,
    buffer: &'b mut [u8; 8],
) -> Option<&'b [u8]> {
    match coding {
        Coding::Foreign(charset) => charset.encode(c, buffer.first_chunk_mut()?),
        Coding::Stateful(charset, mode) => {
            charset.encode(mode, c, buffer).map(|length| &buffer[..length])
        }
        Coding::Utf8 => Some(c.encode_utf8(buffer).as_bytes()),
        _ => {
            let (form, text) = (unicode_form(*coding)?, &mut [0; 4]);
            let run = Kernel::PORTABLE.encode_unicode(form, c.encode_utf8(text).as_bytes(), buffer);
            (run.written > 0).then_some(&buffer[..run.written])
        }
    }
}

/// Whether `coding` has `c`.
pub(crate) fn has(coding: Coding, c: char) -> bool {
    encode(&mut with_order(coding, ByteOrder::Big).unwrap_or(coding), c, &mut [0; 8]).is_some()
}

/// The bytes that end a text.
pub(crate) fn finish<'b>(coding: &mut Coding, buffer: &'b mut [u8; 8]) -> &'b [u8] {
    let length = match coding {
        Coding::Stateful(charset, mode) => charset.finish(mode, buffer),
        _ => 0,
    };
    &buffer[..length]
}

/// What `coding` becomes after a byte-order mark in `order`, if it starts with one.
pub(crate) const fn with_order(coding: Coding, order: ByteOrder) -> Option<Coding> {
    match coding {
        Coding::Utf16(ByteOrder::Marked) => Some(Coding::Utf16(order)),
        Coding::Bmp(ByteOrder::Marked) => Some(Coding::Bmp(order)),
        Coding::Ucs4(ByteOrder::Marked) => Some(Coding::Ucs4(order)),
        _ => None,
    }
}
