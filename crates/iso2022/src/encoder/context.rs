//! When a character is written as it was before, so that its bytes can be used again.

use iso2022_interpreter::utf8_character;

use super::memo::Situation;
use super::{Encoder, Inner, likeness};
use crate::{OnError, Status};

/// All that the bytes of a character or of its substitute depend on or change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Context {
    situation: Situation,
    on_error: OnError,
}

impl Encoder {
    /// Text that leaves this as it was is written the same way if it comes again.
    #[inline]
    pub(crate) fn context(&self) -> Option<Context> {
        let is_idle = self.carry.is_empty() && self.inner.writer.pending.is_empty();
        self.inner.context().filter(|_| is_idle)
    }

    /// Counts `length` bytes of such text, which the caller has written.
    #[inline]
    pub(crate) fn pass_over(&mut self, length: usize) {
        self.inner.offset += length as u64;
    }

    /// Whether a flush would change nothing of the output, if `next` is the next character.
    pub(crate) fn may_flush_before(&self, next: char) -> bool {
        let held = self.carry.bytes();
        let is_alone = match utf8_character(held, true) {
            Some((Some(c), length)) => length == held.len() && self.inner.is_context_free(c, &[]),
            _ => held.is_empty(),
        };
        // ISO 4873 chooses its sets and its shifts by looking ahead.
        is_alone && !self.inner.is_mark(next) && self.inner.version.is_none()
    }

    /// Encodes `c`, and returns the length if it is always written so in this context, unless a
    /// mark follows. After `None`, the encoder is of no more use.
    pub(crate) fn encode_alone(&mut self, c: char, output: &mut [u8]) -> Option<usize> {
        let before = self.context().filter(|_| self.inner.is_context_free(c, &[]))?;
        let progress = self.encode_and_flush(c.encode_utf8(&mut [0; 4]).as_bytes(), output);
        (progress.status == Status::InputEmpty && self.context() == Some(before))
            .then_some(progress.written)
    }
}

impl Inner {
    #[inline]
    pub(super) fn context(&self) -> Option<Context> {
        let (writer, options) = (&self.writer, self.options);
        // A page counts each character that is printed.
        let is_plain = writer.started && !writer.escape_is_open && writer.page.is_none();
        (is_plain && options.kernel.is_some())
            .then(|| Context { situation: Situation::of(writer), on_error: options.on_error })
    }

    /// Whether `c`, which `rest` followed, is written as it just was wherever no mark follows it.
    pub(super) fn is_context_free(&self, c: char, rest: &[u8]) -> bool {
        let profile = self.writer.setup.profile;
        let looks_around = match c {
            '\x1B' | '\u{80}'..='\u{9F}' => !self.has_no_extensions(),
            '\x08' | '\r' => profile.forbids_composites || self.options.new_line,
            '&' => profile.character_references,
            _ => self.options.transliterate && likeness::separator(c).is_some(),
        };
        let following = utf8_character(rest, true).and_then(|(c, _)| c);
        !looks_around && ![Some(c), following].into_iter().flatten().any(|c| self.is_mark(c))
    }
}
