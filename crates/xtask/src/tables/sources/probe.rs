//! Learns a mapping from another program's decoder, by giving it every position in turn.
//!
//! A script reads one input a line, in hexadecimal, and answers each with a line of code points
//! joined by `+`, empty if the decoder refused.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::process;
use crate::tables::chart::{Cell, Code, Shape};

/// The positions that `script` decodes when `spell` writes them, and their text.
pub fn decode(
    script: &mut Command,
    shape: Shape,
    spell: impl Fn(Code) -> Vec<u8>,
) -> Result<Vec<(Code, String)>> {
    let mut questions = String::new();
    for code in shape.codes() {
        questions.extend(spell(code).iter().map(|byte| format!("{byte:02X}")));
        questions.push('\n');
    }

    let answers = process::filter(script, &questions)?;
    ensure!(
        answers.lines().count() == questions.lines().count(),
        "the decoder did not answer once for each position"
    );
    shape
        .codes()
        .zip(answers.lines())
        .filter(|(_, answer)| !answer.is_empty())
        .map(|(code, answer)| Ok((code, answer.parse::<Cell>()?.text)))
        .collect()
}
