//! Encoding whole characters only, with nothing held back.

use std::mem;

use super::Encoder;
use super::next::Next;
use crate::exact::{Stop, Taken};

/// JIS X 0213 has positions for some kana with this mark, and none for the mark by itself.
const SEMI_VOICED_MARK: char = '\u{309A}';

impl Encoder {
    /// Encodes up to the first character that does not fit or is at fault, or, if `more` text
    /// follows, that depends on it. The state is then that of just before that character.
    pub(crate) fn encode_whole(
        &mut self,
        text: &[u8],
        output: &mut [u8],
        more: bool,
        skips_faults: bool,
    ) -> Taken {
        let (inner, next) = (&mut self.inner, if more { Next::More } else { Next::Pause });
        // A likeness is tried only after a fault, so that it can be counted.
        let transliterates = mem::take(&mut inner.options.transliterate);
        let (mut rest, mut taken) = (text, Taken::default());
        while taken.stop.is_none() {
            taken.written += inner.run(&mut rest, &mut output[taken.written..], next);
            taken.read = text.len() - rest.len();
            if rest.is_empty() {
                break;
            }
            let before = (inner.writer.clone(), inner.offset, inner.line);
            let mut length = inner.step(rest, next);
            let is_likeness = transliterates && inner.writer.pending.unsent().1.next().is_some();
            if is_likeness {
                (inner.writer, inner.offset, inner.line) = before.clone();
                (inner.options.transliterate, inner.writer.refused) = (true, None);
                length = inner.step(rest, next);
                inner.options.transliterate = false;
            }
            let inexact = taken.inexact;
            let added = length.ok_or(Stop::Incomplete).and_then(|length| {
                taken.add(&mut inner.writer.pending, output, skips_faults).map(|()| length)
            });
            match added {
                Ok(length) => {
                    rest = &rest[length..];
                    taken.inexact = taken.inexact.max(inexact + usize::from(is_likeness));
                }
                Err(stop) => {
                    (inner.writer, inner.offset, inner.line) = before;
                    taken.stop = Some(stop);
                }
            }
        }
        inner.options.transliterate = transliterates;
        taken
    }

    /// Whether `c` must not be written until it is known whether a mark follows it.
    pub(crate) fn awaits_mark(&self, c: char) -> bool {
        let spells = |cluster: &[char]| self.inner.spell(cluster).is_some();
        matches!(c, 'か'..='ㇷ') && spells(&[c, SEMI_VOICED_MARK]) && !spells(&[SEMI_VOICED_MARK])
    }

    /// Lets colours and keys through, if the code is one that would otherwise refuse them.
    pub(crate) fn passing_controls(self) -> Self {
        let refuses = !self.inner.has_no_extensions();
        self.pass_controls(refuses)
    }
}
