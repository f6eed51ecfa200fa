//! From one label to another.

mod direct;
mod edit;
mod replay;
mod split;
mod table;

use std::collections::VecDeque;
use std::ops::Range;

use iso2022_interpreter::{MAX_LOOKAHEAD, Place};
use smallvec::SmallVec;

use crate::utf8::REPLACEMENT;
use crate::{Convert, Decoder, Encoder, Fault, OnError, Progress, Status};
use direct::{Direct, Outcome};
use edit::Editor;
pub use edit::Newline;
use replay::{Call, Replay};

/// The most input that is decoded in one round.
const ROUND_INPUT: usize = 16 << 10;

/// The most faults that are found in one round.
const ROUND_FAULTS: usize = 256;

/// A round ends when less room than this is left, so that no character is cut.
const MIN_ROOM: usize = 64;

/// Decodes and encodes in one pass. Every fault has its place in the original bytes.
///
/// ```
/// use iso2022::{Convert, Decoder, Encoder, Transcoder};
///
/// let decoder = Decoder::new(&"iso-2022-jp-2".parse()?);
/// let mut transcoder = Transcoder::new(decoder, Encoder::new(&"euc-jp".parse()?)?);
/// let (mut bytes, mut faults) = (Vec::new(), Vec::new());
/// transcoder.append(b"\x1b$BF|\x1b$(CGQ\x1b(B", true, &mut bytes, &mut |fault| faults.push(fault));
/// assert_eq!(bytes, b"\xc6\xfc?");
/// assert_eq!((faults[0].character(), faults[0].span.clone()), (Some('한'), 9..11));
/// # Ok::<(), iso2022::LabelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transcoder {
    decoder: Decoder,
    editor: Editor,
    encoder: Encoder,
    /// Starts with the text of the last round.
    text: Vec<u8>,
    /// The part of `text` that the encoder has yet to read.
    unread: Range<usize>,
    /// The decoder's faults in that round, each with the end of its replacement in `text`.
    faults: VecDeque<(usize, Fault)>,
    /// The rounds whose text the encoder may still find fault with.
    replays: VecDeque<Replay>,
    /// The replacement of a fault that came right after another, and what was written for it. It
    /// holds until any other text is encoded.
    repeated: Option<(&'static [u8], SmallVec<[u8; 16]>)>,
    direct: Direct,
}

impl Transcoder {
    /// Joins a decoder and an encoder that have had no input.
    #[must_use]
    pub fn new(decoder: Decoder, encoder: Encoder) -> Self {
        Self {
            decoder,
            editor: Editor::default(),
            encoder,
            text: Vec::new(),
            unread: 0..0,
            faults: VecDeque::new(),
            replays: VecDeque::new(),
            repeated: None,
            direct: Direct::default(),
        }
    }

    /// Writes `newline` for each CR LF, LF and CR of the text. `None` keeps them as they are.
    ///
    /// ```
    /// use iso2022::{Convert, Decoder, Encoder, Newline, Transcoder};
    ///
    /// let (from, to) = (Decoder::new(&"utf-8".parse()?), Encoder::new(&"latin1".parse()?)?);
    /// let mut transcoder = Transcoder::new(from, to).newline(Some(Newline::Lf)).drop_bom(true);
    /// let mut bytes = Vec::new();
    /// transcoder.append("\u{FEFF}é\r\nè\r".as_bytes(), true, &mut bytes, &mut drop);
    /// assert_eq!(bytes, b"\xe9\n\xe8\n");
    /// # Ok::<(), iso2022::LabelError>(())
    /// ```
    #[must_use]
    pub const fn newline(mut self, newline: Option<Newline>) -> Self {
        self.editor.newline = newline;
        self
    }

    /// Drops a U+FEFF that starts the text, which is a byte-order mark and no part of it.
    #[must_use]
    pub const fn drop_bom(mut self, drop_bom: bool) -> Self {
        self.editor.drops_bom = drop_bom;
        self
    }

    /// The decoder.
    #[must_use]
    pub const fn decoder(&self) -> &Decoder {
        &self.decoder
    }

    /// The encoder.
    #[must_use]
    pub const fn encoder(&self) -> &Encoder {
        &self.encoder
    }

    /// Reports the next fault without the encoder, if only the same replacement comes before it.
    #[inline]
    fn repeat(&mut self, output: &mut [u8]) -> Option<Progress> {
        let ((text, bytes), &(end, _)) = (self.repeated.as_ref()?, self.faults.front()?);
        let is_same = self.text[self.unread.start..end].iter().eq(*text);
        let room = output.get_mut(..bytes.len()).filter(|_| is_same)?;
        room.iter_mut().zip(bytes).for_each(|(to, from)| *to = *from);
        self.encoder.pass_over(text.len());
        self.unread.start = end;
        let status = Status::Fault(self.faults.pop_front()?.1);
        Some(Progress { read: 0, written: room.len(), status })
    }

    /// Encodes the text up to `end`, where a fault is to be reported.
    #[inline(never)]
    fn encode_to_fault(&mut self, end: usize, output: &mut [u8]) -> Progress {
        let text = &self.text[self.unread.start..end];
        let replacement = [&REPLACEMENT[..], &[]].into_iter().find(|it| text.iter().eq(*it));
        let before = replacement.and_then(|_| self.encoder.context());
        let progress = self.encoder.encode_and_flush(text, output);
        if before.is_some() && progress.read == text.len() && before == self.encoder.context() {
            self.repeated = replacement.map(|it| (it, output[..progress.written].into()));
        }
        progress
    }

    #[inline(never)]
    fn pump(&mut self, input: &[u8], output: &mut [u8], call: Call) -> Progress {
        let (mut read, mut written) = (0, 0);
        let (mut input_exhausted, mut must_flush) = (false, false);
        let status = loop {
            let (text, room) = (&self.text[self.unread.clone()], &mut output[written..]);
            self.repeated = None;
            // All the text before a decoding fault is written before that is reported.
            let progress = match self.faults.front() {
                Some(&(end, _)) => self.encode_to_fault(end, room),
                _ if must_flush || input_exhausted && call == Call::Flush => {
                    self.encoder.encode_and_flush(text, room)
                }
                _ => self.encoder.encode(text, room, input_exhausted && call == Call::Last),
            };
            self.unread.start += progress.read;
            written += progress.written;
            match progress.status {
                Status::OutputFull => break Status::OutputFull,
                Status::Fault(fault) if !self.is_replacement(&fault) => {
                    break Status::Fault(self.locate(fault));
                }
                // A replacement ends its text, so that too has been written.
                Status::Fault(_) | Status::InputEmpty => {}
            }
            if let Some((_, fault)) = self.faults.pop_front() {
                break Status::Fault(fault);
            } else if input_exhausted {
                break Status::InputEmpty;
            }
            let outcome = self.run_directly(&input[read..], &mut output[written..]);
            must_flush = outcome == Outcome::MustFlush;
            let Outcome::Ran { run, round } = outcome else { continue };
            (read, written) = (read + run.0, written + run.1);
            if run.0 > 0 && output.len() - written < MIN_ROOM {
                break Status::OutputFull;
            }
            let end = input.len().min(read + round);
            let (length, is_all) =
                self.decode(&input[read..end], if end < input.len() { Call::More } else { call });
            read += length;
            input_exhausted = is_all && read == input.len();
        };
        Progress { read, written, status }
    }

    /// Decodes one round. Returns how much of `input` that took, and whether the decoder has given
    /// all that it has.
    fn decode(&mut self, input: &[u8], call: Call) -> (usize, bool) {
        let encoded = self.editor.origin(self.encoder.offset());
        while self.replays.front().is_some_and(|replay| replay.text.end <= encoded) {
            self.replays.pop_front();
        }
        self.text.resize(self.text.len().max(2 * input.len() + 2 * MIN_ROOM), 0);
        let (decoder, start) = (self.decoder.clone(), self.editor.read());
        let (mut read, mut end) = (0, 0);
        let is_all = loop {
            let progress = call.make(&mut self.decoder, &input[read..], &mut self.text[end..]);
            read += progress.read;
            end = self.editor.edit(&mut self.text, end, end + progress.written);
            let Status::Fault(fault) = progress.status else {
                break progress.status == Status::InputEmpty;
            };
            self.faults.push_back((end, fault));
            if self.faults.len() == ROUND_FAULTS || self.text.len() - end < MIN_ROOM {
                break false;
            }
        };
        self.unread = 0..end;
        self.encoder.keep_positions_of(self.decoder.label());
        if self.editor.read() > start {
            // The decoder may have looked past what it read.
            let input = &input[..input.len().min(read + MAX_LOOKAHEAD)];
            self.replays.push_back(Replay::new(decoder, input, call, start..self.editor.read()));
        }
        (read, is_all)
    }

    /// Whether `fault` is only the U+FFFD of the decoding fault that is about to be reported.
    fn is_replacement(&self, fault: &Fault) -> bool {
        let offset = |end: usize| self.editor.written() - (self.unread.end - end) as u64;
        self.faults.front().is_some_and(|&(end, _)| fault.span.end == offset(end))
            && fault.character() == Some(char::REPLACEMENT_CHARACTER)
    }

    /// Moves an encoding fault from its place in the text to its place in the input.
    fn locate(&mut self, mut fault: Fault) -> Fault {
        let offset = self.editor.origin(fault.span.start);
        if let Some(replay) = self.replays.iter_mut().find(|replay| replay.text.contains(&offset)) {
            Place { span: fault.span, line: fault.line } = replay.place_of(offset);
        }
        fault
    }
}

impl Convert for Transcoder {
    #[inline]
    fn convert(&mut self, input: &[u8], output: &mut [u8], last: bool) -> Progress {
        let call = if last { Call::Last } else { Call::More };
        self.repeat(output).unwrap_or_else(|| self.pump(input, output, call))
    }

    fn flush(&mut self, output: &mut [u8]) -> Progress {
        self.pump(&[], output, Call::Flush)
    }

    fn set_on_error(&mut self, on_error: OnError) {
        self.decoder.set_on_error(on_error);
        self.encoder.set_on_error(on_error);
        self.repeated = None;
    }

    fn stop(&mut self, output: &mut [u8]) -> Progress {
        self.encoder.stop(output)
    }
}
