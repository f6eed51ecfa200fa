//! Recognising designations whose ESC a mail gateway has stripped.

use iso2022_parser::{ESC, Element, SO, Target};
use iso2022_registry::sets::{IR_6, IR_14, IR_168};
use iso2022_registry::{Set, sets};

use super::Intercepted;
use crate::step::{Incomplete, peek, starts_with};
use crate::{Cause, Interpreter, MAX_LOOKAHEAD};

/// Whether `input` starts with a run of JIS X 0208 whose designation has lost its ESC.
#[must_use]
pub fn stripped_designation(input: &[u8]) -> bool {
    matches!(input, [b'$', b'B' | b'@', ..]) && is_kanji_run(input, true, false).unwrap_or(false)
}

impl Interpreter {
    pub(super) fn repair(&mut self, input: &[u8], last: bool) -> Intercepted<'static> {
        let wide = self.state.set(self.state.gl).is_some_and(|set| set.shape().width > 1);
        let found = match (input[0], self.state.gl) {
            // Row 8 of JIS X 0208 ends before these two cells, so they cannot be text.
            (b'(', Element::G0) if wide && self.state.sets[0].is_some_and(lacks_returns) => {
                match peek(input, 1, last)? {
                    Some(b'B') => Some((Element::G0, &IR_6, 2)),
                    Some(b'J') => Some((Element::G0, &IR_14, 2)),
                    _ => None,
                }
            }
            (b'$', Element::G0) if !wide => self.stripped_entry(input, last)?,
            _ => None,
        };
        Ok(found.map(|(element, set, length)| {
            self.memory.repaired = true;
            self.put(Target::G(element), set, length).tolerating(Cause::StrippedEscape)
        }))
    }

    fn stripped_entry(
        &self,
        input: &[u8],
        last: bool,
    ) -> Result<Option<(Element, &'static Set, usize)>, Incomplete> {
        if !self.setup.is_extensible() {
            return Ok(None);
        }
        if matches!(peek(input, 1, last)?, Some(b'B' | b'@')) {
            let set =
                self.setup.designations().find(|d| d.bytes == b"$B").map_or(&IR_168, |d| d.set);
            let is_run = is_kanji_run(input, last, self.memory.repaired)?;
            return Ok(is_run.then_some((Element::G0, set, 2)));
        }
        // A designation of G1 shows by the SO that comes after it.
        for designation in self.setup.designations().filter(|d| d.element == Element::G1) {
            if starts_with(input, designation.bytes, last)? {
                for index in 0..MAX_LOOKAHEAD {
                    if peek(input, index, last)? == Some(SO) {
                        return Ok(Some((Element::G1, designation.set, designation.bytes.len())));
                    }
                }
            }
        }
        Ok(None)
    }
}

fn lacks_returns(set: &Set) -> bool {
    set.glyph(0x2842).is_none() && set.glyph(0x284A).is_none()
}

/// Whether what follows `$B` reads as Japanese up to a return to ASCII, or as far as can be seen.
fn is_kanji_run(input: &[u8], last: bool, expected: bool) -> Result<bool, Incomplete> {
    let (mut end, mut common, mut kana) = (2, 0, 0);
    let closed = loop {
        if end + 4 > MAX_LOOKAHEAD {
            break false;
        }
        let Some(first @ (ESC | 0x21..0x7F)) = peek(input, end, last)? else {
            break false;
        };
        let second = peek(input, end + 1, last)?.unwrap_or(0);
        if matches!((first, second), (b'(', b'B' | b'J') | (ESC, b'(')) {
            break true;
        }
        if sets::JIS_X_0208_WINDOWS.glyph(u16::from_be_bytes([first, second]).into()).is_none() {
            return Ok(false);
        }
        // Punctuation, kana, NEC's symbols and the first level of kanji make up nearly all text.
        common += usize::from(matches!(first, 0x21..=0x25 | 0x28 | 0x2D | 0x30..=0x4F));
        kana += usize::from(matches!(first, 0x24 | 0x25));
        end += 2;
    };
    let (run, count) = (&input[2..end], end / 2 - 1);
    if !closed {
        // Cut by a line end, or longer than can be seen: only the density of kana can tell.
        return Ok(count >= 4 && common == count && 3 * kana >= count
            || end + 4 > MAX_LOOKAHEAD && 4 * common >= 3 * count);
    }
    // `$BAR(B)` is more likely a variable than a kanji in brackets.
    let is_code = run.iter().all(|&b| b.is_ascii_uppercase() || b.is_ascii_digit() || b == b'_')
        && matches!(peek(input, end + 2, last)?, Some(b')' | b','));
    Ok(count > 0 && (expected || (2 * common >= count && !is_code)))
}
