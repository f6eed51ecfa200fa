//! Which code a host used, judged from what it sent.

use iso2022::Label;
use iso2022_parser::{CSI, ESC, function};
use memchr::memmem;

use crate::recovery::{BINARY_GAP, is_binary};

/// So many bytes outside ASCII settle the question.
const ENOUGH: usize = 32;

pub fn label(name: &str) -> Label {
    name.parse().expect("the terminal labels are built in")
}

/// The lines that are not ASCII, without control functions and bursts of binary.
#[derive(Default)]
pub struct Evidence {
    text: Vec<u8>,
    has_binary: bool,
    has_eight_bit_csi: bool,
    has_console_font: bool,
}

impl Evidence {
    /// Takes a stretch of output that starts with a byte outside ASCII, and what came just before.
    pub fn add(&mut self, before: &[u8], bytes: &[u8]) {
        let bytes = &[before, bytes].concat();
        let selects_font = |sequence: &&str| memmem::find(bytes, sequence.as_bytes()).is_some();
        self.has_console_font |= ["\x1b[11m", ";11m", "\x1b(U", "\x1b)U"].iter().any(selects_font)
            && !selects_font(&"5;11m");
        let is_utf8 = std::str::from_utf8(bytes).is_ok();
        let mut start = 0;
        for at in (0..bytes.len()).filter(|&at| !is_utf8 && is_stray(bytes, at)) {
            self.add_text(bytes.get(start..at.saturating_sub(BINARY_GAP)).unwrap_or_default());
            start = at + BINARY_GAP;
            self.has_binary = true;
        }
        self.add_text(bytes.get(start..).unwrap_or_default());
    }

    fn add_text(&mut self, bytes: &[u8]) {
        for mut line in bytes.split_inclusive(|&byte| byte == b'\n').filter(|l| !l.is_ascii()) {
            while let [byte, rest @ ..] = line {
                let after_ascii = self.text.last().is_none_or(u8::is_ascii);
                self.has_eight_bit_csi |= *byte == CSI && after_ascii && starts_parameters(rest);
                line = match function(line, true) {
                    Some((_, length)) if *byte == ESC => &line[length..],
                    _ => {
                        self.text.extend((*byte >= b' ' || *byte == b'\n').then_some(*byte));
                        rest
                    }
                };
            }
        }
    }

    pub fn is_enough(&self) -> bool {
        self.text.iter().filter(|byte| !byte.is_ascii()).count() >= ENOUGH
    }

    /// The host's code, or `None` for UTF-8.
    pub fn verdict(&self) -> Option<Label> {
        let (mut valid, mut invalid) = (0, 0);
        for chunk in self.text.utf8_chunks() {
            valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
            invalid += usize::from(!chunk.invalid().is_empty());
        }
        let is_cut = std::str::from_utf8(&self.text).is_err_and(|e| e.error_len().is_none());
        // A few stray bytes are likely to be the edge of a burst of binary.
        if is_cut || invalid == 0 || (self.has_binary && invalid < 4) {
            None
        } else if self.has_console_font {
            Some(label("linux"))
        } else if valid >= invalid {
            None
        } else if self.has_eight_bit_csi {
            Some(label("vt220"))
        } else {
            Some(iso2022::detect(&self.text).label)
        }
    }
}

/// A control that no program sends to a terminal, or a NUL that is not padding.
fn is_stray(bytes: &[u8], at: usize) -> bool {
    match bytes[at] {
        0 => at > 0 && !bytes[at - 1].is_ascii(),
        byte => is_binary(byte),
    }
}

/// Whether this is the rest of one of the control sequences that every program uses.
fn starts_parameters(bytes: &[u8]) -> bool {
    let length = bytes.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b';' | b'?')).count();
    length > 0 && bytes.get(length).is_some_and(|last| b"HJKhlmr".contains(last))
}
