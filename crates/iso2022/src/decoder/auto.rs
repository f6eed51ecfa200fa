//! The label `auto`: holding input back until it shows what code it is in, and then each line
//! until it is known to be in the same.

use iso2022_interpreter::{Interpreter, Setup, profiles};
use iso2022_parser::{ESC, SI, SO};

use super::Decoder;
use crate::detect::Tracker;
use crate::{Detection, Detector, Label, Progress, Status};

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
    /// The code that is being read.
    pub detection: Option<Detection>,
    /// It watches for a change, if another code can follow the one that was detected.
    pub tracker: Option<Tracker>,
    /// How much of `held` the tracker has found to be in the code that is being read.
    pub cleared: usize,
}

impl Auto {
    /// Whether the rest of the input can go straight to the decoder.
    pub fn is_done(&self) -> bool {
        let is_final = self.detection.as_ref().is_some_and(|it| it.parity.is_none());
        is_final && self.tracker.is_none() && self.held.is_empty()
    }

    /// How much of `held` can be decoded now.
    fn ready(&self) -> usize {
        match (&self.detection, &self.tracker) {
            (None, _) => self.plain(),
            (Some(_), None) => self.held.len(),
            (Some(_), Some(_)) => self.cleared,
        }
    }

    fn hold(&mut self, piece: &[u8]) {
        let start = self.held.len();
        self.held.extend_from_slice(piece);
        match self.detection {
            None => self.detector.feed(piece),
            Some(Detection { parity: Some(parity), .. }) => parity.strip(&mut self.held[start..]),
            Some(_) => {}
        }
    }

    fn settle(&mut self, detection: Detection) {
        if let Some(parity) = detection.parity {
            let plain = self.detector.plain_length().saturating_sub(self.offset) as usize;
            parity.strip(self.held.get_mut(plain..).unwrap_or_default());
        }
        self.detector = Detector::new();
        self.tracker = Tracker::new(detection.clone(), None);
        self.detection = Some(detection);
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
    /// As [`decode`](Self::decode), while the code may still change.
    #[inline(never)]
    pub(super) fn detect_and_decode(
        &mut self,
        input: &[u8],
        output: &mut [u8],
        last: bool,
    ) -> Progress {
        let (mut rest, mut written, mut auto) = (input, 0, self.auto.take());
        let status =
            auto.as_mut().and_then(|auto| self.sniff(auto, &mut rest, output, &mut written, last));
        self.auto = auto;
        let status =
            status.unwrap_or_else(|| self.pump_steps(false, &mut rest, output, &mut written, last));
        Progress { read: input.len() - rest.len(), written, status }
    }

    /// Under `auto`, what the stream was first found to be, once that is settled.
    #[must_use]
    pub fn detection(&self) -> Option<&Detection> {
        self.detections().first()
    }

    /// Under `auto`, each code that the stream has been read in, in order of appearance. There are
    /// several if it changes code part-way.
    ///
    /// ```
    /// use iso2022::{Convert, Decoder};
    ///
    /// let (mut decoder, mut text) = (Decoder::new(&"auto".parse()?), Vec::new());
    /// decoder.append("これは日本語です。\n".as_bytes(), false, &mut text, &mut drop);
    /// decoder.append(&iso2022::encode("euc-jp", "これも日本語です。")?.bytes, true, &mut text, &mut drop);
    /// assert_eq!(text, "これは日本語です。\nこれも日本語です。".as_bytes());
    /// assert_eq!(decoder.detections()[1].label.to_string(), "EUC-JP");
    /// # Ok::<(), iso2022::LabelError>(())
    /// ```
    #[must_use]
    pub fn detections(&self) -> &[Detection] {
        match self.auto.as_deref() {
            Some(Auto { tracker: Some(tracker), .. }) => &tracker.history().codes,
            Some(auto) => auto.detection.as_slice(),
            None => &[],
        }
    }

    /// Decodes what is known to be in some code. Gives `None` once nothing need be held any more.
    fn sniff(
        &mut self,
        auto: &mut Auto,
        input: &mut &[u8],
        output: &mut [u8],
        written: &mut usize,
        last: bool,
    ) -> Option<Status> {
        if auto.offset == 0 && auto.held.is_empty() && auto.detection.is_none() {
            // Plain ASCII comes through unchanged, unless it is Japanese that has lost its ESCs.
            let repair = self.scanner.interpreter().setup().repair;
            self.read_as(&Label::of(if repair {
                &profiles::ISO_2022_JP
            } else {
                &profiles::UTF_8
            }));
        }
        while !auto.is_done() {
            let end = auto.ready().max(auto.read);
            let mut rest = &auto.held[auto.read..end];
            let status = self.pump_steps(false, &mut rest, output, written, false);
            auto.read = end - rest.len();
            if status != Status::InputEmpty {
                return Some(status);
            }
            auto.held.drain(..end);
            (auto.offset, auto.read, auto.cleared) = (auto.offset + end as u64, 0, 0);

            let at_end = last && input.is_empty();
            if self.decide(auto, at_end) {
                continue;
            } else if at_end || auto.is_done() {
                auto.held.shrink_to_fit();
                break;
            } else if input.is_empty() {
                auto.is_idle = false;
                return Some(Status::InputEmpty);
            }
            let piece;
            (piece, *input) = input.split_at(input.len().min(PIECE));
            auto.hold(piece);
        }
        None
    }

    /// Finds the code of some of what is held, unless that takes more input.
    fn decide(&mut self, auto: &mut Auto, at_end: bool) -> bool {
        if let Some(tracker) = &mut auto.tracker {
            let before = tracker.history().current;
            auto.cleared = tracker.clear(&auto.held, auto.offset, !at_end && !auto.is_idle);
            if tracker.history().current != before {
                let detection = auto.detection.insert(tracker.current().clone());
                self.read_as(&detection.label);
                self.label = detection.label.clone();
            }
            return auto.cleared > 0;
        }
        let verdict = auto.detection.is_none().then(|| auto.verdict(at_end));
        let Some(detection) = verdict.flatten() else { return false };
        if !auto.detector.is_plain() {
            self.read_as(&detection.label);
        }
        self.label = detection.label.clone();
        auto.settle(detection);
        true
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
