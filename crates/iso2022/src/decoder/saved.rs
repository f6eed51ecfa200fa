//! Saving a decoder, and restoring it in another process or another release.
//!
//! | Part | Bytes |
//! |---|---|
//! | The version | 1 |
//! | What `auto` has found or holds | 1 if the label was not `auto` |
//! | The CRC-32 of the label's identity | 4 |
//! | The scanner, then the text | as [`iso2022_interpreter::snapshot`] writes them |
//! | From version 2, the additions | likewise |
//! | The CRC-32 of all that, which every version ends with | 4 |

use std::fmt;

use iso2022_interpreter::snapshot::{Sink, Source, Stored, write_all, write_bytes};
use iso2022_iso646::Composer;

use super::{Decoder, Text};
use crate::marks::Marks;
use crate::pending::PendingOutput;
use crate::utf8::starts_utf8;
use crate::{Fault, Label, OnError};

const VERSION: u8 = 2;

/// Why saved state is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StateError {
    /// It is damaged or cut short, or is no saved state at all.
    Corrupt,
    /// A later release wrote it, in this version of the format.
    Version(u8),
    /// It was saved under another label, or with other sets or agreements.
    OtherLabel,
}

impl Decoder {
    /// All that this decoder knows and holds, options included, for [`restore`](Self::restore).
    ///
    /// It may be called between any two calls. The result is a few dozen bytes, plus the text that
    /// is held back. Every later release can read it.
    ///
    /// ```
    /// use iso2022::{Convert, Decoder};
    ///
    /// let (label, mut text) = ("iso-2022-jp".parse()?, Vec::new());
    /// let mut decoder = Decoder::new(&label);
    /// decoder.append(b"\x1b$BF|K", false, &mut text, &mut drop);
    /// let state = decoder.save();
    ///
    /// let mut decoder = Decoder::restore(&label, &state)?;
    /// decoder.append(b"\\\x1b(B", true, &mut text, &mut drop);
    /// assert_eq!(text, "日本".as_bytes());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn save(&self) -> Vec<u8> {
        let mut state = vec![VERSION];
        let sink: &mut Sink = &mut |byte| state.push(byte);
        #[cfg(feature = "detect")]
        self.write_auto(sink);
        #[cfg(not(feature = "detect"))]
        false.write(sink);
        identity(&self.label).write(sink);
        self.scanner.write(sink);
        self.text.write(sink);
        self.write_additions(sink);
        state.extend(crc32(&state));
        state
    }

    /// The decoder that gave `state`, which was made with `label`.
    ///
    /// # Errors
    ///
    /// If the state is corrupt, is another label's, or is in a format of a later release.
    pub fn restore(label: &Label, state: &[u8]) -> Result<Self, StateError> {
        Self::restore_exactly(label, state).or_else(|error| {
            let mut former = label.former_meanings().filter(|_| state.starts_with(&[1]));
            former.find_map(|label| Self::restore_exactly(&label, state).ok()).ok_or(error)
        })
    }

    fn restore_exactly(label: &Label, state: &[u8]) -> Result<Self, StateError> {
        let checked = state.split_last_chunk().filter(|(body, sum)| crc32(body) == **sum);
        let (version, bytes) = match checked.map(|(body, _)| body) {
            Some([version @ 1..=VERSION, rest @ ..]) => (*version, rest),
            Some(&[version @ 1..=u8::MAX, ..]) => return Err(StateError::Version(version)),
            _ => return Err(StateError::Corrupt),
        };
        let (mut decoder, mut source) = (Self::new(label), Source { bytes, setup: label.setup });
        #[cfg(feature = "detect")]
        decoder.read_auto(&mut source).ok_or(StateError::Corrupt)?;
        #[cfg(not(feature = "detect"))]
        if source.read().ok_or(StateError::Corrupt)? {
            return Err(StateError::OtherLabel);
        }
        if identity(&decoder.label) != source.read::<[u8; 4]>().ok_or(StateError::Corrupt)? {
            return Err(StateError::OtherLabel);
        }
        (decoder.scanner, decoder.text) = source.read().ok_or(StateError::Corrupt)?;
        if version > 1 {
            decoder.read_additions(&mut source).ok_or(StateError::Corrupt)?;
        }
        source.bytes.is_empty().then_some(decoder).ok_or(StateError::Corrupt)
    }

    /// Writes the parts that version 1 lacks. After a state of that version, they keep their
    /// initial values.
    fn write_additions(&self, sink: &mut Sink) {
        self.scanner.write_additions(sink);
        #[cfg(feature = "detect")]
        self.auto.iter().for_each(|auto| auto.write_additions(sink));
    }

    fn read_additions(&mut self, source: &mut Source) -> Option<()> {
        self.scanner.read_additions(source)?;
        #[cfg(feature = "detect")]
        self.auto.iter_mut().try_for_each(|auto| auto.read_additions(source))?;
        Some(())
    }
}

fn identity(label: &Label) -> [u8; 4] {
    let mut bytes = vec![label.is_auto().into(), label.agreements];
    label.setup.write_identity(&mut |byte| bytes.push(byte));
    crc32(&bytes)
}

/// That of ISO 3309, zlib and PNG, with its least significant byte first.
fn crc32(bytes: &[u8]) -> [u8; 4] {
    let shift = |crc: u32, _| (crc >> 1) ^ ((crc & 1) * 0xEDB8_8320);
    let crc = bytes.iter().fold(u32::MAX, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift));
    (!crc).to_le_bytes()
}

impl Stored for Text {
    fn write(&self, sink: &mut Sink) {
        let Self {
            pending,
            profile: _,
            on_error,
            marks,
            composer,
            pass_controls,
            repairs,
            last_place,
        } = self;
        pending.write(sink);
        on_error.write(sink);
        write_all(&marks.0, sink);
        composer.is_some().write(sink);
        if let Some(composer) = composer {
            write_all(&composer.held().collect::<Vec<_>>(), sink);
        }
        // The format has room here for a character that is no longer used.
        None::<char>.write(sink);
        pass_controls.write(sink);
        repairs.write(sink);
        last_place.write(sink);
    }

    fn read(source: &mut Source) -> Option<Self> {
        Some(Self {
            pending: source.read()?,
            profile: source.setup.profile,
            on_error: source.read()?,
            marks: Marks(source.all()?),
            composer: if source.read()? { Some(replay(source.all()?)) } else { None },
            pass_controls: source.read::<(Option<char>, bool)>()?.1,
            repairs: source.read()?,
            last_place: source.read()?,
        })
    }
}

fn replay(strokes: Vec<(char, u64)>) -> Box<Composer> {
    let mut composer = Box::<Composer>::default();
    strokes.into_iter().for_each(|(c, offset)| composer.push(c, offset, &mut drop));
    composer
}

impl Stored for PendingOutput {
    fn write(&self, sink: &mut Sink) {
        let (bytes, faults) = self.unsent();
        write_bytes(bytes, sink);
        write_all(&faults.map(|(end, fault)| (end, fault.clone())).collect::<Vec<_>>(), sink);
    }

    fn read(source: &mut Source) -> Option<Self> {
        let (mut pending, mut bytes) = (Self::default(), source.bytes()?);
        // The caller may have had the start of a character.
        let cut = bytes.iter().take(3).take_while(|&&byte| !starts_utf8(byte)).count();
        let text = str::from_utf8(&bytes[cut..]).ok()?;
        for (end, fault) in source.all::<(usize, Fault), Vec<_>>()? {
            text.is_char_boundary(end.checked_sub(cut)?).then_some(())?;
            pending.put(bytes.split_off(..end.checked_sub(pending.bytes.len())?)?);
            pending.report(fault);
        }
        pending.put(bytes);
        Some(pending)
    }
}

impl Stored for Fault {
    fn write(&self, sink: &mut Sink) {
        (self.place(), self.cause).write(sink);
    }

    fn read(source: &mut Source) -> Option<Self> {
        Some(Self::new(source.read()?, source.read()?, source.setup.profile))
    }
}

impl Stored for OnError {
    fn write(&self, sink: &mut Sink) {
        sink(match self {
            Self::Replace => 0,
            Self::Skip => 1,
            Self::Escape => 2,
        });
    }

    fn read(source: &mut Source) -> Option<Self> {
        [Self::Replace, Self::Skip, Self::Escape].get(source.read::<usize>()?).copied()
    }
}

#[cfg(feature = "detect")]
mod auto {
    use super::*;
    use crate::decoder::auto::Auto;
    use crate::detect::{History, Tracker};
    use crate::{Detection, Detector, Parity};

    impl Decoder {
        pub(super) fn write_auto(&self, sink: &mut Sink) {
            self.auto.is_some().write(sink);
            let Some(auto) = &self.auto else {
                return;
            };
            auto.write(sink);
            // While the input is plain it is not read in the label's code, but in one that stands in.
            let reader = self.scanner.profile();
            write_bytes(if reader == self.label.setup.profile { "" } else { reader.name }, sink);
        }

        /// Leaves in `source` the setup that the rest was written for.
        pub(super) fn read_auto(&mut self, source: &mut Source) -> Option<()> {
            let auto: Option<Auto> = source.read()?;
            let Some(auto) = auto else {
                self.auto = None;
                return Some(());
            };
            if let Some(detection) = auto.detection.as_ref().filter(|_| self.label.is_auto()) {
                self.label = detection.label.clone();
            }
            let setup = match source.text()? {
                "" => self.label.setup,
                name => name.parse::<Label>().ok()?.setup,
            };
            source.setup = iso2022_interpreter::Setup { defined: source.setup.defined, ..setup };
            self.auto = Some(Box::new(auto));
            Some(())
        }
    }

    impl Stored for Auto {
        fn write(&self, sink: &mut Sink) {
            let Self { detector, held, offset, read, is_idle, detection, .. } = self;
            detection.write(sink);
            let (start, sample) =
                if detection.is_some() { (0, &[][..]) } else { detector.sample() };
            start.write(sink);
            write_bytes(sample, sink);
            write_bytes(held, sink);
            offset.write(sink);
            read.write(sink);
            is_idle.write(sink);
        }

        fn read(source: &mut Source) -> Option<Self> {
            let auto = Self {
                detection: source.read()?,
                detector: Detector::resumed(source.read()?, source.bytes()?),
                held: source.bytes()?.to_vec(),
                offset: source.read()?,
                read: source.read()?,
                is_idle: source.read()?,
                ..Self::default()
            };
            (auto.read <= auto.held.len()).then_some(auto)
        }
    }

    impl Auto {
        pub(super) fn write_additions(&self, sink: &mut Sink) {
            self.detection.iter().for_each(|detection| detection.write_additions(sink));
            self.tracker.as_ref().map(|tracker| tracker.history().clone()).write(sink);
            self.cleared.write(sink);
        }

        pub(super) fn read_additions(&mut self, source: &mut Source) -> Option<()> {
            self.detection.iter_mut().try_for_each(|detection| detection.read_additions(source))?;
            if let Some(history) = source.read()? {
                self.detection.as_ref()?;
                self.tracker = Some(Tracker::resumed(history)?);
            }
            self.cleared = source.read().filter(|&cleared| cleared <= self.held.len())?;
            Some(())
        }
    }

    impl Stored for History {
        fn write(&self, sink: &mut Sink) {
            let Self { codes, current, skips_line, credit } = self;
            write_all(codes, sink);
            codes.iter().for_each(|detection| detection.write_additions(sink));
            current.write(sink);
            skips_line.write(sink);
            credit.write(sink);
        }

        fn read(source: &mut Source) -> Option<Self> {
            let mut codes: Vec<Detection> = source.all()?;
            codes.iter_mut().try_for_each(|detection| detection.read_additions(source))?;
            let (current, skips_line) = source.read()?;
            Some(Self { codes, current, skips_line, credit: source.read()? })
        }
    }

    impl Detection {
        fn write_additions(&self, sink: &mut Sink) {
            self.declared.write(sink);
            Parity::ALL.iter().position(|&parity| Some(parity) == self.parity).write(sink);
        }

        fn read_additions(&mut self, source: &mut Source) -> Option<()> {
            self.declared = source.read()?;
            if let Some(index) = source.read::<Option<usize>>()? {
                self.parity = Some(*Parity::ALL.get(index)?);
            }
            Some(())
        }
    }

    impl Stored for Detection {
        fn write(&self, sink: &mut Sink) {
            let Self { label, evidence, confident, .. } = self;
            write_bytes(label.to_string(), sink);
            write_bytes(evidence, sink);
            confident.write(sink);
        }

        fn read(source: &mut Source) -> Option<Self> {
            let label = source.text()?.parse().ok()?;
            let evidence = source.text().filter(|text| !text.contains(char::is_control))?;
            Some(Self::guessed(label, evidence, source.read()?))
        }
    }
}

impl fmt::Display for StateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Corrupt => f.write_str("the saved state is corrupt"),
            Self::Version(version) => {
                write!(f, "the state was saved in format {version}, which needs a later release")
            }
            Self::OtherLabel => f.write_str("the state was saved under another label"),
        }
    }
}

impl std::error::Error for StateError {}
