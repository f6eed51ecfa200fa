//! What a terminal's own functions do to its character sets (DEC STD 070, console_codes(4)).

use iso2022_parser::Element::{self, G0, G1};
use iso2022_parser::{ControlSequence, ESC, Parser, SO, Target, Token, function};
use iso2022_registry::sets::{DEC_SPECIAL_GRAPHICS, IR_6};
use iso2022_registry::{Glyph, Set};

use super::Intercepted;
use super::console::Font;
use crate::step::{Incomplete, peek};
use crate::{Area, Coding, Dialect, Event, Extensibility, Interpreter, State, Step};

/// What DECSC saves of the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Saved {
    pub sets: [Option<&'static Set>; 4],
    pub gl: Element,
    pub gr: Option<Element>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Memory {
    /// One for the main screen, and one for the alternate screen.
    pub saved: [Option<Saved>; 2],
    pub alternate: bool,
    pub font: Font,
}

impl Saved {
    const fn of(state: &State) -> Self {
        Self { sets: state.sets, gl: state.gl, gr: state.gr }
    }
}

impl Interpreter {
    #[inline]
    pub(super) fn terminal<'a>(&mut self, input: &'a [u8], last: bool) -> Intercepted<'a> {
        let byte = input[0];
        if self.has_font()
            && let Some(c) = self.memory.terminal.font.glyph(byte)
        {
            return Ok(Some(Step::new(1, Event::Text(Glyph::Char(c)))));
        }
        match byte {
            ESC if matches!(peek(input, 1, last)?, Some(b'%' | b'(' | b')')) => {
                self.terminal_escape(input, last)
            }
            SO if self.setup.profile.extensibility != Extensibility::Full
                && self.host_set().is_some_and(|set| self.state.set(G1) == Some(set)) =>
            {
                Ok(Some(Step::new(1, Event::Private("SO, with no set of the terminal's in G1"))))
            }
            0xA0.. if self.is_host_set_displaced() => {
                let mut host = self.clone();
                host.state.sets[G1 as usize] = self.host_set();
                host.graphic(G1, Area::Right, 0, input, last).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The escape sequences that mean less to a terminal than to the register.
    fn terminal_escape<'a>(&mut self, input: &'a [u8], last: bool) -> Intercepted<'a> {
        let (token @ Token::Escape(escape), length) = function(input, last).ok_or(Incomplete)?
        else {
            return Ok(None);
        };
        let is_linux = self.setup.profile.dialect == Dialect::Linux;
        let element = if escape.bytes[0] == b'(' { G0 } else { G1 };
        self.state.coding = match escape.bytes {
            b"%G" | b"%8" => Coding::Utf8,
            b"%@" => self.setup.initial.coding,
            // No other coding system would ever give the terminal back.
            [b'%', ..] => return Ok(Some(Step::new(length, Event::Control(token)))),
            [_, final_bytes @ ..] => {
                self.memory.terminal.font.designated[element as usize] = final_bytes == b"U";
                // A VT100's alternate ROM is rarely fitted, and the console's maps keep ASCII.
                let is_ascii =
                    matches!((final_bytes, is_linux), (b"1" | b"2" | b"U", _) | (b"K", true));
                return Ok(is_ascii.then(|| self.put(Target::G(element), &IR_6, length)));
            }
            [] => return Ok(None),
        };
        Ok(Some(Step::new(length, Event::Coding(self.state.coding))))
    }

    /// The set that the host's code has in G1 and GR, as EUC and ISO 8859 do.
    #[inline]
    fn host_set(&self) -> Option<&'static Set> {
        let initial = &self.setup.initial;
        initial.set(G1).filter(|&set| initial.gr == Some(G1) && *set != IR_6)
    }

    /// Curses puts line drawing in G1 for SO to invoke, and does not mean GR to change with it.
    #[inline]
    fn is_host_set_displaced(&self) -> bool {
        self.host_set().is_some()
            && self.state.gr == Some(G1)
            && self.state.set(G1).is_some_and(|set| *set == DEC_SPECIAL_GRAPHICS || *set == IR_6)
    }

    #[inline]
    pub(super) fn terminal_is_idle(&self) -> bool {
        // `ESC ( B` undoes `ESC ( U` although the state stays the same, so it must be seen.
        !(self.is_host_set_displaced()
            || self.has_font()
            || self.memory.terminal.font.designated[0])
    }

    /// Whether SO would bring line drawing into GL, and leave the interpreter idle.
    #[inline]
    pub(crate) fn may_shift_to_line_drawing(&self) -> bool {
        self.state.set(G1) == Some(&DEC_SPECIAL_GRAPHICS)
            && self.host_set().is_none()
            && !self.memory.terminal.font.designated[1]
    }

    /// Whether bytes go straight to the font. In UTF-8 they never do.
    #[inline]
    fn has_font(&self) -> bool {
        self.memory.terminal.font.is_in_force(self.state.gl)
            && self.setup.profile.dialect == Dialect::Linux
            && self.state.coding == Coding::Iso2022
    }

    #[inline]
    pub(super) fn note_terminal(&mut self, step: &Step) {
        match step.event {
            Event::Control(Token::Escape(escape)) => match escape.bytes {
                b"7" => self.save_cursor(),
                b"8" => self.restore_cursor(),
                b"c" => {
                    (self.state, self.memory.terminal) = (self.setup.initial, Memory::default());
                }
                _ => {}
            },
            Event::Control(Token::ControlSequence(sequence)) => {
                match (sequence.parameters, sequence.intermediates, sequence.final_byte) {
                    (parameters, b"", b'm') => self.memory.terminal.font.select(parameters),
                    (b"", b"", b's') => self.save_cursor(),
                    (b"", b"", b'u') => self.restore_cursor(),
                    // DECSTR
                    (b"", b"!", b'p') => {
                        self.memory.terminal.saved = [None; 2];
                        self.restore_cursor();
                    }
                    ([b'?', modes @ ..], b"", action @ (b'h' | b'l')) => {
                        for mode in modes.split(|&byte| byte == b';') {
                            self.set_mode(mode, action == b'h');
                        }
                    }
                    _ => {}
                }
            }
            Event::Control(Token::C0(b'\n')) => self.parser.end_line(),
            Event::Control(Token::C0(0x07)) => self.parser.ring_bell(),
            _ => {}
        }
    }

    /// Whether [`note_terminal`](Self::note_terminal) might do anything for `sequence`.
    #[inline]
    pub(crate) fn acts_on_sets(sequence: ControlSequence) -> bool {
        match sequence.final_byte {
            // Only SGR 10 to 12 choose a font.
            b'm' => sequence.parameters.windows(2).any(|pair| matches!(pair, [b'1', b'0'..=b'2'])),
            final_byte => matches!(final_byte, b'h' | b'l' | b'p' | b's' | b'u'),
        }
    }

    /// Puts back the initial sets and shifts, but keeps a G1 that SO may invoke again.
    pub fn unshift(&mut self) {
        let keeps = |&set: &&Set| self.host_set().is_none() || *set == DEC_SPECIAL_GRAPHICS;
        let g1 = self.state.set(G1).filter(|set| set.table().is_some()).filter(keeps);
        self.state = State { coding: self.state.coding, ..self.setup.initial };
        self.state.sets[G1 as usize] = g1.or(self.state.set(G1));
        (self.parser, self.memory.terminal.font) = (Parser::new(), Font::default());
    }

    /// Takes over what a stream has done to a terminal that was reading it in another code.
    pub fn continue_from(&mut self, other: &Self) {
        let (old, new) = (other.setup.initial, self.setup.initial);
        let carry = |saved: Saved| Saved {
            sets: core::array::from_fn(|index| match saved.sets[index] {
                set if set == old.sets[index] => new.sets[index],
                set => set,
            }),
            gl: saved.gl,
            gr: if saved.gr == old.gr { new.gr } else { saved.gr },
        };
        let Saved { sets, gl, gr } = carry(Saved::of(&other.state));
        self.state = State { sets, gl, gr, ..self.state };
        let memory = &other.memory.terminal;
        self.memory.terminal = Memory { saved: memory.saved.map(|s| s.map(carry)), ..*memory };
        (self.parser, self.string_gl) = (other.parser, other.string_gl);
    }

    fn set_mode(&mut self, mode: &[u8], on: bool) {
        let saves = matches!(mode, b"1048" | b"1049");
        if saves && on {
            self.save_cursor();
        }
        if matches!(mode, b"47" | b"1047" | b"1049") {
            self.memory.terminal.alternate = on;
        }
        if saves && !on {
            self.restore_cursor();
        }
    }

    fn save_cursor(&mut self) {
        let memory = &mut self.memory.terminal;
        memory.saved[usize::from(memory.alternate)] = Some(Saved::of(&self.state));
    }

    /// With nothing saved, DECRC brings back the initial sets.
    fn restore_cursor(&mut self) {
        let memory = &self.memory.terminal;
        let saved = memory.saved[usize::from(memory.alternate)];
        let Saved { sets, gl, gr } = saved.unwrap_or(Saved::of(&self.setup.initial));
        self.state = State { sets, gl, gr, ..self.state };
    }
}
