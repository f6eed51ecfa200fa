//! How a whole encoding spells the positions of one of its sets.

use std::str::FromStr;

use anyhow::{Error, Result, bail};

use crate::tables::chart::{Code, Shape, hex};

/// Written as the half of the code table, after any bytes that select the set: `GL`, `8F+GR`,
/// `1B+28+4A+GL`.
pub struct Frame {
    lead: Vec<u8>,
    high_bit: u8,
}

impl Frame {
    pub fn spell(&self, shape: Shape, code: Code) -> Vec<u8> {
        let mut bytes = self.lead.clone();
        bytes.extend(shape.bytes(code).map(|byte| byte | self.high_bit));
        bytes
    }
}

impl FromStr for Frame {
    type Err = Error;

    fn from_str(frame: &str) -> Result<Self> {
        let mut parts = frame.split('+');
        let high_bit = match parts.next_back() {
            Some("GL") => 0x00,
            Some("GR") => 0x80,
            _ => bail!("`{frame}` must end in GL or GR"),
        };
        let lead = parts.map(|digits| Ok(hex(digits)?.try_into()?)).collect::<Result<_>>()?;
        Ok(Self { lead, high_bit })
    }
}
