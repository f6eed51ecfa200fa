//! Ways to write bytes down.

use iso2022::registry::sets::IR_1;

/// Bytes in hexadecimal: `1B 24`.
pub fn hex(bytes: &[u8]) -> String {
    let digit = |value: u8| b"0123456789ABCDEF"[usize::from(value)];
    spaced(bytes, |byte| [digit(byte >> 4), digit(byte & 0x0F)])
}

/// Bytes in the standards' column/row notation: `01/11 02/04`.
pub fn column_row(bytes: &[u8]) -> String {
    spaced(bytes, |byte| {
        let (column, row) = (byte >> 4, byte & 0x0F);
        [b'0' + column / 10, b'0' + column % 10, b'/', b'0' + row / 10, b'0' + row % 10]
    })
}

fn spaced<const N: usize>(bytes: &[u8], word: impl Fn(u8) -> [u8; N]) -> String {
    let mut text = String::with_capacity(bytes.len() * (N + 1));
    for &byte in bytes {
        text.extend(word(byte).map(char::from));
        text.push(' ');
    }
    text.pop();
    text
}

/// What a byte is in ASCII, or a dot if it is in the right half.
pub fn ascii_name(byte: u8) -> String {
    match (byte, IR_1.control(byte)) {
        (_, Some(control)) => control.acronym.into(),
        (b' ', _) => "SP".into(),
        (0x7F, _) => "DEL".into(),
        (0x80.., _) => ".".into(),
        _ => char::from(byte).into(),
    }
}

/// A position of a 7-bit code table as ISO 646 writes it: `5/12`.
pub fn position(byte: u8) -> String {
    format!("{}/{}", byte >> 4, byte & 0x0F)
}
