//! Videotex data syntax 2 as Télétel uses it: repetition, positioning and attributes.

use iso2022_parser::Element::{G0, G1, G2};
use iso2022_parser::{DEL, ESC, SI, SO, Token, function};
use iso2022_registry::Glyph;
use iso2022_registry::sets::IR_56;

use super::Intercepted;
use super::parameters::presentation;
use crate::step::{Incomplete, peek};
use crate::{Area, Character, Dialect, Event, Interpreter, Step};

const APF: u8 = 0x09;
const APD: u8 = 0x0A;
const APU: u8 = 0x0B;
const CS: u8 = 0x0C;
const RPT: u8 = 0x12;
const APH: u8 = 0x1E;
const APA: u8 = 0x1F;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Videotex {
    /// The character that RPT repeats.
    pub last: Option<char>,
    /// Whether `last` is a letter whose diacritic has come, and whose base has not.
    pub awaits_base: bool,
    /// Whether there has been text since the last line end.
    pub mid_line: bool,
    /// Whether the shapes of redefinable characters are being sent, up to the next APA.
    pub defining: bool,
}

impl Videotex {
    pub(super) fn note(&mut self, step: &Step) {
        match (step.event, step.event.glyph()) {
            (_, Some(Glyph::Char('\n'))) => self.mid_line = false,
            (Event::Graphic(Character { composed: Some(c), .. }), _) => {
                (self.last, self.awaits_base) = (Some(c), true)
            }
            (_, Some(Glyph::Char(c))) => {
                self.last = if self.awaits_base { self.last } else { Some(c) };
                (self.awaits_base, self.mid_line) = (false, true);
            }
            (Event::Graphic(_), None) => (self.last, self.mid_line) = (None, true),
            _ => {}
        }
    }
}

impl Interpreter {
    /// The character that RPT would repeat, in a code that has it. For a caller that has read some
    /// characters by other means.
    pub fn repeated_mut(&mut self) -> Option<&mut Option<char>> {
        (self.setup.profile.dialect == Dialect::Videotex).then_some(&mut self.videotex.last)
    }

    pub(super) fn videotex(&mut self, input: &[u8], last: bool) -> Intercepted<'static> {
        let text = |length, c| Step::new(length, Event::Text(Glyph::Char(c)));
        let listed = self.listed_length(input, last)?;
        let control = presentation(listed.unwrap_or(1), input, last)?;
        Ok(Some(match input[0] {
            _ if control.lost => control,
            APA if input[1] == b'#' => {
                self.videotex.defining = true;
                Step::new(2, Event::Private("definition of characters"))
            }
            APA | APH | CS => {
                (self.state.gl, self.videotex.defining) = (G0, false);
                if self.videotex.mid_line { text(control.length, '\n') } else { control }
            }
            ..0x80 if self.videotex.defining => {
                Step::new(1, Event::Private("shape of a character"))
            }
            APD => text(1, '\n'),
            APU if self.videotex.mid_line => text(1, '\n'),
            APF => text(1, ' '),
            RPT => self.repeat(input[1] & 0x3F).unwrap_or(control),
            0x16 | 0x19 => self.graphic(G2, Area::Single, 1, input, last)?,
            DEL if self.state.gl == G0 => text(1, '█'),
            ESC if listed.is_none() => return self.attribute(input, last),
            SO | SI | 0x20.. => return Ok(None),
            _ => control,
        }))
    }

    fn repeat(&self, count: u8) -> Option<Step<'static>> {
        let (glyph, element) =
            (Glyph::Char(self.videotex.last.filter(|_| count > 0)?), self.state.gl);
        let character = Character {
            glyph: Some(glyph),
            count,
            ..Character::new(element, self.state.set(element), Area::Left)
        };
        Some(Step::new(2, Event::Graphic(character)))
    }

    /// Reads a sequence that is no code extension.
    fn attribute(&mut self, input: &[u8], last: bool) -> Intercepted<'static> {
        let length = match peek(input, 1, last)? {
            // A serial attribute takes a position, and a colour also chooses letters or mosaics.
            Some(fe @ (0x40..=0x5A | 0x5C..=0x5F)) if *self.state.c1 == IR_56 => {
                match fe {
                    0x40..0x48 => self.state.gl = G0,
                    0x50..0x58 => self.state.gl = G1,
                    _ => {}
                }
                return Ok(Some(Step::new(2, Event::Text(Glyph::Char(' ')))));
            }
            Some(0x40..=0x5A | 0x5C..=0x5F) => 2,
            _ => match function(input, last).ok_or(Incomplete)? {
                (Token::Malformed(_), _) => return Ok(None),
                (token, _) if token.is_code_extension() => return Ok(None),
                (_, length) => length,
            },
        };
        presentation(length, input, last).map(Some)
    }
}
