//! Column/row notation.

use core::fmt;

/// A byte, or the bytes of a code, as column/row.
///
/// It displays as ISO 2022 writes it, `05/12`, and with `{:#}` as ISO 646 does, `5/12`.
#[derive(Clone, Copy, Debug)]
pub struct Notation(pub u32);

impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = if f.alternate() { 1 } else { 2 };
        let skipped = (self.0.leading_zeros() as usize / 8).min(3);
        let mut separator = "";
        for byte in &self.0.to_be_bytes()[skipped..] {
            write!(f, "{separator}{:0width$}/{:0width$}", byte >> 4, byte & 0x0F)?;
            separator = " ";
        }
        Ok(())
    }
}
