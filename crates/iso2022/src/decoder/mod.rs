//! From any label to UTF-8.

#[cfg(feature = "detect")]
mod auto;
mod learned;
mod places;
mod saved;
mod split;
mod streak;
mod text;
mod whole;

use iso2022_interpreter::{
    Cause, Event, Interpreter, Judge, Place, Step, starts_in_kanji_run, stripped_designation,
};
use iso2022_parser::Token;
use iso2022_registry::Glyph;

use crate::automaton::Turn;
use crate::scanner::Scanner;
use crate::utf8::{REPLACEMENT, as_text, starts_utf8};
use crate::{Convert, Fault, Kernel, Label, OnError, Progress, Status};
pub use saved::StateError;
use streak::FaultStreak;
pub(crate) use text::Text;

/// Decodes a stream to UTF-8.
///
/// Designations, shifts and announcers are consumed. Every other control function passes through.
/// Choose the options before the first input.
///
/// ```
/// use iso2022::{Convert, Decoder, OnError};
///
/// let mut decoder = Decoder::new(&"iso-2022-jp".parse()?).on_error(OnError::Escape);
/// let (mut text, mut faults) = (Vec::new(), Vec::new());
/// decoder.append(b"\x1b$BF|K", false, &mut text, &mut |fault| faults.push(fault));
/// decoder.append(b"\\\xff\x1b(B", true, &mut text, &mut |fault| faults.push(fault));
/// assert_eq!(text, r"日本\xFF".as_bytes());
/// assert_eq!(faults[0].span, 7..8);
/// # Ok::<(), iso2022::LabelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decoder {
    label: Label,
    scanner: Scanner,
    text: Text,
    turn: Turn,
    streak: FaultStreak,
    #[cfg(feature = "detect")]
    auto: Option<Box<auto::Auto>>,
}

impl Decoder {
    /// A decoder at the start of a stream. It reads what senders really wrote under `label`.
    #[must_use]
    pub fn new(label: &Label) -> Self {
        // This may make a call. With that out of the way, the decoder is built in place.
        let kernel = Kernel::best().0;
        Self {
            #[cfg(feature = "detect")]
            auto: label.is_auto().then(Box::default),
            label: label.clone(),
            scanner: Scanner::with_kernel(label.setup, kernel),
            text: Text::new(label.setup.profile),
            turn: Turn::default(),
            streak: FaultStreak::default(),
        }
    }

    /// Chooses what is written in place of a fault.
    #[must_use]
    pub const fn on_error(mut self, on_error: OnError) -> Self {
        self.text.on_error = on_error;
        self
    }

    /// Makes a fault of whatever a [`Checker`](crate::Checker) calls an error.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.set_strict(strict);
        self
    }

    fn set_strict(&mut self, strict: bool) {
        let (setup, compose) = (*self.scanner.interpreter().setup(), self.text.composer.is_some());
        self.scanner.judge = strict.then(|| Box::new(Judge::new(setup, compose)));
        self.scanner.fast.forget();
        self.streak = FaultStreak::default();
    }

    /// Joins characters that BS or CR strikes over each other (ISO 646 clause 7), in NFC.
    ///
    /// Up to 256 positions of a line are held back for this.
    #[must_use]
    pub fn compose(mut self, compose: bool) -> Self {
        self.text.composer = compose.then(Box::default);
        let strict = self.scanner.judge.is_some();
        self.strict(strict)
    }

    /// Recognises designations whose ESC has been stripped or spelt out, as in `\u001b$B`, and a
    /// stream that starts inside a run of kanji. This is a guess, and could change plain text that
    /// looks enough like Japanese.
    #[must_use]
    pub fn repair(mut self, repair: bool) -> Self {
        self.scanner.set_repair(repair);
        self
    }

    /// Lets the keys that a host echoes through: a lone ESC, and `ESC O` while no G3 is designated.
    /// Where ESC can start a designation, it still waits for the next byte.
    #[must_use]
    pub const fn pass_controls(mut self, pass_controls: bool) -> Self {
        self.text.pass_controls = pass_controls;
        self
    }

    /// Chooses the instruction set, which is otherwise the best that the processor has. `None`
    /// leaves every byte to the interpreter. The result is the same.
    #[inline]
    #[must_use]
    pub fn kernel(mut self, kernel: impl Into<Option<Kernel>>) -> Self {
        self.scanner.fast.kernel = kernel.into().map(|kernel| kernel.0);
        self
    }

    /// The code that is being read. Under `auto`, that becomes the one that was detected.
    #[must_use]
    pub const fn label(&self) -> &Label {
        &self.label
    }

    /// How many stripped ESC bytes have been put back.
    #[must_use]
    pub const fn repairs(&self) -> u64 {
        self.text.repairs
    }

    /// How many of the bytes read are the start of a character or a sequence, and wait for the
    /// rest of it.
    #[must_use]
    pub fn pending(&self) -> usize {
        self.scanner.carry.bytes().len()
    }

    /// Forgets the [`pending`](Self::pending) bytes, and counts offsets, lines and the length of
    /// an open control string afresh. The designations and shifts stay. This is for a caller that
    /// keeps unfinished input itself and offers it again, or that goes on after a fault at a place
    /// of its own choosing.
    pub fn rebase(&mut self) {
        (self.scanner.carry, self.scanner.offset, self.scanner.line) = (Default::default(), 0, 1);
        self.scanner.interpreter_mut().restart_string();
        (self.text.last_place, self.streak) = (self.scanner.here(), FaultStreak::default());
    }

    /// Decodes some of `input` into `output`, as [`Convert::convert`] describes.
    #[inline]
    pub fn decode(&mut self, input: &[u8], output: &mut [u8], last: bool) -> Progress {
        #[cfg(feature = "detect")]
        if self.auto.as_ref().is_some_and(|auto| !auto.is_done()) {
            return self.detect_and_decode(input, output, last);
        }
        self.pump(input, output, last)
    }

    /// Decodes `input` onto the end of `output`, which grows as needed. It ends at the end of the
    /// input or at a fault, and never with [`Status::OutputFull`].
    ///
    /// ```
    /// let mut decoder = iso2022::Decoder::new(&"euc-kr".parse()?);
    /// let mut text = String::new();
    /// for (piece, last) in [(&b"\xc7\xd1\xb1"[..], false), (b"\xdb", true)] {
    ///     assert_eq!(decoder.decode_to_string(piece, &mut text, last).read, piece.len());
    /// }
    /// assert_eq!(text, "한글");
    /// # Ok::<(), iso2022::LabelError>(())
    /// ```
    pub fn decode_to_string(&mut self, input: &[u8], output: &mut String, last: bool) -> Progress {
        let (mut buffer, mut read, start) = ([0; 4096], 0, output.len());
        loop {
            let progress = self.decode(&input[read..], &mut buffer, last);
            output.push_str(&as_text(&buffer[..progress.written]));
            read += progress.read;
            if progress.status != Status::OutputFull {
                return Progress { read, written: output.len() - start, status: progress.status };
            }
        }
    }

    /// Most calls take one run, and then end with the input or at a bad character. All that they
    /// need is in line here, and nothing else is.
    fn pump(&mut self, input: &[u8], output: &mut [u8], last: bool) -> Progress {
        let (mut rest, mut written) = (input, 0);
        let is_direct = self.text.pending.is_empty()
            && self.text.is_idle()
            && !self.turn.has_come()
            && !self.streak.reaches(self.scanner.offset);
        if is_direct {
            written = self.scanner.run_in_line(&mut rest, output);
            if rest.is_empty() && self.scanner.is_direct() {
                self.scanner.finished |= last;
                return Progress { read: input.len(), written, status: Status::InputEmpty };
            } else if let Some((length, cause)) = self.bad_character(rest, &mut output[written..]) {
                let status = Status::Fault(self.pass_fault(length, cause));
                let read = input.len() - rest.len() + length;
                return Progress { read, written: written + REPLACEMENT.len(), status };
            }
        }
        let (mut rest, mut written) = (rest, written);
        let status = self.pump_steps(is_direct, &mut rest, output, &mut written, last);
        Progress { read: input.len() - rest.len(), written, status }
    }

    /// Takes runs and steps in turn. With `has_run`, a step comes first.
    #[inline(never)]
    fn pump_steps(
        &mut self,
        mut has_run: bool,
        input: &mut &[u8],
        output: &mut [u8],
        written: &mut usize,
        last: bool,
    ) -> Status {
        loop {
            if let Some(status) = self.text.pending.send(output, written, starts_utf8) {
                if let Status::Fault(fault) = &status {
                    self.streak.note(&fault.span);
                }
                return status;
            }
            if self.text.is_idle() {
                if !std::mem::take(&mut has_run)
                    && let Some(fault) = self.run(input, output, written)
                {
                    return Status::Fault(fault);
                } else if self.pass_control(input, output, written).is_some() {
                    continue;
                }
            }
            if self.scanner.has_bytes(input) && self.step(input, last) {
                match self.text.pending.has_faults() {
                    true => self.turn.count_fault(),
                    false => self.turn.count_step(self.scanner.offset),
                }
                continue;
            }
            if last {
                self.scanner.finish(&mut |finding| self.text.insert(finding));
                self.text.release(self.scanner.line);
            }
            if self.text.pending.is_empty() {
                return Status::InputEmpty;
            }
        }
    }

    /// Takes what a fast path can, and the fault after that if it needs no step.
    #[inline]
    fn run(&mut self, input: &mut &[u8], output: &mut [u8], written: &mut usize) -> Option<Fault> {
        let Self { scanner, text, streak, turn, .. } = self;
        if !streak.reaches(scanner.offset) {
            *written += learned::run(turn, scanner, input, &mut output[*written..]);
        } else if let Some(fault) = streak.repeat(scanner, text, input, output, written) {
            return Some(fault);
        } else {
            scanner.look_for_runs();
        }
        let (length, cause) = self.bad_character(input, &mut output[*written..])?;
        (*input, *written) = (&input[length..], *written + REPLACEMENT.len());
        Some(self.pass_fault(length, cause))
    }

    #[inline(never)]
    fn step(&mut self, input: &mut &[u8], last: bool) -> bool {
        self.scanner.step(input, last, |located| self.text.take(located))
    }

    /// If `input` starts with a character that cannot be read, writes its replacement, and gives
    /// its length and the cause. That takes a quarter of the time of a step.
    #[inline(always)]
    fn bad_character(&self, input: &[u8], output: &mut [u8]) -> Option<(usize, Cause)> {
        if !self.scanner.is_direct() || self.text.on_error != OnError::Replace {
            return None;
        }
        let fault = self.scanner.interpreter().peek_fault(input)?;
        *output.first_chunk_mut()? = REPLACEMENT;
        Some(fault)
    }

    /// Passes over `length` bytes that are at fault.
    #[inline(always)]
    fn pass_fault(&mut self, length: usize, cause: Cause) -> Fault {
        let span = self.scanner.offset..self.scanner.offset + length as u64;
        self.scanner.offset = span.end;
        self.turn.count_fault();
        self.streak.note(&span);
        Fault::new(Place { span, line: self.scanner.line }, cause, self.text.profile)
    }

    /// Takes a control function that changes nothing straight to the output. A log has one every
    /// few words. So it does with SPACE among two-byte characters.
    #[inline]
    fn pass_control(
        &mut self,
        input: &mut &[u8],
        output: &mut [u8],
        written: &mut usize,
    ) -> Option<()> {
        let scanner = &mut self.scanner;
        let interpreter = scanner.interpreter();
        let (event, length) = match *input.first()? {
            b' ' if scanner.is_direct() => {
                let is_space = |step: &Step| step.event == Event::Text(Glyph::Char(' '));
                interpreter.peek_graphic(input).filter(is_space)?;
                self.turn.count_step(scanner.offset);
                (Event::Control(Token::C0(b' ')), 1)
            }
            ..0x20 | 0x7F if scanner.is_in_ascii() => interpreter.peek_control(input)?,
            _ => return None,
        };
        let (bytes, rest) = input.split_at(length);
        if let Event::Control(_) = event {
            output[*written..].get_mut(..length)?.copy_from_slice(bytes);
            *written += length;
        }
        scanner.line += u64::from(bytes == b"\n");
        (*input, scanner.offset) = (rest, scanner.offset + length as u64);
        Some(())
    }

    /// Whether the interpreter alone decides what the next characters become.
    #[inline]
    fn is_direct(&mut self) -> bool {
        #[cfg(feature = "detect")]
        if self.auto.as_ref().is_some_and(|auto| !auto.is_done()) {
            return false;
        }
        let Self { scanner, text, .. } = self;
        text.is_idle() && !text.profile.normalizes && scanner.look_for_runs() && scanner.is_direct()
    }

    /// The interpreter, if the caller may read the next characters as that would.
    pub(crate) fn idle_interpreter(&mut self) -> Option<&Interpreter> {
        (self.text.pending.is_empty() && self.is_direct()).then(|| self.scanner.interpreter())
    }

    /// Counts `bytes`, which the caller has so read, and in which each LF ends a line.
    pub(crate) fn pass_over(&mut self, bytes: &[u8]) {
        self.scanner.pass_over(&mut &*bytes, bytes.len(), bytes);
    }

    /// What it reads with and what it writes with, for the events to do the same.
    pub(crate) fn into_parts(self) -> (Scanner, Text) {
        (self.scanner, self.text)
    }
}

impl Convert for Decoder {
    fn convert(&mut self, input: &[u8], output: &mut [u8], last: bool) -> Progress {
        self.decode(input, output, last)
    }

    fn set_on_error(&mut self, on_error: OnError) {
        self.text.on_error = on_error;
    }

    fn flush(&mut self, output: &mut [u8]) -> Progress {
        #[cfg(feature = "detect")]
        if let Some(auto) = &mut self.auto {
            auto.is_idle = true;
        }
        let Progress { mut written, mut status, .. } = self.decode(&[], output, false);
        if status == Status::InputEmpty {
            self.text.release(self.scanner.line);
            status = self.pump_steps(false, &mut &[][..], output, &mut written, false);
        }
        Progress { read: 0, written, status }
    }
}

/// Whether [`Decoder::repair`] would put an ESC back into `bytes`.
///
/// ```
/// assert!(iso2022::looks_stripped(b"$B$3$s$K$A$O(B"));
/// assert!(!iso2022::looks_stripped(b"echo $BAR $@"));
/// ```
#[must_use]
pub fn looks_stripped(bytes: &[u8]) -> bool {
    static FINDERS: std::sync::LazyLock<[memchr::memmem::Finder; 2]> =
        std::sync::LazyLock::new(|| [b"$B", b"$@"].map(memchr::memmem::Finder::new));
    // After an ESC, `$B` is a designation or a piece of a kanji.
    let bytes = &bytes[..memchr::memmem::find(bytes, b"\x1b$").unwrap_or(bytes.len())];
    let mut starts = FINDERS.iter().flat_map(|finder| finder.find_iter(bytes));
    starts_in_kanji_run(bytes) || starts.any(|start| stripped_designation(&bytes[start..]))
}
