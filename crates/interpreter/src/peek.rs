//! Reading steps that change nothing, at less cost than [`Interpreter::step`].

use iso2022_parser::Element::{G0, G1};
use iso2022_parser::{ESC, Escape, SI, SO, Shift, Target, Token, function};
use iso2022_registry::Set;
use iso2022_registry::sets::{DEC_SPECIAL_GRAPHICS, IR_1, IR_6, IR_77};

use crate::{Area, Cause, Coding, Dialect, Event, Interpreter, Reset, Setup, Step};

impl Interpreter {
    /// The step that starts `input`, if that is a whole graphic character, valid or not, and the
    /// interpreter is [idle](Self::is_idle) in a profile where none can change the state.
    #[inline(always)]
    #[must_use]
    pub fn peek_graphic(&self, input: &[u8]) -> Option<Step<'static>> {
        let (element, area) = match *input.first()? {
            _ if !self.reads_plain_graphics() => return None,
            0x20..0x7F => (self.state.gl, Area::Left),
            0xA0.. => (self.state.gr?, Area::Right),
            _ => return None,
        };
        self.graphic(element, area, 0, input, false).ok()
    }

    /// The length and the cause of the fault that starts `input`, if that is in place of a graphic
    /// character and changes nothing. The interpreter must be [idle](Self::is_idle).
    #[inline(always)]
    #[must_use]
    pub fn peek_fault(&self, input: &[u8]) -> Option<(usize, Cause)> {
        match *input.first()? {
            byte @ 0xA0.. if self.state.gr.is_none() => {
                let is_plain = self.reads_plain_graphics() && !self.is_in_string();
                (is_plain && !self.has_eighth_bit()).then_some((1, Cause::EighthBit(byte)))
            }
            _ => {
                let Step { length, cause, lost: true, .. } = self.peek_graphic(input)? else {
                    return None;
                };
                Some((length, cause?))
            }
        }
    }

    /// Whether no graphic character can change the state.
    #[inline(always)]
    fn reads_plain_graphics(&self) -> bool {
        let Setup { profile, terminal, repair, .. } = self.setup;
        matches!(profile.dialect, Dialect::Plain | Dialect::Iso646)
            && !matches!(profile.reset, Reset::Delimiters(_))
            && !(terminal || repair)
            && self.state.coding == Coding::Iso2022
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
        (self.state.gl, self.state.set(G0)) == (G0, Some(&IR_6)) && self.has_plain_controls()
    }

    /// As [`is_in_ascii`](Self::is_in_ascii), but for a terminal with DEC's line drawing in GL.
    #[inline]
    #[must_use]
    pub fn is_in_line_drawing(&self) -> bool {
        self.state.set(self.state.gl) == Some(&DEC_SPECIAL_GRAPHICS)
            && self.switches_line_drawing()
            && self.has_plain_controls()
    }

    /// Carries out the shift or the designation that starts `input`, if it leads from ASCII or
    /// [line drawing](Self::is_in_line_drawing) to one of the two. It must be in one now.
    #[inline]
    pub fn switch_line_drawing(&mut self, input: &[u8]) -> Option<(Event<'static>, usize)> {
        if !self.switches_line_drawing() {
            return None;
        }
        let (element, set) = match function(input, false)?.0 {
            Token::C0(SO) if self.may_shift_to_line_drawing() => (G1, None),
            Token::C0(SI) => (G0, None),
            Token::Escape(Escape { bytes: b"(B", .. }) => (G0, Some(&IR_6)),
            Token::Escape(Escape { bytes: b"(0", .. }) => (G0, Some(&DEC_SPECIAL_GRAPHICS)),
            _ => return None,
        };
        Some(if let Some(set) = set {
            self.state.designate(Target::G(element), set);
            (Event::Designation(Target::G(element), set), 3)
        } else {
            self.state.gl = element;
            (Event::Shift(Shift::Left(element)), 1)
        })
    }

    /// Whether only SO, SI and designations change the set in GL, and mean what they do to a VT100.
    #[inline]
    fn switches_line_drawing(&self) -> bool {
        let Setup { profile, terminal, defined, .. } = self.setup;
        (terminal && defined.is_empty() && profile.reset == Reset::Never)
            && self.state.set(G0).is_some_and(|set| *set == IR_6 || *set == DEC_SPECIAL_GRAPHICS)
    }

    #[inline]
    fn has_plain_controls(&self) -> bool {
        let state = &self.state;
        (state.c0, state.c1) == (&IR_1, &IR_77)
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
