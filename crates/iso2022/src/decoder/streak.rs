//! The fast path for faults that follow one another, as in erased storage or a flood of ESC.

use std::ops::Range;

use iso2022_interpreter::{Cause, Place};

use super::text::Text;
use crate::scanner::Scanner;
use crate::utf8::REPLACEMENT;
use crate::{Fault, OnError};

/// After this many faults in a row, starting a kernel is unlikely to pay.
const SHORTEST: u32 = 4;

/// How often in a streak the next fault is examined, in case it repeats.
const EXAMINED_EVERY: u32 = 32;

/// The faults that have come with nothing between them.
#[derive(Clone, Debug, Default)]
pub(super) struct FaultStreak {
    count: u32,
    /// The offset at which the last one ended.
    end: u64,
    /// Holds for as long as nothing else is read.
    repeated: Option<Repeated>,
}

/// A fault that changes no state.
#[derive(Clone, Copy, Debug)]
struct Repeated {
    /// It starts with these, and what follows them makes no difference.
    bytes: [u8; 4],
    length: usize,
    cause: Cause,
}

impl FaultStreak {
    /// Counts a fault that was found in the usual way.
    #[inline]
    pub fn note(&mut self, span: &Range<u64>) {
        self.count = if span.start == self.end { self.count.wrapping_add(1) } else { 1 };
        (self.end, self.repeated) = (span.end, None);
    }

    /// Whether a streak has come as far as `offset`.
    #[inline]
    pub const fn reaches(&self, offset: u64) -> bool {
        self.count >= SHORTEST && self.end == offset
    }

    /// Reads the fault that starts `input` without the interpreter, if it is the same as the last.
    /// The streak must reach that far, and `text` must be idle.
    #[inline]
    pub fn repeat(
        &mut self,
        scanner: &mut Scanner,
        text: &Text,
        input: &mut &[u8],
        output: &mut [u8],
        written: &mut usize,
    ) -> Option<Fault> {
        let bytes = *input.first_chunk().filter(|_| scanner.carry.is_empty())?;
        if self.repeated.is_none() && self.count.is_multiple_of(EXAMINED_EVERY) {
            self.repeated = Repeated::examine(scanner, text, bytes);
        }
        let Repeated { length, cause, .. } = self.repeated.filter(|it| it.bytes == bytes)?;
        match text.on_error {
            OnError::Replace => {
                *output[*written..].first_chunk_mut()? = REPLACEMENT;
                *written += REPLACEMENT.len();
            }
            OnError::Skip => {}
            OnError::Escape => return None,
        }
        let span = scanner.offset..scanner.offset + length as u64;
        (*input, scanner.offset, self.end) = (&input[length..], span.end, span.end);
        Some(Fault::new(Place { span, line: scanner.line }, cause, text.profile))
    }
}

impl Repeated {
    #[inline(never)]
    fn examine(scanner: &Scanner, text: &Text, bytes: [u8; 4]) -> Option<Self> {
        let is_plain = scanner.judge.is_none() && scanner.fast.kernel.is_some();
        let mut interpreter = scanner.interpreter().clone();
        let step = interpreter.step(&bytes, false)?;
        let is_repeatable = is_plain
            && !text.pass_controls
            && step.lost
            && !bytes.contains(&b'\n')
            && interpreter.reads_like(scanner.interpreter());
        Some(Self { bytes, length: step.length, cause: step.cause.filter(|_| is_repeatable)? })
    }
}
