//! A set's code chart: which text stands at which position.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use anyhow::{Context, Error, Result, bail};

/// A position's 7-bit bytes, the first the most significant.
pub type Code = u32;

pub fn hex(digits: &str) -> Result<u32> {
    u32::from_str_radix(digits, 16).with_context(|| format!("`{digits}` is not hexadecimal"))
}

pub fn scalar(value: u32) -> Result<char> {
    char::from_u32(value).with_context(|| format!("U+{value:04X} is not a character"))
}

/// The size of a graphic set: 94 or 96 positions in each of one or more bytes.
#[derive(Clone, Copy)]
pub struct Shape {
    has_96: bool,
    pub width: usize,
}

impl Shape {
    fn byte_range(self) -> RangeInclusive<u8> {
        if self.has_96 { 0x20..=0x7F } else { 0x21..=0x7E }
    }

    pub fn bytes(self, code: Code) -> impl Iterator<Item = u8> {
        let unused = size_of::<Code>() - self.width;
        code.to_be_bytes().into_iter().skip(unused)
    }

    pub fn contains(self, code: Code) -> bool {
        let range = self.byte_range();
        code < self.end() && self.bytes(code).all(|byte| range.contains(&byte))
    }

    /// Every position, in order.
    pub fn codes(self) -> impl Iterator<Item = Code> {
        (0..self.end()).filter(move |&code| self.contains(code))
    }

    fn end(self) -> Code {
        1 << (8 * self.width)
    }
}

impl FromStr for Shape {
    type Err = Error;

    fn from_str(kind: &str) -> Result<Self> {
        let (has_96, width) = match kind {
            "94" => (false, 1),
            "94^2" => (false, 2),
            "94^3" => (false, 3),
            "96" => (true, 1),
            "96^2" => (true, 2),
            _ => bail!("`{kind}` is not a kind of graphic set"),
        };
        Ok(Self { has_96, width })
    }
}

#[derive(Clone, Copy)]
pub enum Role {
    Plain,
    /// A non-spacing mark that precedes its base in the stream.
    Prefix,
    /// A duplicate that an encoder must not choose.
    DecodeOnly,
}

#[derive(Clone)]
pub struct Cell {
    pub role: Role,
    pub text: String,
}

impl Cell {
    pub fn plain(text: impl Into<String>) -> Self {
        Self { role: Role::Plain, text: text.into() }
    }

    pub fn prefix(text: impl Into<String>) -> Self {
        Self { role: Role::Prefix, text: text.into() }
    }

    fn is_private_use(&self) -> bool {
        self.text.contains(|c| matches!(c, '\u{E000}'..='\u{F8FF}' | '\u{F0000}'..))
    }
}

impl FromStr for Cell {
    type Err = Error;

    fn from_str(cell: &str) -> Result<Self> {
        let (role, values) = match cell.split_at_checked(1) {
            Some(("<", rest)) => (Role::Prefix, rest),
            Some(("=", rest)) => (Role::DecodeOnly, rest),
            _ => (Role::Plain, cell),
        };
        let text = values.split('+').map(|digits| scalar(hex(digits)?)).collect::<Result<_>>()?;
        Ok(Self { role, text })
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lead = match self.role {
            Role::Plain => "",
            Role::Prefix => "<",
            Role::DecodeOnly => "=",
        };
        for character in self.text.chars() {
            write!(f, "{lead}{:04X}", u32::from(character))?;
            lead = "+";
        }
        Ok(())
    }
}

pub struct Chart {
    shape: Shape,
    cells: BTreeMap<Code, Cell>,
}

impl Chart {
    pub fn new(shape: Shape) -> Self {
        Self { shape, cells: BTreeMap::new() }
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    pub fn get(&self, code: Code) -> Option<&Cell> {
        self.cells.get(&code)
    }

    /// The allocated positions, in order.
    pub fn allocated(&self) -> Vec<Code> {
        self.cells.keys().copied().collect()
    }

    /// Sources list whole codes, so controls and positions outside the set are passed over.
    pub fn insert(&mut self, code: Code, cell: Cell) {
        if self.shape.contains(code) && !cell.text.contains(char::is_control) {
            self.cells.insert(code, cell);
        }
    }

    pub fn set(&mut self, code: Code, cell: Option<Cell>) {
        match cell {
            Some(cell) => self.insert(code, cell),
            None => _ = self.cells.remove(&code),
        }
    }

    /// Returns how many positions became unallocated.
    pub fn remove_private_use(&mut self) -> usize {
        let before = self.cells.len();
        self.cells.retain(|_, cell| !cell.is_private_use());
        before - self.cells.len()
    }
}
