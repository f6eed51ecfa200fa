//! The compositions of GNU Emacs. Their text is kept; what only says how to draw it is dropped.

use iso2022_parser::ESC;

use super::Intercepted;
use crate::step::peek;
use crate::{Area, Cause, Event, Interpreter, Rule, Step};

/// Emacs composes at most 16 glyphs.
const MAX_ALTERNATES: u8 = 16;

pub(super) const UNENDED: Cause =
    Cause::Private(Rule::MalformedSequence, &"the alternate glyphs of a composition do not end");

const ALTERNATE: &str = "alternate glyph of a composition";

/// The part of a composition that is being read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Composition {
    #[default]
    None,
    /// Characters with a rule between each two, after `ESC 2`.
    Ruled { rule_is_next: bool },
    /// Glyphs to show in place of the text, after `ESC 3`, or with rules after `ESC 4`.
    Alternates { ruled: bool, rule_is_next: bool, count: u8 },
}

impl Composition {
    pub(super) fn note(&mut self, step: &Step) {
        match (self, step.event) {
            (this, Event::Control(_)) => *this = Self::None,
            (Self::Ruled { rule_is_next }, Event::Graphic(_) | Event::Text(_)) => {
                *rule_is_next = true;
            }
            _ => {}
        }
    }

    pub(super) fn cut_short(self) -> Option<Cause> {
        matches!(self, Self::Alternates { .. }).then_some(UNENDED)
    }
}

impl Interpreter {
    pub(super) fn emacs(&mut self, input: &[u8], last: bool) -> Intercepted<'static> {
        let (composition, step) = match (self.memory.composition, input[0]) {
            (_, ESC) => {
                let (composition, name) = match peek(input, 1, last)? {
                    Some(b'0') => (Composition::None, "start of a composition's text"),
                    Some(b'1') => (Composition::None, "end of a composition"),
                    Some(b'2') => {
                        (Composition::Ruled { rule_is_next: false }, "composition by rules")
                    }
                    Some(kind @ (b'3' | b'4')) => (
                        Composition::Alternates {
                            ruled: kind == b'4',
                            rule_is_next: false,
                            count: 0,
                        },
                        "composition with alternate glyphs",
                    ),
                    _ => return Ok(None),
                };
                (composition, Step::new(2, Event::Private(name)))
            }
            (Composition::Ruled { rule_is_next: true }, 0x20..0x80) => {
                (Composition::Ruled { rule_is_next: false }, rule(input, last)?)
            }
            (Composition::Alternates { ruled, rule_is_next: true, count }, 0x20..0x80) => {
                (Composition::Alternates { ruled, rule_is_next: false, count }, rule(input, last)?)
            }
            (
                Composition::Alternates { ruled, count: count @ ..MAX_ALTERNATES, .. },
                0x20..0x80,
            ) => {
                let length = self.graphic(self.state.gl, Area::Left, 0, input, last)?.length;
                let next = Composition::Alternates { ruled, rule_is_next: ruled, count: count + 1 };
                (next, Step::new(length, Event::Private(ALTERNATE)))
            }
            (Composition::Alternates { .. }, _) => (Composition::None, Step::fault(1, UNENDED)),
            _ => return Ok(None),
        };
        self.memory.composition = composition;
        Ok(Some(step))
    }
}

/// A rule is one byte for the 81 pairs of reference points that Emacs 20 had, and otherwise two.
fn rule(input: &[u8], last: bool) -> Result<Step<'static>, crate::step::Incomplete> {
    let long = input[0] >= 0x20 + 81 && matches!(peek(input, 1, last)?, Some(0x20..));
    Ok(Step::new(1 + usize::from(long), Event::Private("rule of a composition")))
}
