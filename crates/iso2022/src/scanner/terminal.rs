//! The fast path of a terminal in UTF-8, which goes on through colours.
//!
//! A log has a control sequence every few words, and hardly any of them touches the sets.

use iso2022_parser::{ESC, SI, SO};
use iso2022_simd::{AsciiSet, Kernel, Run};

/// The most that is looked through at once, which bounds what a fault wastes.
const WINDOW: usize = 2048;

/// The most bytes of parameters in a sequence that is passed, well within the parser's limit.
const PARAMETERS: usize = 64;

/// Copies UTF-8 while ASCII is designated as G0 and invoked.
pub(super) fn run(kernel: Kernel, input: &[u8], output: &mut [u8]) -> Run {
    let input = &input[..input.len().min(WINDOW)];
    let mut run = Run::default();
    loop {
        let end = run.read + inert(&input[run.read..]);
        run += kernel.utf8(AsciiSet::ALL, &input[run.read..end], &mut output[run.written..]);
        // One or the other ends most resets of the attributes, and changes nothing here.
        match input[end..] {
            _ if run.read < end => return run,
            [ESC, b'(', b'B', ..] => run.read += 3,
            [SI, ..] => run.read += 1,
            _ => return run,
        }
    }
}

/// The length of the text and the control sequences that leave the sets alone.
fn inert(input: &[u8]) -> usize {
    let mut stops = memchr::memchr3_iter(ESC, SO, SI, input);
    stops.find(|&at| !starts_inert_sequence(&input[at..])).unwrap_or(input.len())
}

#[inline]
fn starts_inert_sequence(input: &[u8]) -> bool {
    let [ESC, b'[', rest @ ..] = input else { return false };
    let mut start = 0;
    for (at, &byte) in rest.iter().enumerate().take(PARAMETERS) {
        match (byte, &rest[start..at]) {
            (b'0'..=b'9', _) => {}
            // SGR 10 to 12 choose the font of the Linux console.
            (b';' | b'm', [b'1', b'0'..=b'2']) => return false,
            (b';', _) => start = at + 1,
            _ => return matches!(byte, b'A'..=b'Z' | b'd' | b'f' | b'm'),
        }
    }
    false
}
