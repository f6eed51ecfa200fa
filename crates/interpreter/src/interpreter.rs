//! The state machine.

use iso2022_parser::{DEL, Element, MAX_SEQUENCE, Parser, Shift, Token};
use iso2022_registry::Glyph;

use crate::dialect::{Memory, REPAIRABLE, Repair, Videotex};
use crate::step::Incomplete;
use crate::{Announced, Area, Cause, Character, Coding, Event, Exit, Reset, Setup, State, Step};

/// The interpreter never asks for more input when it has this many bytes.
pub const MAX_LOOKAHEAD: usize = MAX_SEQUENCE;

/// Reads a stream, one [`Step`] at a time.
#[derive(Clone, Debug)]
pub struct Interpreter {
    pub(crate) setup: Setup,
    pub(crate) state: State,
    pub(crate) announced: Announced,
    pub(crate) parser: Parser,
    /// What was in GL when the open control string began.
    pub(crate) string_gl: Element,
    /// The final byte of an IRR that was the last step.
    pub(crate) revision: Option<u8>,
    pub(crate) memory: Memory,
    pub(crate) videotex: Videotex,
}

impl Interpreter {
    /// An interpreter at the start of a stream.
    #[inline]
    #[must_use]
    pub fn new(setup: Setup) -> Self {
        Self {
            setup,
            state: setup.initial,
            announced: Announced::default(),
            parser: Parser::new(),
            string_gl: Element::G0,
            revision: None,
            memory: Memory {
                repair: if setup.repair { Repair::AtStart } else { Repair::Unused },
                ..Memory::default()
            },
            videotex: Videotex::default(),
        }
    }

    /// What it was made with.
    #[inline]
    #[must_use]
    pub const fn setup(&self) -> &Setup {
        &self.setup
    }

    /// The state after the last step.
    #[inline]
    #[must_use]
    pub const fn state(&self) -> &State {
        &self.state
    }

    /// The facilities that the stream has announced.
    #[inline]
    #[must_use]
    pub const fn announced(&self) -> Announced {
        self.announced
    }

    /// Whether `other` would read any input just as this one would.
    #[must_use]
    pub fn reads_like(&self, other: &Self) -> bool {
        let Self { setup, state, announced, parser, string_gl, revision, memory, videotex } = self;
        (state, announced, parser) == (&other.state, &other.announced, &other.parser)
            && (string_gl, revision, memory) == (&other.string_gl, &other.revision, &other.memory)
            && (videotex, setup) == (&other.videotex, &other.setup)
    }

    /// Whether a control string is open.
    #[inline]
    #[must_use]
    pub const fn is_in_string(&self) -> bool {
        self.parser.open_string().is_some()
    }

    /// For a caller that has read some designations or shifts by other means.
    #[inline]
    pub const fn state_mut(&mut self) -> &mut State {
        &mut self.state
    }

    /// Counts the length of an open control string afresh.
    pub fn restart_string(&mut self) {
        if let Some((kind, _)) = self.parser.open_string() {
            self.parser.place(Token::StringStart(kind));
        }
    }

    /// Whether [`state`](Self::state) alone decides what the next characters mean, apart from
    /// the [`significant`](Self::significant) ones. Then a caller may read them by other means.
    #[inline]
    #[must_use]
    pub fn is_idle(&self) -> bool {
        (self.parser.open_string().is_none() || !self.setup.is_extensible())
            && self.revision.is_none()
            && !matches!(self.state.exit, Exit::After(_))
            && self.dialect_is_idle()
    }

    /// The bytes below 08/00 that may act as more than a character, besides ESC, SO and SI.
    #[inline]
    #[must_use]
    pub fn significant(&self) -> [&'static [u8]; 2] {
        let delimiters = match self.setup.profile.reset {
            Reset::Delimiters(bytes) => bytes,
            _ => &[],
        };
        let signs: &[u8] = match (self.setup.repair, self.setup.profile.character_references) {
            (true, _) => REPAIRABLE,
            (false, true) => b"&",
            (false, false) => b"",
        };
        [delimiters, signs]
    }

    /// Reads the step that starts `input`. With `last`, no more input will come.
    ///
    /// Returns `None`, and changes nothing, if `input` is empty or too short to tell.
    pub fn step<'a>(&mut self, input: &'a [u8], last: bool) -> Option<Step<'a>> {
        let mut step = self.read(input, last).ok()?;
        if let Event::Graphic(character @ Character { glyph: Some(Glyph::Prefix(mark)), .. }) =
            step.event
        {
            step = self.prefix(step, character, mark, &input[step.length..], last).ok()?;
        }
        self.note(&step);
        Some(step)
    }

    /// Whether a byte may have its eighth bit set here.
    #[inline]
    pub(crate) const fn has_eighth_bit(&self) -> bool {
        self.setup.profile.eight_bit && !self.announced.is_seven_bit()
    }

    /// What the end of the stream cuts short, if anything.
    #[must_use]
    pub fn cut_short(&self) -> Option<Cause> {
        self.dialect_cut_short()
    }

    #[inline]
    pub(crate) fn read<'a>(&mut self, input: &'a [u8], last: bool) -> Result<Step<'a>, Incomplete> {
        let &byte = input.first().ok_or(Incomplete)?;
        let coding = self.state.coding;
        // A terminal keeps designations and shifts in force over the ASCII half of its host's code.
        if coding != Coding::Iso2022
            && !(self.setup.terminal && byte.is_ascii() && coding.extends_ascii())
        {
            return self.other_coding(input, last);
        }
        if let Some(step) = self.intercept(input, last)? {
            return Ok(step);
        }
        match (byte, self.state.gr) {
            (0x20..0x80, _) => self.graphic(self.state.gl, Area::Left, 0, input, last),
            (0xA0.., Some(gr)) => self.graphic(gr, Area::Right, 0, input, last),
            (0x80.., _) if !self.has_eighth_bit() => Ok(Step::fault(1, Cause::EighthBit(byte))),
            (0x80.., _) if !self.has_c1(byte) => Ok(Step::fault(1, Cause::UnusedControl(byte))),
            _ => self.function(input, last),
        }
    }

    /// Keeps up with a step that has been read whole.
    #[inline]
    pub(crate) fn note(&mut self, step: &Step) {
        // DELETE is fill, and does not part IRR from its designation.
        self.revision.take_if(|_| !matches!(step.event, Event::Control(Token::C0(DEL))));
        match step.event {
            Event::Control(token) => {
                if matches!(token, Token::StringStart(_)) {
                    self.string_gl = self.state.gl;
                }
                self.parser.place(token);
                if let Token::C0(byte) = token {
                    self.delimit(byte);
                }
            }
            Event::Graphic(_) | Event::Text(_) => {
                self.parser.piece(step.length);
                if let Some(byte) = step.ascii() {
                    self.delimit(byte);
                }
            }
            Event::Revision(final_byte) => {
                (self.revision, self.parser) = (Some(final_byte), Parser::new());
            }
            Event::Shift(Shift::Left(Element::G0 | Element::G1)) => {}
            _ => self.parser = Parser::new(),
        }
        self.dialect_note(step);
    }

    #[inline]
    fn delimit(&mut self, byte: u8) {
        match self.setup.profile.reset {
            _ if self.state.coding != Coding::Iso2022 => {}
            Reset::LeftAndShift if byte == b'\n' => self.state.gl = Element::G0,
            Reset::Delimiters(bytes) if bytes.contains(&byte) => self.state = self.setup.initial,
            _ => {}
        }
    }
}
