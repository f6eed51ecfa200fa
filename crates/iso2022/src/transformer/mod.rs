//! Between the 7-bit and the 8-bit form of a stream (ISO 2022 clause 11).

mod learned;
mod output;

use iso2022_interpreter::Coding;

use crate::automaton::Turn;
use crate::carry::Carry;
use crate::pending::no_boundary;
use crate::scanner::Scanner;
use crate::{Convert, Label, LabelError, LabelErrorKind, OnError, Progress, Status};
pub use output::Form;
use output::Output;

/// Changes the form of a stream without going through Unicode, so sets with no mapping survive.
///
/// Designations are kept. So are announcers, and the output keeps to them; one that names the other
/// form is changed or left out. A set that only the label supplied is designated where it
/// is first used, so that the output reads as `iso-2022-7` or `iso-2022-8`.
///
/// ```
/// use iso2022::{Convert, Form, Transformer};
///
/// let mut transformer = Transformer::new(&"iso-2022".parse()?, Form::SevenBit)?;
/// let mut bytes = Vec::new();
/// transformer.append(b"\x1b-Acaf\xe9", true, &mut bytes, &mut |fault| panic!("{fault}"));
/// assert_eq!(bytes, b"\x1b-Acaf\x0ei\x0f");
/// # Ok::<(), iso2022::LabelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transformer {
    scanner: Scanner,
    output: Output,
    turn: Turn,
}

impl Transformer {
    /// A transformer at the start of a stream.
    ///
    /// # Errors
    ///
    /// If the code departs too far from ISO 2022 to have two forms.
    pub fn new(label: &Label, form: Form) -> Result<Self, LabelError> {
        let profile = label.setup.profile;
        if label.setup.initial.coding != Coding::Iso2022
            || profile.own_controls
            || !profile.control_characters.is_empty()
        {
            return Err(LabelError::new(
                LabelErrorKind::Unsuitable,
                format!("{label} has no 7-bit and 8-bit forms"),
            ));
        }
        let (scanner, output) = (Scanner::new(label.setup), Output::new(profile, form));
        Ok(Self { scanner, output, turn: Turn::default() })
    }

    /// Chooses what is written in place of bytes that have no other form.
    #[must_use]
    pub const fn on_error(mut self, on_error: OnError) -> Self {
        self.output.on_error = on_error;
        self
    }

    /// Transforms some of `input` into `output`, as [`Convert::convert`] describes.
    pub fn transform(&mut self, input: &[u8], output: &mut [u8], last: bool) -> Progress {
        let (mut rest, mut written) = (input, 0);
        let status = loop {
            if let Some(status) = self.output.pending.send(output, &mut written, no_boundary) {
                break status;
            }
            if self.turn.has_come() {
                written += self.take_turn(&mut rest, &mut output[written..]);
            }
            if self.scanner.step(&mut rest, last, |located| self.output.take(&located)) {
                match self.output.pending.has_faults() {
                    true => self.turn.count_fault(),
                    false => self.turn.count_step(self.scanner.offset),
                }
                continue;
            }
            if last {
                self.output.shift_in();
            }
            if self.output.pending.is_empty() {
                break Status::InputEmpty;
            }
        };
        Progress { read: input.len() - rest.len(), written, status }
    }
}

impl Convert for Transformer {
    fn convert(&mut self, input: &[u8], output: &mut [u8], last: bool) -> Progress {
        self.transform(input, output, last)
    }

    fn set_on_error(&mut self, on_error: OnError) {
        self.output.on_error = on_error;
    }

    fn flush(&mut self, output: &mut [u8]) -> Progress {
        self.transform(&[], output, false)
    }

    fn stop(&mut self, output: &mut [u8]) -> Progress {
        self.scanner.carry = Carry::default();
        self.transform(&[], output, true)
    }
}
