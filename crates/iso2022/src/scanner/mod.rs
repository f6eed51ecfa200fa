//! Reading a stream that comes in pieces. The events, the decoder, the checker, the tracer and
//! the transformer all read through this, so they cannot disagree.

mod fast;
mod plan;
mod stored;

use iso2022_interpreter::{Coding, Event, Interpreter, Judge, Place, Profile, Setup, State, Step};
use iso2022_parser::{CSI, ESC, Element, SequenceBuffer, Token};
use iso2022_registry::Glyph;
use iso2022_registry::sets::IR_6;
use iso2022_simd::Kernel;

use crate::carry::Carry;
use crate::{Fault, Finding, Severity};
use fast::FastPath;

#[derive(Clone, Debug)]
pub(crate) struct Scanner {
    interpreter: Interpreter,
    pub judge: Option<Box<Judge>>,
    pub fast: FastPath,
    pub carry: Carry,
    /// The offset of the first byte that has not been read, which may be in `carry`.
    pub offset: u64,
    pub line: u64,
    /// Whether the end of the stream has been judged.
    pub finished: bool,
}

/// A step, with where it stands and what the judge found.
pub(crate) struct LocatedStep<'a> {
    pub step: Step<'a>,
    pub bytes: &'a [u8],
    /// Those of `bytes` that a control function is made of, without fill or shifts inside it.
    pub function: &'a [u8],
    pub place: Place,
    /// The state after it.
    pub state: &'a State,
    /// The findings at earlier places that it brings to light.
    pub earlier: Vec<Finding>,
    /// The finding about the step itself.
    pub finding: Option<Finding>,
}

impl Scanner {
    #[inline]
    pub fn new(setup: Setup) -> Self {
        Self::with_kernel(setup, Kernel::best())
    }

    #[inline]
    pub fn with_kernel(setup: Setup, kernel: Kernel) -> Self {
        Self {
            interpreter: Interpreter::new(setup),
            judge: None,
            fast: FastPath::new(kernel),
            carry: Carry::default(),
            offset: 0,
            line: 1,
            finished: false,
        }
    }

    /// One that goes on from where `interpreter` is, and counts from there.
    pub fn resuming(interpreter: &Interpreter) -> Self {
        Self { interpreter: interpreter.clone(), ..Self::new(*interpreter.setup()) }
    }

    pub fn judging(setup: Setup, compose: bool) -> Self {
        Self { judge: Some(Box::new(Judge::new(setup, compose))), ..Self::new(setup) }
    }

    #[inline]
    pub const fn interpreter(&self) -> &Interpreter {
        &self.interpreter
    }

    /// For a change that no step makes, after which the fast path must plan again.
    pub fn interpreter_mut(&mut self) -> &mut Interpreter {
        self.fast.forget();
        &mut self.interpreter
    }

    /// Starts afresh, with or without the repair of stripped designations.
    pub fn set_repair(&mut self, repair: bool) {
        *self.interpreter_mut() = Interpreter::new(Setup { repair, ..*self.interpreter.setup() });
    }

    #[inline]
    pub fn profile(&self) -> &'static Profile {
        self.interpreter.setup().profile
    }

    /// Whether the state alone decides what the next characters are.
    #[inline(always)]
    fn is_idle(&self) -> bool {
        self.carry.is_empty()
            && self.interpreter.is_idle()
            && self.judge.as_ref().is_none_or(|judge| judge.is_idle())
    }

    /// Whether it is known to be idle, with a kernel and with no judge. Until the next step, the
    /// caller may then read characters by itself, and nothing is wrong with ending here.
    #[inline]
    pub const fn is_direct(&self) -> bool {
        self.fast.is_direct
    }

    /// Returns whether it is idle, and finds out whether it [is direct](Self::is_direct).
    #[inline]
    pub fn look_for_runs(&mut self) -> bool {
        self.is_direct() || {
            let is_idle = self.is_idle();
            // On a terminal, a shift inside a run can bring in the console's font.
            self.fast.is_direct = is_idle
                && self.judge.is_none()
                && self.fast.kernel.is_some()
                && !self.interpreter.setup().terminal;
            is_idle
        }
    }

    /// Decodes the plain text that starts `input`, if there is any, and returns its length.
    pub fn run(&mut self, input: &mut &[u8], output: &mut [u8]) -> usize {
        self.run_in_line(input, output)
    }

    /// As [`run`](Self::run), for where the call would show.
    #[inline(always)]
    pub fn run_in_line(&mut self, input: &mut &[u8], output: &mut [u8]) -> usize {
        if input.is_empty() || !self.look_for_runs() {
            return 0;
        }
        let run = self.fast.run(&mut self.interpreter, self.judge.as_deref_mut(), input, output);
        *input = &input[run.read..];
        self.offset += run.read as u64;
        self.line += run.lines as u64;
        run.written
    }

    /// Whether the caller may pass over ASCII, and what [`Interpreter::peek_control`] reads.
    #[inline]
    pub fn is_in_ascii(&self) -> bool {
        self.may_pass_over() && self.interpreter.is_in_ascii()
    }

    /// The same, with line drawing in GL.
    #[inline]
    pub fn is_in_line_drawing(&self) -> bool {
        self.may_pass_over() && self.interpreter.is_in_line_drawing()
    }

    /// As [`Interpreter::switch_line_drawing`]. The caller counts the bytes.
    #[inline]
    pub fn switch_line_drawing(&mut self, input: &[u8]) -> Option<(Event<'static>, usize)> {
        self.interpreter.switch_line_drawing(input).inspect(|_| self.fast.drop_plan())
    }

    #[inline]
    fn may_pass_over(&self) -> bool {
        self.judge.is_none() && self.fast.kernel.is_some() && self.carry.is_empty()
    }

    /// Whether `bytes` start a control function that may be taken unfinished, because the rest of
    /// it could not change how anything is read.
    pub fn may_cut_control(&self, bytes: &[u8]) -> bool {
        matches!(bytes, [ESC | CSI, ..])
            && !self.interpreter.setup().is_extensible()
            && self.interpreter.state().coding == Coding::Iso2022
            && self.interpreter.state().set(Element::G0) == Some(&IR_6)
    }

    /// Passes over `length` bytes of `input` that the caller has read by itself. They end as many
    /// lines as there are in `text`.
    pub fn pass_over(&mut self, input: &mut &[u8], length: usize, text: &[u8]) {
        *input = &input[length..];
        self.offset += length as u64;
        self.line += memchr::memchr_iter(b'\n', text).count() as u64;
    }

    /// Whether anything is left to read, in `input` or carried from an earlier call.
    #[inline]
    pub fn has_bytes(&self, input: &[u8]) -> bool {
        !(input.is_empty() && self.carry.is_empty())
    }

    /// Shows `visit` the next step. Returns `false` if `input` ends before that does.
    #[inline]
    pub fn step(
        &mut self,
        input: &mut &[u8],
        last: bool,
        mut visit: impl FnMut(LocatedStep),
    ) -> bool {
        if !self.has_bytes(input) {
            return false;
        }
        self.fast.is_direct = false;
        self.carry.next(input, last, |bytes, last| {
            let before = *self.interpreter.state();
            let step = self.interpreter.step(bytes, last)?;
            let (bytes, state) = (&bytes[..step.length], self.interpreter.state());
            let mut buffer;
            let (step, function) = if step.is_interrupted {
                buffer = SequenceBuffer::new();
                step.assembled(bytes, &mut buffer)
            } else {
                (step, bytes)
            };
            let place =
                Place { span: self.offset..self.offset + step.length as u64, line: self.line };
            let mut earlier = Vec::new();
            let finding = self.judge.as_mut().and_then(|judge| {
                let found = |finding| Finding::new(finding, self.interpreter.setup().profile);
                judge
                    .observe(&step, bytes, &place, state, &mut |f| earlier.push(found(f)))
                    .map(found)
            });
            self.fast.note(
                &step,
                bytes,
                finding.is_none(),
                *state != before || matches!(step.event, Event::Announcer(_)),
            );
            let ends_line = matches!(
                step.event,
                Event::Control(Token::C0(b'\n')) | Event::Text(Glyph::Char('\n'))
            );
            (self.offset, self.line) = (place.span.end, self.line + u64::from(ends_line));
            visit(LocatedStep { step, bytes, function, place, state, earlier, finding });
            Some(step.length)
        })
    }

    /// Where the next byte stands.
    pub fn here(&self) -> Place {
        Place { span: self.offset..self.offset, line: self.line }
    }

    /// Reports, once, what is wrong with the stream ending here.
    #[inline]
    pub fn finish(&mut self, report: &mut dyn FnMut(Finding)) {
        if std::mem::replace(&mut self.finished, true) {
            return;
        }
        let (place, profile) = (self.here(), self.profile());
        if let Some(judge) = &mut self.judge {
            judge.finish(&place, &mut |finding| report(Finding::new(finding, profile)));
        }
        if let Some(cause) = self.interpreter.cut_short() {
            report(Finding { severity: Severity::Error, fault: Fault::new(place, cause, profile) });
        }
    }
}
