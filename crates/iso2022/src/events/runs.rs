//! Finding where a run of characters ends.

use iso2022_interpreter::{Coding, State};
use iso2022_registry::Glyph;
use iso2022_registry::sets::{DEC_SPECIAL_GRAPHICS, IR_6};

use super::Run;

/// The most that is validated at once, which bounds what a change of coding wastes.
const VALIDATED: usize = 16 << 10;

/// The most that is offered to a kernel at once, which bounds what a fault wastes.
pub(super) const KERNEL_RUN: usize = 256;

/// The bytes at the start of `input` that can only be characters of one set, and an empty run of
/// that set.
#[inline]
pub(super) fn one_set<'a>(
    input: &'a [u8],
    state: &State,
    is_terminal: bool,
) -> Option<(&'a [u8], Run<'static>)> {
    let input = &input[..input.len().min(KERNEL_RUN)];
    let within = |first: u8, last: u8| {
        &input[..input.iter().take_while(|byte| (first..=last).contains(*byte)).count()]
    };
    let (space, gl) = (Run::of_space(state), state.set(state.gl));
    Some(match (state.coding, *input.first()?) {
        // A terminal reads the ASCII half of its host's code through the set in GL.
        (coding, ..0x80) if is_terminal && coding != Coding::Iso2022 && gl != Some(&IR_6) => {
            (within(0x21, 0x7E), coding.extends_ascii().then(|| Run::of(state.gl, gl))?)
        }
        (Coding::Utf8, 0x80..) if is_terminal && gl != Some(&IR_6) => return None,
        (Coding::Utf8, _) => (&input[..graphics(input)], space),
        (Coding::Iso2022, 0xA0..) => (within(0xA0, 0xFF), Run::of(state.gr?, state.set(state.gr?))),
        (Coding::Iso2022, _) if space.set.is_none() => (within(0x21, 0x7E), Run::of(state.gl, gl)),
        (coding, _) if coding == Coding::Iso2022 || coding.extends_ascii() => {
            (within(0x20, 0x7E), space)
        }
        _ => return None,
    })
}

/// An empty run of what stands for itself in `state`, and whether line drawing is in GL.
#[inline]
pub(super) fn verbatim_run(state: &State) -> (Run<'static>, bool) {
    (Run::of_space(state), state.set(state.gl) == Some(&DEC_SPECIAL_GRAPHICS))
}

/// The run of SPACE or of line drawing that starts `input`, and its length there.
pub(super) fn line_drawing<'a>(
    input: &'a str,
    state: &State,
    text: &'a mut String,
) -> (Run<'a>, usize) {
    let blanks = input.bytes().take_while(|&byte| byte == b' ').count();
    if blanks > 0 {
        return (Run { text: &input[..blanks], ..Run::of_space(state) }, blanks);
    }
    text.clear();
    let mut length = 0;
    // Rules are most of it.
    for same in input.as_bytes().chunk_by(|a, b| a == b) {
        let Some(Glyph::Char(c)) = DEC_SPECIAL_GRAPHICS.glyph(same[0].into()) else { break };
        text.extend(std::iter::repeat_n(c, same.len()));
        length += same.len();
    }
    (Run { text, ..Run::of(state.gl, Some(&DEC_SPECIAL_GRAPHICS)) }, length)
}

/// The part of one call's input that is known to be its own text, so that events can borrow it.
#[derive(Default)]
pub(super) struct Verbatim<'a> {
    text: &'a str,
    /// How much input follows `text`.
    after: usize,
    is_utf8: bool,
}

impl<'a> Verbatim<'a> {
    /// The ASCII, or else the UTF-8, that `input` starts with. `input` only ever gets shorter.
    #[inline]
    pub fn of(&mut self, input: &'a [u8], is_utf8: bool) -> &'a str {
        let left = input.len().saturating_sub(self.after).min(self.text.len());
        match self.text.get(self.text.len() - left..) {
            Some(text) if left > 0 && is_utf8 == self.is_utf8 => text,
            _ => {
                let window = &input[..input.len().min(VALIDATED)];
                let text = valid_start(if is_utf8 { window } else { ascii_start(window) });
                *self = Self { text, after: input.len() - text.len(), is_utf8 };
                text
            }
        }
    }
}

fn valid_start(bytes: &[u8]) -> &str {
    simdutf8::compat::from_utf8(bytes)
        .or_else(|error| simdutf8::basic::from_utf8(&bytes[..error.valid_up_to()]))
        .unwrap_or_default()
}

fn ascii_start(bytes: &[u8]) -> &[u8] {
    let whole = bytes.chunks(16).take_while(|chunk| chunk.is_ascii()).map(<[u8]>::len).sum();
    &bytes[..whole + bytes[whole..].iter().take_while(|byte| byte.is_ascii()).count()]
}

/// The length of the UTF-8 before the first C0 control, DELETE or C1 control.
#[inline]
pub(super) fn graphics(bytes: &[u8]) -> usize {
    let mut at = 0;
    loop {
        at += before_candidate(&bytes[at..]);
        match bytes[at..] {
            [0xC2, 0xA0..=0xFF, ..] => at += 2,
            _ => return at,
        }
    }
}

/// How many bytes come before one that may start a control in UTF-8.
#[inline]
fn before_candidate(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 0xFF;
    // This is exact in the lowest byte that is below `limit`; a borrow only spoils those above it.
    let below = |word: u64, limit: u64| word.wrapping_sub(ONES * limit) & !word & (ONES * 0x80);
    let equal = |word: u64, byte: u64| below(word ^ (ONES * byte), 1);

    let (words, tail) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        let found = below(word, 0x20) | equal(word, 0x7F) | equal(word, 0xC2);
        if found != 0 {
            return index * 8 + found.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + tail.iter().take_while(|byte| !matches!(byte, ..0x20 | 0x7F | 0xC2)).count()
}
