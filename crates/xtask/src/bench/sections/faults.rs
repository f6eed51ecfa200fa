//! Decoding damaged text, which keeps leaving the fast path.

use anyhow::{Context, Result, ensure};

use super::{decode, room};
use crate::bench::inputs::Input;
use crate::bench::race::{Contender, race};
use crate::bench::table::{Table, Unit};
use crate::iconv::Iconv;

const FAULTY: u8 = 0xFF;

/// One byte in this many is damaged.
const SPACING: usize = 100;

pub fn run(inputs: &[&Input]) -> Result<Table> {
    let caption = "Decoding with 1% of the bytes overwritten by 0xFF, in MB/s of input, and as a \
                   multiple of the faster peer.";
    let mut table = Table::new(caption, Unit::MegabytesPerSecond);
    for input in inputs.iter().filter(|input| can_be_damaged(input.charset)) {
        let label = input.label()?;
        let damaged = damage(&input.coded);
        // Decoders recover differently, so there is no one right text. Neighbouring faults may
        // share a replacement.
        let verify = |_: &Contender, output: &[u8]| {
            let replaced = str::from_utf8(output)?.matches(char::REPLACEMENT_CHARACTER).count();
            let faults = damaged.len() / SPACING;
            ensure!(replaced >= faults * 9 / 10, "{replaced} replacements for {faults} faults");
            Ok(())
        };
        let scores =
            race(decode::contenders(input.charset, &label, &damaged), room(&damaged), verify)
                .with_context(|| format!("on {}", input.name))?;
        table.push(&input.name, damaged.len(), scores);
    }
    Ok(table)
}

/// In ISO 8859-5, for one, every byte is a character.
fn can_be_damaged(charset: &str) -> bool {
    Iconv::open(charset, "utf-8").is_ok_and(|mut decoder| decoder.exact(&[FAULTY]).is_none())
}

/// Overwrites one byte in each stretch: the same in every run, but in no short pattern.
fn damage(coded: &[u8]) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(2022);
    let mut damaged = coded.to_vec();
    for stretch in damaged.chunks_exact_mut(SPACING) {
        stretch[random.usize(..SPACING)] = FAULTY;
    }
    damaged
}
