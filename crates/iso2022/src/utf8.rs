//! UTF-8 as bytes.

use std::borrow::Cow;

/// U+FFFD.
pub(crate) const REPLACEMENT: [u8; 3] = *b"\xEF\xBF\xBD";

/// Whether `byte` starts a character of UTF-8.
pub(crate) const fn starts_utf8(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

/// What a decoder has written, as text. Only a character that was cut between two outputs is lost.
#[inline]
pub(crate) fn as_text(bytes: &[u8]) -> Cow<'_, str> {
    simdutf8::basic::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed)
}
