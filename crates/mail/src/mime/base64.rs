//! Base64 (RFC 2045 §6.8).

use ::base64::Engine;
use ::base64::engine::general_purpose::STANDARD;
use memchr::{memchr, memchr_iter, memmem};

use super::transfer::Payload;
use crate::line;

const NO_DIGIT: u8 = 0xFF;
const DIGITS: [u8; 256] = {
    let alphabet = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut digits = [NO_DIGIT; 256];
    let mut value = 0;
    while value < 64 {
        digits[alphabet[value] as usize] = value as u8;
        value += 1;
    }
    digits
};

pub fn digit(byte: u8) -> Option<u8> {
    Some(DIGITS[usize::from(byte)]).filter(|&digit| digit != NO_DIGIT)
}

/// Digits in, bytes out; padding ends a group wherever it stands, and other bytes are skipped.
#[derive(Debug, Default)]
pub struct Groups {
    bits: u32,
    count: u32,
    /// A group ended after one digit, which is less than a byte.
    pub lost: bool,
}

impl Groups {
    pub fn push(&mut self, text: &[u8], output: &mut Vec<u8>) {
        output.reserve(text.len());
        for &byte in text {
            match digit(byte) {
                Some(digit) => {
                    self.bits = self.bits << 6 | u32::from(digit);
                    self.count += 6;
                    if self.count >= 8 {
                        self.count -= 8;
                        output.push((self.bits >> self.count) as u8);
                    }
                }
                None if byte == b'=' => self.end(),
                None => {}
            }
        }
    }

    pub fn end(&mut self) {
        self.lost |= std::mem::take(&mut self.count) == 6;
    }

    /// Whether the last group lacks its padding.
    pub fn is_open(&self) -> bool {
        self.count > 0
    }

    /// Whether bits are left over that no encoder would have written before the end.
    pub fn is_inside_group(&self) -> bool {
        self.count == 6 || self.bits & ((1 << self.count) - 1) != 0
    }
}

/// Lines that are plainly not base64, such as a list's footer, are kept as the text they are.
pub fn decode(body: &[u8]) -> Payload<'_> {
    let mut payload = Payload::default();
    let mut output = Vec::with_capacity(body.len() / 4 * 3 + 3);
    let mut groups = Groups::default();
    // After padding, an empty line or text, a word of letters is more likely a word.
    let mut interrupted = false;
    let mut is_at_line_start = true;
    let newline = line::ending(body);
    for line in line::split(body).flat_map(split_after_padding).filter(|line| !line.is_empty()) {
        let text = line.trim_ascii();
        if text.is_empty() {
            interrupted = !output.is_empty();
            if payload.plain > 0 && is_at_line_start {
                output.extend_from_slice(line);
                payload.plain += line.len();
            }
            continue;
        }
        if !interrupted && !groups.is_open() && push_whole_groups(text, &mut output) {
            (interrupted, is_at_line_start) = (text.ends_with(b"="), false);
            continue;
        }
        let strays = text.iter().filter(|&&byte| digit(byte).is_none() && byte != b'=').count();
        if is_encoded(text, strays, interrupted) {
            groups.push(text, &mut output);
            (interrupted, is_at_line_start) = (text.ends_with(b"="), false);
            if strays > 0 {
                payload.mended = Some("stray characters in base64 were skipped");
            }
            continue;
        }
        groups.end();
        let length = output.len();
        if !is_at_line_start && !output.ends_with(b"\n") {
            output.extend_from_slice(newline.as_bytes());
        }
        output.extend_from_slice(line);
        payload.plain += output.len() - length;
        payload.mended = Some("plain text in a base64 body was kept as text");
        (interrupted, is_at_line_start) = (true, true);
    }
    if groups.is_inside_group() || groups.lost {
        payload.damage = Some("the base64 is cut short");
    }
    Payload { bytes: output.into(), ..payload }
}

/// The decoded size of a body that is nothing but lines of digits, found without decoding it.
pub fn regular_size(body: &[u8]) -> Option<usize> {
    let body = body.trim_ascii_end();
    let body = body.strip_suffix(b"==").or(body.strip_suffix(b"=")).unwrap_or(body);
    // No early exit and no table, so that the scan is vectorised.
    let is_regular =
        |b: u8| b.is_ascii_alphanumeric() | (b == b'+') | (b == b'/') | (b == b'\n') | (b == b'\r');
    let has_gap = [&b"\n\n"[..], b"\n\r"].iter().any(|gap| memmem::find(body, gap).is_some());
    let endings = memchr_iter(b'\n', body).count() + memchr_iter(b'\r', body).count();
    (!has_gap && body.iter().fold(true, |all, &byte| all & is_regular(byte)))
        .then(|| (body.len() - endings) * 3 / 4)
}

/// A footer starts on the last line of base64 if that had no line ending.
fn split_after_padding(line: &[u8]) -> [&[u8]; 2] {
    let end = memchr(b'=', line).map_or(0, |at| (at + 1).next_multiple_of(4));
    let is_text = |rest: &[u8]| rest.trim_ascii().iter().any(|&b| digit(b).is_none() && b != b'=');
    match line.split_at_checked(end) {
        Some((head, rest)) if end > 0 && is_text(rest) && STANDARD.decode(head).is_ok() => {
            [head, rest]
        }
        _ => [line, &[]],
    }
}

/// The usual line: nothing but whole groups.
fn push_whole_groups(text: &[u8], output: &mut Vec<u8>) -> bool {
    let length = output.len();
    let is_whole = STANDARD.decode_vec(text, output).is_ok();
    if !is_whole {
        output.truncate(length);
    }
    is_whole
}

fn is_encoded(text: &[u8], strays: usize, interrupted: bool) -> bool {
    let is_rule = text.len() > 4 && text.iter().all(|&byte| byte == b'=');
    let blanks = text.iter().filter(|byte| byte.is_ascii_whitespace()).count();
    let has_case = text.iter().filter(|byte| byte.is_ascii_uppercase()).count() * 5 > text.len();
    match (strays, interrupted) {
        _ if is_rule || !text.is_ascii() && strays > 1 || text.contains(&0x1B) => false,
        (0, false) => true,
        (0, true) => {
            text.ends_with(b"=") || has_case && (text.len() >= 16 || text.len().is_multiple_of(4))
        }
        // Transports break long lines with "!" and a blank; some encoders put blanks between groups.
        (_, false) => has_case && ((strays - blanks) * 8 <= text.len() && blanks * 5 <= text.len()),
        (_, true) => has_case && text.len() >= 60 && strays <= 2,
    }
}

/// Lines of 76 characters, each with its ending.
pub fn encode(bytes: &[u8], newline: &str) -> Vec<u8> {
    let mut output = String::with_capacity(bytes.len() / 57 * 78 + 78);
    for line in bytes.chunks(57) {
        STANDARD.encode_string(line, &mut output);
        output.push_str(newline);
    }
    output.into_bytes()
}
