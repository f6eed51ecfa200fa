//! Noticing composite characters (ISO 4873 clause 7 and annex C; ISO 646 8.2).

use iso2022_parser::Token;
use iso2022_registry::Glyph;

use crate::Event;

/// Positions whose marks are remembered. A later one counts as marked if a symbol lies beyond it.
const COLUMNS: u64 = 128;

const TAB_STOP: u64 = 8;

/// The line on which a printer stands.
#[derive(Clone, Debug, Default)]
pub(crate) struct Line {
    /// The active position.
    pub column: u64,
    /// The position after the furthest symbol.
    pub width: u64,
    /// A bit for each position that holds a graphic symbol.
    pub marks: u128,
    /// Whether this pass over earlier positions has been reported.
    pub reported: bool,
}

impl Line {
    pub(super) fn is_at_end(&self) -> bool {
        self.column >= self.width
    }

    /// Carries out `event`. Returns whether it is the first to overprint since BS or CR.
    pub(super) fn print(&mut self, event: &Event) -> bool {
        match *event {
            Event::Control(Token::C0(byte)) => self.control(byte),
            // A rendition moves nothing. Any other sequence may move or erase, so all is forgotten.
            Event::Control(Token::ControlSequence(s)) if s.final_byte == b'm' => {}
            Event::Control(_) => *self = Self::default(),
            Event::Text(Glyph::Char(' ')) => self.advance(1),
            Event::Graphic(c) if matches!(c.glyph, Some(Glyph::Prefix(_))) => {}
            Event::Graphic(_) | Event::Text(_) => return self.strike(),
            _ => {}
        }
        false
    }

    /// Prints UTF-8 that has no BS or bare CR, from the end of the line.
    pub(super) fn skip(&mut self, text: &[u8]) {
        let start = text.iter().rposition(|byte| matches!(byte, b'\n'..=b'\x0c')).unwrap_or(0);
        for &byte in &text[start..] {
            match byte {
                ..0x20 | 0x7F => self.control(byte),
                b' ' => self.advance(1),
                0x80..0xC0 => {}
                _ => _ = self.strike(),
            }
        }
    }

    fn control(&mut self, byte: u8) {
        match byte {
            0x08 => (self.column, self.reported) = (self.column.saturating_sub(1), false),
            b'\r' => (self.column, self.reported) = (0, false),
            b'\t' => self.advance(TAB_STOP - self.column % TAB_STOP),
            b'\n'..=b'\x0c' => *self = Self::default(),
            _ => {}
        }
    }

    fn strike(&mut self) -> bool {
        let mut overprints = self.column < self.width;
        if self.column < COLUMNS {
            overprints = self.marks >> self.column & 1 != 0;
            self.marks |= 1 << self.column;
        }
        self.advance(1);
        self.width = self.width.max(self.column);
        overprints && !core::mem::replace(&mut self.reported, true)
    }

    fn advance(&mut self, columns: u64) {
        self.column += columns;
    }
}
