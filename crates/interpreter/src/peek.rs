//! Reading steps that change nothing, at less cost than [`Interpreter::step`].

use iso2022_parser::Element::G0;
use iso2022_parser::{ESC, SI, SO, Shift, Target, Token, function};
use iso2022_registry::Set;
use iso2022_registry::sets::{IR_1, IR_6, IR_77};

use crate::{Area, Coding, Dialect, Event, Interpreter, Reset, Setup, Step};

impl Interpreter {
    /// The step that starts `input`, if that is a whole graphic character, valid or not, and the
    /// interpreter is [idle](Self::is_idle) in a profile where none can change the state.
    #[inline]
    #[must_use]
    pub fn peek_graphic(&self, input: &[u8]) -> Option<Step<'static>> {
        let Setup { profile, terminal, repair, .. } = self.setup;
        let is_plain = profile.dialect == Dialect::Plain
            && !matches!(profile.reset, Reset::Delimiters(_))
            && !(terminal || repair)
            && self.state.coding == Coding::Iso2022;
        let (element, area) = match *input.first().filter(|_| is_plain)? {
            0x20..0x7F => (self.state.gl, Area::Left),
            0xA0.. => (self.state.gr?, Area::Right),
            _ => return None,
        };
        self.graphic(element, area, 0, input, false).ok()
    }

    /// The two-byte set that `first` would start a character of, if no second byte could make it
    /// start anything else.
    #[must_use]
    pub fn wide_set(&self, first: u8) -> Option<&'static Set> {
        let set = self.state.set(if first.is_ascii() { self.state.gl } else { self.state.gr? })?;
        let may_be_more = self.setup.repair || self.may_compose_syllable(first);
        let is_first = set.shape().width == 2 && set.shape().size.bytes().contains(&(first & 0x7F));
        (is_first && !may_be_more && self.state.coding == Coding::Iso2022).then_some(set)
    }

    /// Whether ASCII is in GL as G0 and the controls are those of ISO 6429, with nothing else to
    /// change what they mean. Then a caller may pass over ASCII's graphic characters, and over
    /// whatever [`peek_control`](Self::peek_control) reads.
    #[inline]
    #[must_use]
    pub fn is_in_ascii(&self) -> bool {
        let state = &self.state;
        (state.gl, state.set(G0), state.c0, state.c1) == (G0, Some(&IR_6), &IR_1, &IR_77)
            && (state.coding == Coding::Iso2022 || state.coding.extends_ascii())
            && matches!(
                self.setup.profile.dialect,
                Dialect::Plain | Dialect::Linux | Dialect::Iso646 | Dialect::Iso4873(_)
            )
            && self.significant().iter().all(|bytes| bytes.is_empty())
            && self.parser.open_string().is_none()
            && self.is_idle()
    }

    /// The control function that starts `input`, with its length, if it is whole and would change
    /// nothing. The interpreter must be [in ASCII](Self::is_in_ascii).
    #[inline(always)]
    #[must_use]
    pub fn peek_control<'a>(&self, input: &'a [u8]) -> Option<(Event<'a>, usize)> {
        let is_terminal = self.setup.terminal;
        match *input.first()? {
            ESC => match function(input, false)? {
                (token @ Token::ControlSequence(sequence), length) => {
                    let changes = is_terminal && Self::acts_on_sets(sequence);
                    (!changes).then_some((Event::Control(token), length))
                }
                // This or SI ends most resets of a terminal's attributes.
                (Token::Escape(escape), length) if is_terminal && escape.bytes == b"(B" => {
                    Some((Event::Designation(Target::G(G0), &IR_6), length))
                }
                _ => None,
            },
            SI if is_terminal => Some((Event::Shift(Shift::Left(G0)), 1)),
            SO | SI => None,
            byte => byte.is_ascii_control().then_some((Event::Control(Token::C0(byte)), 1)),
        }
    }
}
