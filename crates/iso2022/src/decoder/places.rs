//! Telling which bytes a piece of text was decoded from.

use iso2022_interpreter::{Character, Coding, Event, Place, utf8_character};
use iso2022_registry::Glyph;

use super::Decoder;
use crate::scanner::Scanner;

impl Decoder {
    /// Runs `work` with every byte left to the interpreter.
    #[inline]
    pub(crate) fn without_kernel<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let kernel = self.scanner.fast.kernel.take();
        let result = work(self);
        self.scanner.fast.kernel = kernel;
        result
    }

    /// The place of the next text, after a call that had no room for it.
    pub(crate) fn next_place(&self) -> Place {
        let Scanner { offset, line, .. } = self.scanner;
        // The bytes after the first in a control function stand for themselves.
        let start = offset.saturating_sub(self.text.pending.unsent().0.len() as u64);
        if start >= self.text.last_place.span.end {
            Place { span: start..start + 1, line }
        } else {
            self.text.last_place.clone()
        }
    }

    /// Drops the text that waits for room and gives its length, if that is at most `most` and the
    /// characters after it can be [peeked](Self::peek_character) at.
    #[inline]
    pub(crate) fn drop_pending(&mut self, most: usize) -> Option<usize> {
        let length = self.text.pending.unsent().0.len();
        (length <= most && self.is_direct()).then(|| self.text.pending.clear())?;
        Some(length)
    }

    /// The graphic character that starts `input`, with its place, if reading it changes nothing.
    #[inline]
    pub(crate) fn peek_character(&self, input: &[u8]) -> Option<(char, Place)> {
        let interpreter = self.scanner.interpreter();
        let (glyph, length) = match interpreter.state().coding {
            Coding::Utf8 => utf8_character(input, false).map(|(c, n)| (c.map(Glyph::Char), n))?,
            Coding::Foreign(charset) => charset.decode(input, false).map(|(c, n)| (c.ok(), n))?,
            _ => {
                let step = interpreter.peek_graphic(input).filter(|step| !step.lost)?;
                let Event::Graphic(Character { glyph, .. }) = step.event else { return None };
                (glyph, step.length)
            }
        };
        let (Glyph::Char(c), Scanner { offset, line, .. }) = (glyph?, &self.scanner) else {
            return None;
        };
        (!c.is_control())
            .then_some((c, Place { span: *offset..offset + length as u64, line: *line }))
    }

    /// Goes on after the character at `place`, which was peeked at.
    #[inline]
    pub(crate) fn pass_character(&mut self, place: &Place) {
        self.scanner.offset = place.span.end;
    }
}
