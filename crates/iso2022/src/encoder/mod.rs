//! From UTF-8 to any label.

mod coded_form;
mod composite;
mod context;
mod controls;
mod fast;
mod likeness;
mod memo;
mod next;
mod plan;
mod positions;
mod refusal;
mod repertoire;
mod spelling;
mod split;
mod tables;
mod version;
mod whole;
mod writer;

use std::borrow::Cow;

use iso2022_interpreter::{Cause, Coding, Place, utf8_character};

use crate::carry::Carry;
use crate::pending::no_boundary;
use crate::{Convert, Fault, Kernel, Label, LabelError, LabelErrorKind, OnError, Progress, Status};
pub(crate) use context::Context;
use memo::{Situation, Term};
use next::Next;
use positions::Twins;
use refusal::Refusal;
use version::Version;
use writer::Writer;

/// Encodes UTF-8.
///
/// A character that the code lacks is a fault. So is a control that would designate or shift, in a
/// code that has code extension. In one that has none, such as ISO 8859, every control passes.
///
/// The last character is held back in case a combining mark follows, until more
/// input, the end, or [`flush`](Convert::flush). Choose the options before the first input.
///
/// Another text may follow the last input. What a stream has only once, such as a byte-order mark,
/// is then not written again.
///
/// ```
/// use iso2022::{Convert, Encoder};
///
/// let mut encoder = Encoder::new(&"iso-2022-jp".parse()?)?;
/// let (mut bytes, mut lacking) = (Vec::new(), Vec::new());
/// encoder.append("ﾒｰﾙ☃".as_bytes(), true, &mut bytes, &mut |fault| lacking.extend(fault.character()));
/// assert_eq!(bytes, b"\x1b$B%a!<%k\x1b(B?");
/// assert_eq!(lacking, ['☃']);
/// # Ok::<(), iso2022::LabelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Encoder {
    carry: Carry,
    inner: Inner,
}

/// All of an encoder but its carry, so that the two can be borrowed apart.
#[derive(Clone, Debug)]
struct Inner {
    writer: Writer,
    options: Options,
    /// Under ISO 4873, how the version is come by.
    version: Option<Version>,
    plan: Option<plan::Plan>,
    term: Term,
    twins: Twins,
    refusal: Option<Refusal>,
    /// The offset of the first byte that has not been encoded, which may be in the carry.
    offset: u64,
    line: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Options {
    on_error: OnError,
    kernel: Option<iso2022_simd::Kernel>,
    compose: bool,
    fold_case: bool,
    transliterate: bool,
    pass_controls: bool,
    keyboard: bool,
    new_line: bool,
}

impl Encoder {
    /// An encoder at the start of a stream.
    ///
    /// # Errors
    ///
    /// If the code can only be read, or if the sets given make no version of ISO 4873.
    #[inline]
    pub fn new(label: &Label) -> Result<Self, LabelError> {
        let profile = label.setup.profile;
        let read_only = |message| LabelError::new(LabelErrorKind::ReadOnly, message);
        let writing = match profile.writing {
            _ if label.is_auto() => return Err(read_only("auto is not a code to write in".into())),
            None => return Err(read_only(format!("{label} can be read, but not written"))),
            Some(ref writing) => writing,
        };
        let version = || Version::new(&label.setup.initial, profile.agreed_level());
        let version = profile.has_levels().then(version).transpose()?;
        let options = Options {
            kernel: Some(Kernel::best().0),
            new_line: label.has_new_line(),
            ..Options::default()
        };
        let inner = Inner {
            writer: Writer::new(label.setup, writing),
            options,
            version,
            plan: None,
            term: Term::default(),
            twins: Twins::default(),
            refusal: None,
            offset: 0,
            line: 1,
        };
        Ok(Self { carry: Carry::default(), inner })
    }

    /// Chooses what is written in place of a fault.
    #[must_use]
    pub const fn on_error(mut self, on_error: OnError) -> Self {
        self.inner.options.on_error = on_error;
        self
    }

    /// Writes a letter that the code lacks as a base and diacritics joined by BS (ISO 646 clause 7).
    /// ISO 4873 forbids that, and this has no effect there.
    #[must_use]
    pub const fn compose(mut self, compose: bool) -> Self {
        self.inner.options.compose = compose && self.inner.version.is_none();
        self
    }

    /// Writes the capital for a small letter that the code lacks.
    #[must_use]
    pub const fn fold_case(mut self, fold_case: bool) -> Self {
        self.inner.options.fold_case = fold_case;
        self
    }

    /// Writes an ASCII likeness for a letter or sign that the code lacks, such as `EUR` for `€`.
    #[must_use]
    pub const fn transliterate(mut self, transliterate: bool) -> Self {
        self.inner.options.transliterate = transliterate;
        self
    }

    /// Says that the text from here on was decoded from `source`. If the two codes share a set,
    /// each character then keeps its position in it, although their vendors may have given that
    /// position different characters of Unicode. A [`Transcoder`](crate::Transcoder) does this.
    ///
    /// ```
    /// use iso2022::{Convert, Encoder};
    ///
    /// // Shift_JIS has U+FF5E for the wave dash, and EUC-JP has U+301C.
    /// let (mut encoder, mut bytes) = (Encoder::new(&"euc-jp".parse()?)?, Vec::new());
    /// encoder.keep_positions_of(&"shift_jis".parse()?);
    /// encoder.append("\u{FF5E}".as_bytes(), true, &mut bytes, &mut drop);
    /// assert_eq!(bytes, b"\xa1\xc1");
    /// # Ok::<(), iso2022::LabelError>(())
    /// ```
    pub fn keep_positions_of(&mut self, source: &Label) {
        let Inner { writer, twins, .. } = &mut self.inner;
        if !twins.is_for(&source.setup) {
            (*twins, writer.refused) = (Twins::new(&source.setup, writer), None);
        }
    }

    /// Lets keys and colour sequences through even where the label has no such control functions.
    /// Designations are still faults, and so are the shifts that would act in this code.
    ///
    /// A flush releases a lone ESC. If what comes next would make a designation or a shift of it,
    /// CAN is written in between. For what a person types, use [`keyboard`](Self::keyboard).
    #[must_use]
    pub const fn pass_controls(mut self, pass_controls: bool) -> Self {
        self.inner.options.pass_controls = pass_controls || self.inner.options.keyboard;
        self
    }

    /// Takes the text for keystrokes, which must reach a program as they were typed. Every C0
    /// control passes, and so does ESC with whatever follows it. Nothing is written but the text
    /// and the designations and shifts that it needs, so the output may not conform.
    ///
    /// In a code that designations can extend, a whole one with no [`flush`](Convert::flush) inside
    /// it is still a fault. Flush whenever the typing pauses. This turns on
    /// [`pass_controls`](Self::pass_controls), but no CAN is written.
    ///
    /// ```
    /// use iso2022::{Convert, Encoder};
    ///
    /// let (mut encoder, mut bytes) = (Encoder::new(&"euc-jp".parse()?)?.keyboard(true), Vec::new());
    /// encoder.append("\x1b/日\x0e".as_bytes(), true, &mut bytes, &mut |fault| panic!("{fault}"));
    /// assert_eq!(bytes, b"\x1b/\xc6\xfc\x0e");
    /// # Ok::<(), iso2022::LabelError>(())
    /// ```
    #[must_use]
    pub const fn keyboard(mut self, keyboard: bool) -> Self {
        self.inner.options.keyboard = keyboard;
        self.inner.options.pass_controls |= keyboard;
        self
    }

    /// Chooses the instruction set, as [`Decoder::kernel`](crate::Decoder::kernel) does.
    #[inline]
    #[must_use]
    pub fn kernel(mut self, kernel: impl Into<Option<Kernel>>) -> Self {
        self.inner.options.kernel = kernel.into().map(|kernel| kernel.0);
        self
    }

    /// How many of the bytes read have not been encoded yet, because what follows may change how
    /// they are written.
    #[must_use]
    pub fn pending(&self) -> usize {
        self.carry.bytes().len()
    }

    /// Forgets the [`pending`](Self::pending) bytes, as [`Decoder::rebase`](crate::Decoder::rebase)
    /// does.
    pub fn rebase(&mut self) {
        (self.carry, self.inner.offset, self.inner.line) = (Carry::default(), 0, 1);
        (self.inner.twins.searched, self.inner.term) = (0, Term::default());
    }

    /// Encodes some of `input` into `output`, as [`Convert::convert`] describes.
    pub fn encode(&mut self, input: &[u8], output: &mut [u8], last: bool) -> Progress {
        self.pump(input, output, if last { Next::End } else { Next::More })
    }

    /// Encodes some of `text` into `output`. [`Progress::read`] is a boundary of `text`.
    ///
    /// ```
    /// let mut encoder = iso2022::Encoder::new(&"iso-8859-5".parse()?)?;
    /// let (text, mut buffer) = ("Мир!", [0; 16]);
    /// let progress = encoder.encode_str(text, &mut buffer, true);
    /// assert_eq!((&text[progress.read..], &buffer[..progress.written]), ("", &b"\xbc\xd8\xe0!"[..]));
    /// # Ok::<(), iso2022::LabelError>(())
    /// ```
    pub fn encode_str(&mut self, text: &str, output: &mut [u8], last: bool) -> Progress {
        self.encode(text.as_bytes(), output, last)
    }

    /// Encodes `text` onto the end of `output`, which grows as needed. It ends at the end of the
    /// text or at a fault, and never with [`Status::OutputFull`].
    pub fn encode_to_vec(&mut self, text: &str, output: &mut Vec<u8>, last: bool) -> Progress {
        let (mut buffer, mut read, start) = ([0; 4096], 0, output.len());
        loop {
            let progress = self.encode_str(&text[read..], &mut buffer, last);
            output.extend_from_slice(&buffer[..progress.written]);
            read += progress.read;
            if progress.status != Status::OutputFull {
                return Progress { read, written: output.len() - start, status: progress.status };
            }
        }
    }

    /// The offset of the first byte that could still be at fault.
    pub(crate) const fn offset(&self) -> u64 {
        self.inner.offset
    }

    /// Encodes `input` and then [flushes](Convert::flush), in one call.
    pub(crate) fn encode_and_flush(&mut self, input: &[u8], output: &mut [u8]) -> Progress {
        self.pump(input, output, Next::Pause)
    }

    fn pump(&mut self, input: &[u8], output: &mut [u8], next: Next) -> Progress {
        let Self { carry, inner } = self;
        let (mut rest, mut written) = (input, 0);
        let status = loop {
            if let Some(status) = inner.writer.pending.send(output, &mut written, no_boundary) {
                break status;
            }
            // After a refusal, the same character is likely to come again.
            if carry.is_empty() {
                if !inner.starts_with_refused(rest) {
                    written += inner.run(&mut rest, &mut output[written..], next);
                } else if let Some(fault) =
                    inner.refuse_again(&mut rest, output, &mut written, next)
                {
                    break Status::Fault(fault);
                }
            }
            let more = carry.next(&mut rest, next != Next::More, |bytes, is_all| {
                inner.step(bytes, if is_all { next } else { Next::More })
            });
            if !more && next == Next::End {
                inner.writer.finish();
            }
            if !more && inner.writer.pending.is_empty() {
                break Status::InputEmpty;
            }
        };
        Progress { read: input.len() - rest.len(), written, status }
    }
}

impl Convert for Encoder {
    fn convert(&mut self, input: &[u8], output: &mut [u8], last: bool) -> Progress {
        self.encode(input, output, last)
    }

    fn set_on_error(&mut self, on_error: OnError) {
        self.inner.options.on_error = on_error;
    }

    fn flush(&mut self, output: &mut [u8]) -> Progress {
        self.pump(&[], output, Next::Pause)
    }

    fn stop(&mut self, output: &mut [u8]) -> Progress {
        self.carry = Carry::default();
        self.pump(&[], output, Next::End)
    }
}

impl Inner {
    /// Encodes the character or control function that starts `input`, and returns its length.
    fn step(&mut self, input: &[u8], next: Next) -> Option<usize> {
        let (c, length) = utf8_character(input, next == Next::End)?;
        self.identify(c, input, next)?;
        let before = self.term.is_in_use(self.offset).then(|| Situation::of(&self.writer));
        let is_fresh = self.writer.pending.is_empty() && !self.writer.escape_is_open;
        let outcome = match c {
            None => Err(Cause::MalformedUtf8),
            Some(c) if c.is_control() => self.control(c, input, next)?,
            Some(c) => self.graphic(c, input, next)?,
        };
        if let (Some(before), Some(c)) = (before, c)
            && is_fresh
            && outcome == Ok(length)
            && self.is_context_free(c, &input[length..])
        {
            self.remember(before, c);
        }
        let length = outcome.unwrap_or_else(|cause| {
            match cause {
                Cause::Unencodable(c) if self.writer.refused == Some(c) && !c.is_ascii() => {
                    self.refuse(c, &input[..length]);
                }
                _ => self.fault(cause, c, &input[..length]),
            }
            length
        });
        self.writer.after_digit = input[length - 1].is_ascii_digit();
        self.offset += length as u64;
        self.line += u64::from(input[length - 1] == b'\n');
        Some(length)
    }

    #[inline]
    fn starts_with_refused(&self, input: &[u8]) -> bool {
        self.writer.refused.is_some()
            && utf8_character(input, true).is_some_and(|it| it.0 == self.writer.refused)
    }

    fn fault(&mut self, cause: Cause, c: Option<char>, bytes: &[u8]) {
        let has = |text: &str| text.chars().all(|c| self.writer.find(c).is_some());
        let substitute: Cow<str> = match (self.options.on_error, c.map(u32::from)) {
            (OnError::Skip, _) => "".into(),
            (OnError::Escape, Some(scalar)) if has("\\u{}") => format!("\\u{{{scalar:X}}}").into(),
            (OnError::Escape, Some(scalar)) => format!("(U+{scalar:04X})").into(),
            (OnError::Escape, None) => bytes.iter().map(|byte| format!("\\x{byte:02X}")).collect(),
            (OnError::Replace, None) if self.writer.setup.initial.coding == Coding::Utf8 => {
                "\u{FFFD}".into()
            }
            (OnError::Replace, _) => "?".into(),
        };
        for c in substitute.chars() {
            // Not every set has a question mark.
            let form = [c, '?', '？', '*', ' '].into_iter().find_map(|c| self.writer.find(c));
            form.into_iter().for_each(|form| self.writer.put(form));
        }
        let place = Place { span: self.offset..self.offset + bytes.len() as u64, line: self.line };
        self.writer.pending.report(Fault::new(place, cause, self.writer.setup.profile));
    }
}
