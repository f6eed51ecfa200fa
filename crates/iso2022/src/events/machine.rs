//! Feeding a stream to the interpreter and the kernels, and emitting what they read.

use iso2022_interpreter::{
    Announced, Coding, Event as StepEvent, Interpreter, Judge, Place, State,
};
use iso2022_parser::{Parser, SyntaxError};

use super::assembler::{Assembler, Emit};
use super::runs::{KERNEL_RUN, Verbatim, graphics, line_drawing, one_set, verbatim_run};
use super::{Control, Event, LocatedEvent, Run};
use crate::decoder::Text;
use crate::scanner::Scanner;
use crate::utf8::as_text;
use crate::{Decoder, Label};

/// Room for the text of one kernel's run, and for the blocks that it writes past the end of that.
const SCRATCH: usize = 4 * KERNEL_RUN + 512;

/// Turns a stream into [`Event`]s. The [module](super) has an example.
///
/// To choose options, such as what replaces a fault, make it [from](From) a [`Decoder`] that has
/// them. It neither composes nor detects: `auto` is read as `iso-2022`.
#[derive(Clone, Debug)]
pub struct StateMachine {
    scanner: Scanner,
    text: Text,
    assembler: Assembler,
    scratch: Vec<u8>,
    /// The text of the last run of line drawing.
    drawn: String,
    /// Whether an error that the judge finds is a fault.
    is_strict: bool,
    emits_findings: bool,
}

impl From<Decoder> for StateMachine {
    fn from(decoder: Decoder) -> Self {
        let (scanner, text) = decoder.compose(false).into_parts();
        Self {
            assembler: Assembler::new(scanner.interpreter().setup().terminal),
            scratch: Vec::new(),
            drawn: String::new(),
            is_strict: scanner.judge.is_some(),
            emits_findings: false,
            scanner,
            text,
        }
    }
}

impl StateMachine {
    /// A machine at the start of a stream. It reads what senders really wrote under `label`.
    #[must_use]
    pub fn new(label: &Label) -> Self {
        Decoder::new(label).into()
    }

    /// Also emits an [`Event::Finding`] for all that does not conform. Choose this before the first
    /// input.
    #[must_use]
    pub fn check(mut self, check: bool) -> Self {
        let setup = *self.scanner.interpreter().setup();
        self.scanner.judge = (check || self.is_strict).then(|| Box::new(Judge::new(setup, false)));
        Self { emits_findings: check, ..self }
    }

    /// The state after the last event.
    #[must_use]
    pub const fn state(&self) -> &State {
        self.scanner.interpreter().state()
    }

    /// The state at the start of a stream.
    #[must_use]
    pub const fn initial_state(&self) -> &State {
        &self.scanner.interpreter().setup().initial
    }

    /// The facilities that the stream has announced.
    #[must_use]
    pub const fn announced(&self) -> Announced {
        self.scanner.interpreter().announced()
    }

    /// How many of the bytes read are the start of a character or a sequence, and wait for the
    /// rest of it.
    #[must_use]
    pub fn pending(&self) -> usize {
        self.scanner.carry.bytes().len()
    }

    /// Reads all of `input`. With `last`, no input follows this.
    ///
    /// Only an unfinished character or sequence waits for the next call.
    #[inline]
    pub fn feed(&mut self, mut input: &[u8], last: bool, mut emit: impl FnMut(LocatedEvent)) {
        let mut verbatim = Verbatim::default();
        loop {
            let (unread, is_utf8) = (input.len(), self.state().coding == Coding::Utf8);
            match self.assembler.strings.open_string() {
                _ if self.assembler.is_in_sequence() => {}
                None if (self.scanner.is_in_ascii() || self.scanner.is_in_line_drawing())
                    && self.text.is_idle()
                    && (is_utf8 || input.first().is_some_and(u8::is_ascii)) =>
                {
                    let text = verbatim.of(input, is_utf8);
                    input = &input[self.read_verbatim(text, &mut emit)..];
                }
                _ => self.read_run(&mut input, &mut emit),
            }
            if input.len() == unread && !self.read_step(&mut input, last, &mut emit) {
                break;
            }
        }
        self.assembler.end_run(&mut emit);
        if last {
            self.finish(&mut emit);
        }
    }

    /// Emits an unfinished sequence as it stands, unless the rest of it could change how the stream
    /// is read. This is for a live connection that has gone idle, as it does after the Esc key.
    pub fn flush(&mut self, mut emit: impl FnMut(LocatedEvent)) {
        if self.scanner.may_cut_control(self.scanner.carry.bytes()) {
            self.read_step(&mut &[][..], true, &mut emit);
        }
        let state = self.scanner.interpreter().state();
        self.assembler.abandon_sequence(SyntaxError::CutShort, state, &mut emit);
    }

    /// Puts back the initial sets and shifts, to recover from a stray SO or from binary data. A set
    /// that was designated as G1 for SO to invoke stays there.
    pub fn reset_sets(&mut self) {
        self.scanner.interpreter_mut().unshift();
        self.assembler.strings = Parser::new();
    }

    /// Goes on in the code of `label`, for when the code of a terminal's host shows itself late.
    /// What the stream has designated, invoked and saved stays in force.
    pub fn switch_label(&mut self, label: &Label) {
        let mut interpreter = Interpreter::new(label.setup);
        interpreter.continue_from(self.scanner.interpreter());
        *self.scanner.interpreter_mut() = interpreter;
        self.text.profile = label.setup.profile;
        if let Some(judge) = &mut self.scanner.judge {
            **judge = Judge::new(label.setup, false);
        }
    }

    /// Reads the characters and the control functions that stand for themselves in `text`, with no
    /// copy, and the line drawing between them. Returns their length.
    #[inline]
    fn read_verbatim(&mut self, text: &str, emit: &mut impl Emit) -> usize {
        self.assembler.end_run(emit);
        let Self { scanner, drawn, .. } = self;
        let (mut line, mut offset, mut rest) = (scanner.line, scanner.offset, text);
        let (mut run, mut is_drawing) = verbatim_run(scanner.interpreter().state());
        while let Some(&first) = rest.as_bytes().first() {
            // Each kind of event has its own call, so that the caller's match on it is compiled away.
            macro_rules! emit {
                ($event:expr, $length:expr) => {{
                    let (event, span) = ($event, offset..offset + $length as u64);
                    (rest, offset) = (&rest[$length..], span.end);
                    emit(LocatedEvent { event, span, line, state: scanner.interpreter().state() });
                }};
            }
            if !first.is_ascii_control() {
                let (run, length) = if is_drawing {
                    line_drawing(rest, scanner.interpreter().state(), drawn)
                } else {
                    let length = graphics(rest.as_bytes());
                    (Run { text: &rest[..length], ..run }, length)
                };
                if length == 0 {
                    break;
                }
                emit!(Event::Text(run), length);
                continue;
            }
            let (extension, length) = match scanner.interpreter().peek_control(rest.as_bytes()) {
                Some((StepEvent::Control(token), length)) => {
                    emit!(Event::Control(Control { token, text: &rest[..length] }), length);
                    line += u64::from(first == b'\n');
                    continue;
                }
                Some(found) if !is_drawing => found,
                _ => {
                    let Some(found) = scanner.switch_line_drawing(rest.as_bytes()) else { break };
                    (run, is_drawing) = verbatim_run(scanner.interpreter().state());
                    found
                }
            };
            let Some(event) = Event::of_extension(extension) else { break };
            emit!(event, length);
        }
        (scanner.offset, scanner.line) = (offset, line);
        text.len() - rest.len()
    }

    /// Has a kernel read the characters of one set that start `input`.
    fn read_run(&mut self, input: &mut &[u8], emit: &mut impl Emit) {
        let Some((bytes, run)) =
            one_set(input, self.state(), self.scanner.interpreter().setup().terminal)
                .filter(|_| self.text.is_idle())
        else {
            return;
        };
        self.scratch.resize(SCRATCH, 0);
        let (start, mut rest) = (self.scanner.here(), bytes);
        let written = self.scanner.run(&mut rest, &mut self.scratch);
        if written > 0 {
            let place = Place { span: start.span.start..self.scanner.offset, ..start };
            let run = Run { text: &as_text(&self.scratch[..written]), ..run };
            self.assembler.text(run, place, self.scanner.interpreter().state(), emit);
        }
        *input = &input[bytes.len() - rest.len()..];
    }

    /// Has the interpreter read one step. Returns `false` if `input` ends before that does.
    #[inline(never)]
    fn read_step(&mut self, input: &mut &[u8], last: bool, emit: &mut impl Emit) -> bool {
        self.scanner.step(input, last, |mut located| {
            if self.emits_findings {
                for finding in located.earlier.iter().chain(&located.finding) {
                    self.assembler.finding(finding, located.state, emit);
                }
            }
            if !self.is_strict {
                (located.earlier, located.finding) = (Vec::new(), None);
            }
            self.assembler.step(located, &mut self.text, emit);
        })
    }

    fn finish(&mut self, emit: &mut impl Emit) {
        let (state, cut_short) = (*self.state(), self.scanner.interpreter().cut_short());
        self.assembler.abandon_sequence(SyntaxError::CutShort, &state, emit);
        self.scanner.finish(&mut |finding| {
            if self.emits_findings {
                self.assembler.finding(&finding, &state, emit);
            }
            if self.is_strict || cut_short == Some(finding.fault.cause) {
                self.text.insert(finding);
            }
        });
        self.assembler.faults(&self.text, &state, emit);
        self.text.pending.clear();
    }
}
