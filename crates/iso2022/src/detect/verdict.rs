//! Weighing all the evidence, the strongest first.

use std::sync::LazyLock;

use super::candidate::{Candidate, faults};
use super::chart;
use super::designations::{self, Sequences, mail_language};
use super::detection::{Detection, Parity, label};
use super::hints::Hints;
use super::ranking::{Priors, rank, rank_opening};
use super::signatures;
use super::words::{count_high, count_utf8, first_high, without_sequences};
use crate::Label;

static ASCII: LazyLock<Label> = LazyLock::new(|| label("US-ASCII"));

/// The bytes that a verdict rests on.
#[derive(Clone, Copy, Debug)]
pub struct Sample<'a> {
    pub bytes: &'a [u8],
    /// The stream starts with it.
    pub is_first: bool,
    /// The stream ends with it, so a character that is cut at its end is a fault.
    pub is_last: bool,
}

/// Where the first byte is that not every code reads as ASCII.
pub fn first_evidence(bytes: &[u8], is_first: bool) -> Option<usize> {
    if is_first && signatures::declares_marc8(bytes) {
        return Some(0);
    }
    let high = first_high(bytes);
    designations::first_telling(&bytes[..high.unwrap_or(bytes.len())]).or(high)
}

pub fn ascii() -> Detection {
    Detection::guessed(ASCII.clone(), "only ASCII, with no designation", true)
}

/// Whether statistics can weigh `label` against other codes, or it says nothing of 8-bit text.
pub fn is_comparable(label: &Label) -> bool {
    Candidate::of(label).is_some() || mail_language(label).is_some() || *label == *ASCII
}

fn believed(label: &Label) -> Detection {
    Detection::guessed(label.clone(), "its label", true)
}

impl Sample<'_> {
    pub fn judge(self, hints: Hints) -> Detection {
        if hints.terminal {
            return self.by_terminal(hints);
        }
        let by_sequences = || {
            let sequences = Sequences::of(self.bytes)?;
            let counts = hints.declared.is_none() || sequences.are_of_mail();
            counts.then(|| self.by_sequences(&sequences, hints))
        };
        self.by_signature(hints).or_else(by_sequences).unwrap_or_else(|| self.by_text(hints))
    }

    /// The verdict under a label that is not [comparable](is_comparable). It gives way only if the
    /// bytes contradict it.
    pub fn judge_label(self, declared: &Label, hints: Hints) -> Detection {
        let name = declared.to_string();
        let is_wide = ["UTF-16", "UTF-32", "UCS-"].iter().any(|start| name.starts_with(start));
        let own_faults = faults(declared, self.bytes, self.is_last);
        let is_contradicted = if is_wide {
            // Spaces and line ends would have zeros in them.
            !self.bytes.contains(&0) && memchr::memchr2(b' ', b'\n', self.bytes).is_some()
        } else {
            let has_mail_sequences =
                || Sequences::of(self.bytes).is_some_and(|it| it.are_of_mail());
            own_faults > 0 && !self.bytes.is_ascii()
                || matches!(count_utf8(self.bytes), (2.., 0))
                || !declared.setup.is_extensible() && has_mail_sequences()
        };
        let other = is_contradicted.then(|| self.judge(Hints { declared: None, ..hints }));
        let is_better = |other: &Detection| {
            other.confident
                && faults(&other.label, self.bytes, self.is_last) * 2 < own_faults.max(1)
        };
        let other =
            other.filter(is_better).or_else(|| signatures::little_endian(&name, self.bytes));
        other.unwrap_or_else(|| believed(declared))
    }

    fn by_signature(self, hints: Hints) -> Option<Detection> {
        if self.is_first {
            let is_believable = |marked: &Detection| match marked.label == Candidate::utf8().label {
                true => Sequences::of(self.bytes).is_none(),
                false => hints.declared.is_none() || self.bytes.contains(&0),
            };
            if let Some(marked) = signatures::byte_order_mark(self.bytes).filter(is_believable) {
                return Some(marked);
            }
            // Many records in UTF-8 have a leader that was never changed.
            if signatures::declares_marc8(self.bytes) && !matches!(count_utf8(self.bytes), (1.., 0))
            {
                return Some(signatures::marc8());
            }
        }
        let may_have_parity = hints.declared.is_none() && !self.bytes.is_ascii();
        may_have_parity.then(|| signatures::parity(self.bytes))?.map(|it| self.without_parity(it))
    }

    fn without_parity(self, parity: Parity) -> Detection {
        let bytes: Vec<u8> = self.bytes.iter().map(|byte| byte & 0x7F).collect();
        let inner = Sample { bytes: &bytes, ..self }.judge(Hints::new());
        let name = format!("{parity:?}").to_lowercase();
        let evidence = format!("{name} parity in the eighth bit; {}", inner.evidence);
        Detection { evidence, parity: Some(parity), ..inner }
    }

    fn by_sequences(self, sequences: &Sequences, hints: Hints) -> Detection {
        /// Fewer 8-bit bytes than this are faults in the code that was designated.
        const OTHER_TEXT: usize = 16;
        if count_high(self.bytes) >= OTHER_TEXT && sequences.may_be_strays() {
            let other = self.by_text(hints);
            // A terminal's code reads these two, and obeys the designations as well.
            if other.confident && !["UTF-8", "windows-1252"].contains(&&*other.label.to_string()) {
                let evidence = format!("{}, in spite of {sequences}", other.evidence);
                return Detection::guessed(other.label, evidence, false);
            }
        }
        let detection = sequences.detection(self.is_last);
        let faults = |label| faults(label, self.bytes, self.is_last);
        match hints.declared.filter(|label| mail_language(label).is_some()) {
            Some(declared) if faults(declared) <= 2 * faults(&detection.label) => {
                Detection { label: declared.clone(), confident: true, ..detection }
            }
            _ => detection,
        }
    }

    fn by_terminal(self, hints: Hints) -> Detection {
        let (good, bad) = count_utf8(self.bytes);
        if bad > 0 && designations::selects_console_font(self.bytes) {
            Detection::declared(label("linux"), "a change to the console's own font")
        } else if bad > good && designations::has_eight_bit_csi(self.bytes) {
            Detection::guessed(label("vt220"), "control sequences in 8 bits", true)
        } else {
            self.by_text(hints)
        }
    }

    fn by_text(self, hints: Hints) -> Detection {
        let text = without_sequences(self.bytes);
        if text.is_ascii() {
            return hints.declared.map_or_else(ascii, |declared| self.by_ascii_label(declared));
        }
        let priors = Priors::new(hints);
        let mut winner = rank(&text, priors);
        // A terminal stays in one code, where other text is followed from its start.
        if !hints.terminal {
            if let Some(detection) = chart::detect(&text, hints.declared, winner.typical) {
                return detection;
            } else if !winner.typical {
                winner = rank_opening(&text, priors, winner).unwrap_or(winner);
            }
        }
        let mut detection = winner.detection(&text, hints);
        let is_binary = || !hints.terminal && self.bytes.iter().any(|byte| matches!(byte, 0..=4));
        if !winner.candidate.is_utf8() && hints.declared != Some(&detection.label) && is_binary() {
            detection.confident = false;
        }
        detection
    }

    /// Mailers labelled HZ by the set that it codes.
    fn by_ascii_label(self, declared: &Label) -> Detection {
        let is_chinese =
            Candidate::of(declared).and_then(Candidate::wide_language) == Some("zh_CN");
        let has = |text: &str| memchr::memmem::find(self.bytes, text.as_bytes()).is_some();
        let hz = (is_chinese && has("~{") && has("~}")).then(|| label("HZ-GB-2312"));
        match hz.filter(|hz| faults(hz, self.bytes, self.is_last) == 0) {
            Some(hz) => Detection::guessed(hz, "the shifts of HZ", true),
            None => believed(declared),
        }
    }
}
