//! Ways to write bytes down.

/// Bytes in the standards' column/row notation: `01/11 02/04`.
pub fn column_row(bytes: &[u8]) -> String {
    let words = bytes.iter().map(|byte| format!("{:02}/{:02}", byte >> 4, byte & 0x0F));
    words.collect::<Vec<_>>().join(" ")
}

/// A position of a 7-bit code table as ISO 646 writes it: `5/12`.
pub fn position(byte: u8) -> String {
    format!("{}/{}", byte >> 4, byte & 0x0F)
}
