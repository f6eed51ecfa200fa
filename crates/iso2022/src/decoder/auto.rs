//! The label `auto`: holding input back until it shows what code it is in.

use iso2022_interpreter::{Interpreter, Setup, profiles};
use iso2022_parser::{ESC, SI, SO};

use super::Decoder;
use crate::{Detection, Detector, Label, Status};

/// The most input that is looked at in one go.
const PIECE: usize = 16 << 10;

/// How long a sequence such as `ESC ( B` waits to learn whether it is a designation or text.
const LAG: usize = 4 << 10;

#[derive(Clone, Debug, Default)]
pub(super) struct Auto {
    pub detector: Detector,
    /// Input that has been taken from the caller, and not yet decoded.
    pub held: Vec<u8>,
    /// The offset of `held` in the stream.
    pub offset: u64,
    /// How much of `held` has been decoded since it was last shortened.
    pub read: usize,
    /// Whether the input has gone idle, so that nothing should wait.
    pub is_idle: bool,
    pub detection: Option<Detection>,
}

impl Auto {
    pub fn is_done(&self) -> bool {
        self.detection.is_some() && self.held.is_empty()
    }

    /// How much of `held` is plain ASCII that need not wait for the verdict.
    fn plain(&self) -> usize {
        let plain = (self.detector.plain_length().saturating_sub(self.offset) as usize)
            .min(self.held.len());
        let recent = if self.is_idle && self.detector.is_plain() {
            plain
        } else {
            plain.saturating_sub(LAG)
        };
        memchr::memchr3(ESC, SO, SI, &self.held[recent..plain])
            .map_or(plain, |index| recent + index)
    }

    fn verdict(&self, at_end: bool) -> Option<Detection> {
        if at_end {
            Some(self.detector.finish())
        } else if self.is_idle && !self.detector.is_plain() {
            // A guess must do, unless the rest of a character may be on its way.
            let is_whole = self.held.last().is_some_and(u8::is_ascii);
            Some(self.detector.finish()).filter(|detection| detection.confident || is_whole)
        } else {
            self.detector.verdict()
        }
    }
}

impl Decoder {
    /// Under `auto`, what the stream was found to be, once that is settled.
    #[must_use]
    pub fn detection(&self) -> Option<&Detection> {
        self.auto.as_ref()?.detection.as_ref()
    }

    /// Decodes until the verdict is in and all that waited for it is decoded, and then gives `None`.
    pub(super) fn sniff(
        &mut self,
        auto: &mut Auto,
        input: &mut &[u8],
        output: &mut [u8],
        written: &mut usize,
        last: bool,
    ) -> Option<Status> {
        if auto.offset == 0 && auto.held.is_empty() {
            // Plain ASCII comes through unchanged, unless it is Japanese that has lost its ESCs.
            let repair = self.scanner.interpreter().setup().repair;
            self.read_as(&Label::of(if repair {
                &profiles::ISO_2022_JP
            } else {
                &profiles::UTF_8
            }));
        }
        while !auto.is_done() {
            let end = if auto.detection.is_some() {
                auto.held.len()
            } else {
                auto.plain().max(auto.read)
            };
            let mut rest = &auto.held[auto.read..end];
            let status = self.pump(&mut rest, output, written, false);
            auto.read = end - rest.len();
            if status != Status::InputEmpty {
                return Some(status);
            }
            auto.held.drain(..end);
            (auto.offset, auto.read) = (auto.offset + end as u64, 0);

            if auto.detection.is_some() {
                auto.held.shrink_to_fit();
            } else if let Some(detection) = auto.verdict(last && input.is_empty()) {
                if !auto.detector.is_plain() {
                    self.read_as(&detection.label);
                }
                self.label = detection.label.clone();
                auto.detection = Some(detection);
            } else if input.is_empty() {
                auto.is_idle = false;
                return Some(Status::InputEmpty);
            } else {
                let piece;
                (piece, *input) = input.split_at(input.len().min(PIECE));
                auto.detector.feed(piece);
                auto.held.extend_from_slice(piece);
            }
        }
        None
    }

    /// Goes on in the initial state of `label`, with the options that were chosen.
    pub(super) fn read_as(&mut self, label: &Label) {
        let Setup { defined, repair, .. } = *self.scanner.interpreter().setup();
        *self.scanner.interpreter_mut() =
            Interpreter::new(Setup { defined, repair, ..label.setup });
        self.text.profile = label.setup.profile;
        self.set_strict(self.scanner.judge.is_some());
    }
}
