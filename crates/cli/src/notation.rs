//! Ways to write bytes down.

use std::sync::LazyLock;

use iso2022::registry::Notation;
use iso2022::registry::sets::IR_1;

/// A word for each byte. `explain` writes several for every byte that it reads.
type Words = LazyLock<[String; 256]>;

/// Bytes in hexadecimal: `1B 24`.
pub fn hex(bytes: &[u8]) -> String {
    static WORDS: Words = Words::new(|| std::array::from_fn(|byte| format!("{byte:02X}")));
    spaced(bytes, &WORDS)
}

/// Bytes in the standards' column/row notation: `01/11 02/04`.
pub fn column_row(bytes: &[u8]) -> String {
    static WORDS: Words =
        Words::new(|| std::array::from_fn(|byte| Notation(byte as u32).to_string()));
    spaced(bytes, &WORDS)
}

fn spaced(bytes: &[u8], words: &[String; 256]) -> String {
    let mut text = String::with_capacity(bytes.len() * (words[0].len() + 1));
    for &byte in bytes {
        text.push_str(&words[usize::from(byte)]);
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
    format!("{:#}", Notation(byte.into()))
}
