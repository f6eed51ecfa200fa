//! Reading one character of a graphic set.

use iso2022_parser::{Element, Shift, Token};
use iso2022_registry::sets::{IR_168, JIS_X_0208_WINDOWS};
use iso2022_registry::{Family, Glyph, Set, Shape, Size};

use crate::step::{Incomplete, peek};
use crate::{Area, Cause, Character, Event, Interpreter, Operands, Step};

/// With nothing designated, each byte is a fault of its own, and SPACE stays SPACE.
const UNDESIGNATED: Shape = Shape { size: Size::Chars94, width: 1 };

impl Interpreter {
    /// Reads a character of `element` that starts at `start`, after any single shift.
    #[inline(always)]
    pub(crate) fn graphic(
        &self,
        element: Element,
        area: Area,
        start: usize,
        input: &[u8],
        last: bool,
    ) -> Result<Step<'static>, Incomplete> {
        let set = self.state.set(element);
        let shape = set.map_or(UNDESIGNATED, Set::shape);
        let first = peek(input, start, last)?;
        if let (Area::Left, Some(byte)) = (area, first)
            && (!shape.size.bytes().contains(&byte) || self.is_string_syntax(shape))
        {
            let text = Event::Text(Glyph::Char(byte.into()));
            return Ok(Step::new(
                1,
                if byte == 0x7F { Event::Control(Token::C0(byte)) } else { text },
            ));
        }

        let high = match (area, self.setup.profile.operands) {
            (Area::Left, _) => 0,
            (Area::Right, _) => 0x80,
            _ if !self.has_eighth_bit() => 0,
            (_, Operands::Right) if !self.setup.terminal => 0x80,
            _ => first.unwrap_or(0) & 0x80,
        };
        let mut character = Character::new(element, set, area);
        let (mut code, mut length) = (0, start);
        while length < start + usize::from(shape.width) {
            match peek(input, length, last)?.map(|byte| byte ^ high) {
                Some(byte) if shape.size.bytes().contains(&byte) => {
                    code = code << 8 | u32::from(byte)
                }
                // The byte that does not belong is left for the next step.
                _ => {
                    let cause = match set {
                        _ if length == start && area == Area::Single => {
                            Cause::BareShift(Shift::Single(element))
                        }
                        None => Cause::NothingDesignated(element),
                        Some(set) if length == 0 => Cause::Unallocated(set, input[0].into()),
                        Some(set) => Cause::Truncated(set),
                    };
                    return Ok(Step::new(length.max(1), Event::Graphic(character)).losing(cause));
                }
            }
            length += 1;
        }

        character.code = Some(code);
        character.glyph = set.and_then(|set| set.glyph(code));
        let step = match character.glyph {
            Some(_) => Step::new(length, Event::Graphic(character)),
            None => self.unallocated(character, code, length),
        };
        let misplaced = area == Area::Single
            && (self.setup.profile.operands == Operands::Left
                || self.state.level.is_some() && !self.setup.terminal);
        Ok(if misplaced && high != 0 {
            step.tolerating(Cause::Operand(Shift::Single(element)))
        } else {
            step
        })
    }

    /// Whether a byte of GL is the ASCII of a control string, and no part of the set invoked there.
    #[inline]
    fn is_string_syntax(&self, shape: Shape) -> bool {
        self.parser.open_string().is_some()
            && self.string_gl == self.state.gl
            && self.setup.is_extensible()
            && (shape.width > 1 || self.setup.terminal)
    }

    #[inline]
    fn unallocated(&self, mut character: Character, code: u32, length: usize) -> Step<'static> {
        let cause = match character.set {
            None => Cause::NothingDesignated(character.element),
            Some(set) if set.family() == Family::Unknown => Cause::InUnknownSet,
            Some(set) if set.table().is_none() && set.family() != Family::Empty => {
                Cause::Unmapped(set)
            }
            Some(set) => {
                let superset = if *set == IR_168 { &JIS_X_0208_WINDOWS } else { set.newest() };
                character.glyph = superset.glyph(code).filter(|_| self.setup.profile.vendors);
                if character.glyph.is_some() {
                    let cause = Cause::VendorCharacter(set, code);
                    return Step::new(length, Event::Graphic(character)).tolerating(cause);
                }
                Cause::Unallocated(set, code)
            }
        };
        Step::new(length, Event::Graphic(character)).losing(cause)
    }
}
