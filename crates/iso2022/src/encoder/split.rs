//! Starting an encoder in the middle of a stream.

use super::writer::Writer;
use super::{Encoder, Inner};
use crate::Splittable;

impl Splittable for Encoder {
    fn skipping(&self, bytes: u64, lines: u64) -> Option<Self> {
        self.holds_nothing().then(|| {
            let mut copy = self.clone();
            copy.inner.offset += bytes;
            copy.inner.line += lines;
            copy.inner.twins.searched = 0;
            copy
        })
    }

    fn has_same_state(&self, other: &Self) -> bool {
        self.holds_nothing() && other.holds_nothing() && self.state() == other.state()
    }
}

impl Encoder {
    fn holds_nothing(&self) -> bool {
        self.carry.is_empty() && self.inner.writer.pending.is_empty()
    }

    /// All that earlier text can change of how later text is written. Every field is named, so that
    /// a new one must be judged. Those left out are options and caches.
    fn state(&self) -> impl PartialEq {
        let Inner {
            writer,
            options: _,
            version: _,
            plan: _,
            term: _,
            twins: _,
            refusal: _,
            offset,
            line,
        } = &self.inner;
        let Writer {
            pending: _,
            setup: _,
            writing: _,
            state,
            designated,
            started,
            page,
            escape_is_open,
            after_digit,
            refused: _,
        } = writer;
        (offset, line, state, designated, started, page, escape_is_open, after_digit)
    }
}
