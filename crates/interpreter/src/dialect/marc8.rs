//! MARC-8: its own escape sequences and its four C1 controls (MARC 21 character sets, part 2).

use iso2022_parser::{ESC, Element, Target};
use iso2022_registry::Glyph;
use iso2022_registry::sets::MARC8_EACC;

use super::Intercepted;
use crate::step::starts_with;
use crate::{Event, Interpreter, Step};

/// Non-sort begin and end, and the joiners, with the characters that MARC 21 maps them to.
pub const MARC8_CONTROLS: [(u8, char); 4] =
    [(0x88, '\u{98}'), (0x89, '\u{9C}'), (0x8D, '\u{200D}'), (0x8E, '\u{200C}')];

/// Codes outside EACC that library systems write under it. Most hold 02/00, which is no byte of a
/// 94-set. All but the first are those of Innovative Interfaces.
const EACC_EXTENSIONS: [(&[u8; 3], char); 7] = [
    (b"!# ", '\u{3000}'),
    (b"! =", '…'),
    (b"! @", '“'),
    (b"\x7F \x14", '—'),
    (b"\x7F \x19", '’'),
    (b"\x7F  ", '”'),
    (b"\x7F!\"", '™'),
];

impl Interpreter {
    pub(super) fn marc8(&mut self, input: &[u8], last: bool) -> Intercepted<'static> {
        let text = |length, c| Some(Step::new(length, Event::Text(Glyph::Char(c))));
        Ok(match input[0] {
            // Technique 1 has the form of a single control function.
            ESC => {
                for designation in self.setup.designations().filter(|d| d.bytes.len() == 1) {
                    if starts_with(&input[1..], designation.bytes, last)? {
                        return Ok(Some(self.put(Target::G(Element::G0), designation.set, 2)));
                    }
                }
                None
            }
            b'!' | 0x7F if self.state.set(Element::G0) == Some(&MARC8_EACC) => {
                for (code, c) in EACC_EXTENSIONS {
                    if starts_with(input, code, last)? {
                        return Ok(text(code.len(), c));
                    }
                }
                None
            }
            byte => MARC8_CONTROLS.iter().find(|c| c.0 == byte).and_then(|&(_, c)| text(1, c)),
        })
    }
}
