//! Quoted-printable (RFC 2045 §6.7).

use memchr::{memchr, memchr_iter};

use super::transfer::{Payload, hex_pair};
use crate::charset::jis::ESC;
use crate::line;

/// An `=` that starts no escape stands for itself, as does any raw byte.
pub fn decode(body: &[u8]) -> Payload<'_> {
    if is_raw_jis(body) {
        let mended = Some("labelled quoted-printable, but not encoded");
        return Payload { bytes: body.into(), mended, ..Payload::default() };
    }
    let mut output = Vec::with_capacity(body.len());
    let mut mended = None;
    let mut rest = body;
    while let Some(at) = if rest.starts_with(b"=") { Some(0) } else { memchr(b'=', rest) } {
        output.extend_from_slice(&rest[..at]);
        rest = &rest[at + 1..];
        if let Some(byte) = hex_pair(rest) {
            output.push(byte);
            rest = &rest[2..];
        } else if let Some(after) = after_soft_break(rest) {
            rest = after;
        } else if let Some((byte, after)) = broken_escape(rest) {
            output.push(byte);
            (rest, mended) = (after, Some("a line break inside a quoted-printable escape"));
        } else {
            output.push(b'=');
            mended = Some("a stray = in quoted-printable was kept");
        }
    }
    output.extend_from_slice(rest);
    Payload { bytes: output.into(), mended, ..Payload::default() }
}

/// Transports add blanks to the ends of lines.
fn after_soft_break(text: &[u8]) -> Option<&[u8]> {
    let blanks = text.iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r')).count();
    match &text[blanks..] {
        [b'\n', after @ ..] | after @ [] => Some(after),
        _ => None,
    }
}

/// "=1", a soft break, and "B": lines that were wrapped after they were encoded.
fn broken_escape(text: &[u8]) -> Option<(u8, &[u8])> {
    let (high, low, after) = match text {
        [b'=', rest @ ..] => match after_soft_break(rest)? {
            [high, low, after @ ..] => (high, low, after),
            _ => return None,
        },
        [high, b'=', rest @ ..] => {
            let (low, after) = after_soft_break(rest)?.split_first()?;
            (high, low, after)
        }
        _ => return None,
    };
    Some((hex_pair(&[*high, *low])?, after))
}

/// Whether the body is JIS text that a list server decoded without changing the label. Its `=`
/// bytes are then halves of characters. An encoder that merely left ESC raw wrote them as `=3D`.
fn is_raw_jis(body: &[u8]) -> bool {
    let is_escape = |rest: &[u8]| {
        let is_needed = |byte: u8| !byte.is_ascii_alphanumeric();
        hex_pair(rest).is_some_and(is_needed) || after_soft_break(rest).is_some()
    };
    memchr_iter(ESC, body).any(|at| body[at + 1..].starts_with(b"$"))
        && !memchr_iter(b'=', body).all(|at| is_escape(&body[at + 1..]))
}

/// No line of the result starts like a separator or a boundary. If `bytes` does not end in a line
/// ending, nor does the result.
pub fn encode(bytes: &[u8], newline: &str) -> Vec<u8> {
    const HEX: &[u8; 16] = b"0123456789ABCDEF";
    let mut output = Vec::with_capacity(bytes.len() * 3);
    for line in line::split(bytes) {
        let text = line::strip_ending(line);
        let mut column = 0;
        for (at, &byte) in text.iter().enumerate() {
            if column > 72 {
                output.push(b'=');
                output.extend_from_slice(newline.as_bytes());
                column = 0;
            }
            let is_literal = match byte {
                b' ' | b'\t' => at + 1 < text.len(),
                b'-' | b'F' | b'>' if column == 0 => {
                    let rest = &text[at..];
                    !(rest.starts_with(b"--") || rest.starts_with(b"From ") || byte == b'>')
                }
                _ => byte.is_ascii_graphic() && byte != b'=',
            };
            if is_literal {
                output.push(byte);
                column += 1;
            } else {
                output.extend([b'=', HEX[usize::from(byte >> 4)], HEX[usize::from(byte & 15)]]);
                column += 3;
            }
        }
        output.extend_from_slice(&line[text.len()..]);
    }
    output
}
