//! The encoder's fast path: running a kernel by a [`Plan`], and keeping the writer in step with it.

use iso2022_interpreter::{Coding, Level, Renewal, State, utf8_character};
use iso2022_parser::Element::{self, G0, G1};
use iso2022_registry::sets::IR_6;
use iso2022_simd::{AsciiSet, Codes, Kernel, PairState, Run, Scheme, ShiftedCodes, Width};

use super::Inner;
use super::next::Next;
use super::plan::{Job, Plan};
use super::spelling::{MAX_CLUSTER, joins};
use crate::utf8::starts_utf8;

/// The longest character of UTF-8.
const LONGEST: usize = 4;

/// How far ahead the text is searched for controls, which bounds what a fault wastes.
const SEARCH_WINDOW: usize = 512;

impl Inner {
    /// Encodes the plain text that starts `input`, if there is any, and returns its length.
    #[inline]
    pub(super) fn run(&mut self, input: &mut &[u8], output: &mut [u8], next: Next) -> usize {
        let Some(kernel) =
            self.options.kernel.filter(|_| self.writer.started && !self.writer.escape_is_open)
        else {
            return 0;
        };
        if self.writer.page.as_ref().is_some_and(|page| !page.is_at_end()) {
            return 0;
        }
        // A character is left to the writer unless it is seen that no mark follows.
        let joins_marks = self.writer.joins_marks();
        let unseen = if joins_marks && next != Next::End { LONGEST } else { 0 };
        let end = self.twins.reach(self.offset, input).min(input.len().saturating_sub(unseen));
        if end == 0 {
            return 0;
        }
        let text = Text { input, end, joins_marks };
        let may_replay = self.version.is_none()
            && self.writer.page.is_none()
            && self.writer.setup.initial.coding == Coding::Iso2022;
        let run = if may_replay && self.term.takes_run(self.offset) {
            let (run, situation) = text.convert(|input| self.replay(input, output));
            situation.restore(&mut self.writer);
            run
        } else {
            self.run_plan(kernel, text, output)
        };
        if let Some(last) = input[..run.read].last() {
            self.writer.after_digit = last.is_ascii_digit();
        }
        *input = &input[run.read..];
        self.offset += run.read as u64;
        self.line += run.lines as u64;
        run.written
    }

    #[inline]
    fn run_plan(&mut self, kernel: Kernel, text: Text, output: &mut [u8]) -> Run {
        let plan = match &mut self.plan {
            Some(plan) if plan.state == self.writer.state => plan,
            last => {
                let last = last.take();
                let plan = self.make_plan(last);
                self.plan.insert(plan)
            }
        };
        let writer = &mut self.writer;
        let (run, (state, designated)) =
            text.convert(|input| plan.run(kernel, writer.designated[1], input, output));

        (plan.state, writer.state) = (state, state);
        if run.lines > 0 && writer.setup.profile.renewal == Renewal::EachLine {
            writer.designated = [false; 4];
        }
        if let Job::Codes(Codes { width: Width::Double(Scheme::Shifts { .. }), .. }) = plan.job {
            writer.designated[1] = designated;
        }
        if let Some(page) = &mut writer.page {
            page.skip(&text.input[..run.read], run.lines);
        }
        run
    }
}

/// The input of a run.
#[derive(Clone, Copy)]
struct Text<'a> {
    input: &'a [u8],
    /// How much of it the run may take.
    end: usize,
    joins_marks: bool,
}

impl Text<'_> {
    /// Gives the result of `attempt`. If that stopped at a mark, a second one leaves out its base.
    #[inline(always)]
    fn convert<T>(self, mut attempt: impl FnMut(&[u8]) -> (Run, T)) -> (Run, T) {
        let mut end = self.end;
        loop {
            let result = attempt(&self.input[..end]);
            let base = self.base_before(result.0.read);
            if base == result.0.read || end < self.end {
                return result;
            }
            end = base;
        }
    }

    /// The start of the character that any marks at `offset` belong to.
    #[inline]
    fn base_before(self, mut offset: usize) -> usize {
        for _ in 1..if self.joins_marks { MAX_CLUSTER } else { 0 } {
            let c = utf8_character(&self.input[offset..], true).and_then(|(c, _)| c);
            if !c.is_some_and(joins) {
                break;
            }
            offset = self.input[..offset].iter().rposition(|&byte| starts_utf8(byte)).unwrap_or(0);
        }
        offset
    }
}

/// Encodes a run of `coding`. With `passed`, it ends before any other byte of ASCII, and before C1.
fn charset(
    kernel: Kernel,
    coding: &mut Coding,
    passed: Option<AsciiSet>,
    input: &[u8],
    output: &mut [u8],
) -> Run {
    let end = passed.map_or(input.len(), |passed| {
        let window = &input[..input.len().min(SEARCH_WINDOW)];
        let stops = |&byte: &u8| byte == 0xC2 || byte.is_ascii() && !passed.contains(byte);
        window.iter().position(stops).unwrap_or(window.len())
    });
    crate::charset::encode_run(kernel, coding, &input[..end], output)
}

/// A start of the UTF-8 `input` that has no C1 control.
fn before_c1(input: &[u8]) -> &[u8] {
    // A character that the window cuts goes to the writer, so the window is long.
    let window = &input[..input.len().min(16 * SEARCH_WINDOW)];
    let is_control = |&at: &usize| window.get(at + 1).is_some_and(|&byte| byte < 0xA0);
    &window[..memchr::memchr_iter(0xC2, window).find(is_control).unwrap_or(window.len())]
}

impl Plan {
    /// Returns the run, the state after it, and whether G1 is then `designated` on its line.
    #[inline]
    fn run(
        &self,
        kernel: Kernel,
        designated: bool,
        input: &[u8],
        output: &mut [u8],
    ) -> (Run, (State, bool)) {
        let mut state = self.state;
        let mut pair_state = PairState { wide: state.gl == G1, designated };
        let run = match &self.job {
            Job::Nothing => Run::default(),
            &Job::Utf8 { plain, has_c1: true } => kernel.utf8(plain, input, output),
            &Job::Utf8 { plain, .. } => kernel.utf8(plain, before_c1(input), output),
            &Job::Charset(passed) => charset(kernel, &mut state.coding, passed, input, output),
            Job::Codes(codes) => {
                let run = kernel.encode(codes, &mut pair_state, input, output);
                state.gl = if pair_state.wide { G1 } else { G0 };
                run
            }
            Job::Designations(codes, wide) => {
                pair_state.wide = state.sets[0] == Some(wide);
                let run = kernel.encode(codes, &mut pair_state, input, output);
                state.sets[0] = Some(if pair_state.wide { wide } else { &IR_6 });
                run
            }
            &Job::Version(plain) => {
                let locking = state.level == Some(Level::Three);
                let codes = ShiftedCodes { plain, codes: self.tables.version(), locking };
                let mut invoked = state.gr.map_or(0, |gr| gr as usize - 1);
                let run = kernel.encode_shifted(&codes, &mut invoked, input, output);
                state.gr = Some(Element::ALL[invoked + 1]);
                run
            }
        };
        (run, (state, pair_state.designated))
    }
}
