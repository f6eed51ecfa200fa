//! What a terminal's own functions do to its character sets (DEC STD 070, console_codes(4)).

use iso2022_parser::{ESC, Element, Token};
use iso2022_registry::Set;

use super::Intercepted;
use crate::step::starts_with;
use crate::{Coding, Dialect, Event, Interpreter, State, Step};

/// What DECSC saves of the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Saved {
    pub sets: [Option<&'static Set>; 4],
    pub gl: Element,
    pub gr: Option<Element>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    /// One for the main screen, and one for the alternate screen.
    pub saved: [Option<Saved>; 2],
    pub alternate: bool,
}

impl Saved {
    const fn of(state: &State) -> Self {
        Self { sets: state.sets, gl: state.gl, gr: state.gr }
    }
}

impl Interpreter {
    pub(super) fn terminal(&mut self, input: &[u8], last: bool) -> Intercepted<'static> {
        let linux = self.setup.profile.dialect == Dialect::Linux;
        if linux && input[0] == ESC && starts_with(input, b"\x1b%8", last)? {
            self.state.coding = Coding::Utf8;
            return Ok(Some(Step::new(3, Event::Coding(Coding::Utf8))));
        }
        Ok(None)
    }

    pub(super) fn note_terminal(&mut self, step: &Step) {
        match step.event {
            Event::Control(Token::Escape(escape)) => match escape.bytes {
                b"7" => self.save_cursor(),
                b"8" => self.restore_cursor(),
                b"c" => {
                    (self.state, self.memory.terminal) = (self.setup.initial, Memory::default())
                }
                _ => {}
            },
            Event::Control(Token::ControlSequence(sequence)) => {
                match (sequence.parameters, sequence.intermediates, sequence.final_byte) {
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
            _ => {}
        }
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
