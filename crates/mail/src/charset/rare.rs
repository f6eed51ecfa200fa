//! Charsets of old mail that are neither ISO 2022 codes nor in the Encoding Standard.
//!
//! Each function writes U+FFFD for what it cannot read, and returns how often it did.

use crate::mime::base64::{self, Groups};

fn push(text: &mut String, character: Option<char>) -> u64 {
    text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    character.is_none().into()
}

/// RFC 2152.
pub fn utf7(mut bytes: &[u8], text: &mut String) -> u64 {
    let mut faults = 0;
    while let [byte, rest @ ..] = bytes {
        bytes = rest;
        if *byte != b'+' {
            faults += push(text, byte.is_ascii().then_some(char::from(*byte)));
            continue;
        }
        let length = rest.iter().take_while(|&&byte| base64::digit(byte).is_some()).count();
        bytes = rest[length..].strip_prefix(b"-").unwrap_or(&rest[length..]);
        if length == 0 {
            text.push('+');
        }
        let (mut groups, mut units) = (Groups::default(), Vec::new());
        groups.push(&rest[..length], &mut units);
        let (units, odd) = units.as_chunks();
        for character in char::decode_utf16(units.iter().copied().map(u16::from_be_bytes)) {
            faults += push(text, character.ok());
        }
        if !odd.is_empty() || length % 8 == 1 {
            faults += push(text, None);
        }
    }
    faults
}

/// RFC 1843.
pub fn hz(mut bytes: &[u8], text: &mut String) -> u64 {
    let (mut faults, mut is_chinese) = (0, false);
    loop {
        let length = match *bytes {
            [] => return faults,
            [b'~', mode @ (b'{' | b'}'), ..] => {
                is_chinese = mode == b'{';
                2
            }
            [b'~', b'\n', ..] => 2,
            [b'~', b'\r', b'\n', ..] => 3,
            [b'~', b'~', ..] if !is_chinese => {
                text.push('~');
                2
            }
            [first @ b'!'..=b'~', second @ b'!'..=b'~', ..] if is_chinese => {
                let pair = [first | 0x80, second | 0x80];
                let (character, _) = encoding_rs::GBK.decode_without_bom_handling(&pair);
                let is_private = |c: &char| matches!(c, '\u{E000}'..='\u{F8FF}' | '\u{FFFD}');
                faults += push(text, character.chars().next().filter(|c| !is_private(c)));
                2
            }
            [byte, ..] => {
                is_chinese &= byte != b'\n';
                let is_whole = byte.is_ascii() && !(is_chinese && byte.is_ascii_graphic());
                faults += push(text, is_whole.then_some(byte.into()));
                1
            }
        };
        bytes = &bytes[length..];
    }
}

/// In the byte order that the first character shows, which is at most U+10FFFF.
pub fn utf32(bytes: &[u8], text: &mut String) -> u64 {
    let (units, odd) = bytes.as_chunks();
    let is_big = units.first().is_some_and(|&unit| u32::from_be_bytes(unit) <= 0xFFFF);
    let value = if is_big { u32::from_be_bytes } else { u32::from_le_bytes };
    let values = units.iter().copied().map(value).skip_while(|&value| value == 0xFEFF);
    let faults: u64 = values.map(|value| push(text, char::from_u32(value))).sum();
    faults + if odd.is_empty() { 0 } else { push(text, None) }
}

/// A code page of MS-DOS.
pub fn oem(table: &[char; 128], bytes: &[u8], text: &mut String) -> u64 {
    let upper = |byte: u8| table.get(usize::from(byte).wrapping_sub(128)).copied();
    text.extend(bytes.iter().map(|&byte| upper(byte).unwrap_or(byte.into())));
    0
}
