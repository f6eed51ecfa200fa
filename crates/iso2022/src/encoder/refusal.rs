//! The fast path for a character that the code lacks and the text repeats, as damaged text repeats
//! U+FFFD.

use iso2022_interpreter::{Cause, Place, utf8_character};
use smallvec::SmallVec;

use super::next::Next;
use super::{Context, Inner};
use crate::Fault;

/// What was written in place of a character, where that changed no state.
#[derive(Clone, Debug)]
pub(super) struct Refusal {
    character: char,
    context: Context,
    substitute: SmallVec<[u8; 16]>,
}

impl Inner {
    /// Writes the substitute for `c`, which has no spelling, and remembers it.
    pub(super) fn refuse(&mut self, c: char, bytes: &[u8]) {
        let before = self.context().filter(|_| self.writer.pending.is_empty());
        self.fault(Cause::Unencodable(c), Some(c), bytes);
        if let Some(context) = before.filter(|_| before == self.context()) {
            let substitute = self.writer.pending.bytes[..].into();
            self.refusal = Some(Refusal { character: c, context, substitute });
        }
    }

    /// Does the same straight to `output`, if `input` starts with that character again.
    #[inline]
    pub(super) fn refuse_again(
        &mut self,
        input: &mut &[u8],
        output: &mut [u8],
        written: &mut usize,
        next: Next,
    ) -> Option<Fault> {
        let Refusal { character: c, context, ref substitute } = *self.refusal.as_ref()?;
        let rest = input.get(c.len_utf8()..).filter(|_| self.writer.refused == Some(c))?;
        // A mark that is yet to come could make a character that the code has.
        let is_alone = match utf8_character(rest, false) {
            None => rest.is_empty() && next != Next::More,
            Some(_) => self.is_context_free(c, rest),
        };
        if !is_alone || self.context() != Some(context) {
            return None;
        }
        let room = output[*written..].get_mut(..substitute.len())?;
        room.iter_mut().zip(substitute).for_each(|(to, from)| *to = *from);
        let span = self.offset..self.offset + c.len_utf8() as u64;
        (*input, *written, self.offset) = (rest, *written + room.len(), span.end);
        self.writer.after_digit = false;
        let place = Place { span, line: self.line };
        Some(Fault::new(place, Cause::Unencodable(c), self.writer.setup.profile))
    }
}
