//! A stream at level 3 of ISO 4873, which no iconv can write.

use anyhow::Result;

use super::{Sample, code};

/// The announcer, C0, C1, ASCII, then Latin-1, Cyrillic and Greek as G1 to G3 (ISO 4873 10.3).
const IDENTIFICATION: &[u8] = b"\x1B N\x1B!@\x1B\"G\x1B(B\x1B-A\x1B.L\x1B/F";

/// The charset whose right half is each of G1 to G3, and its locking shift.
const SETS: [(&str, &[u8]); 3] =
    [("iso-8859-1", b"\x1B~"), ("iso-8859-5", b"\x1B}"), ("iso-8859-7", b"\x1B|")];

/// Takes a line in turn from a German, a Russian and a Greek text, until one of them ends.
pub fn interleave(mut texts: [String; 3]) -> Result<Sample> {
    // What G1 holds may not be coded from G2 or G3 (9.2), and ISO-IR 126 is the Greek of 1987.
    for text in &mut texts[1..] {
        text.retain(|c| !matches!(c, '\u{A0}'..='ÿ' | '€' | '₯' | '\u{37A}'));
    }
    let samples = texts.iter().zip(SETS).map(|(text, (charset, _))| code(text, charset));
    let samples: Vec<Sample> = samples.collect::<Result<_>>()?;
    let rounds = samples.iter().map(|(_, text)| text.lines().count()).min().unwrap_or(0);
    let lines = samples.iter().map(|(coded, text)| {
        coded.split_inclusive(|&byte| byte == b'\n').zip(text.split_inclusive('\n'))
    });
    let mut lines: Vec<_> = lines.collect();

    let (mut coded, mut text) = (IDENTIFICATION.to_vec(), String::new());
    for _ in 0..rounds {
        let round = lines.iter_mut().filter_map(Iterator::next);
        for ((bytes, line), (_, shift)) in round.zip(SETS) {
            coded.extend([shift, bytes].concat());
            text += line;
        }
    }
    Ok((coded, text))
}
