//! Every label that can be transformed, to the 7-bit form and to the 8-bit form.

use anyhow::{Context, Result};
use iso2022::{Convert, Form, Transformer};

use super::ensure_same;
use crate::bench::ours;
use crate::bench::race::{Contender, brief_race};
use crate::bench::table::{Table, Unit};
use crate::bench::walk::{self, Walk};

pub fn run(walk: &Walk, is_wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Table>> {
    let caption = "Transforming, in MB/s of input, and as a share of our ISO-2022-JP decoding.";
    let mut table = Table::new(caption, Unit::MegabytesPerSecond);
    for entry in Walk::entries()?.iter().filter(|entry| is_wanted(&entry.name)) {
        if Transformer::new(&entry.label, Form::SevenBit).is_err() {
            continue;
        }
        let sample = walk.sample(entry)?;
        for (form, bits) in [(Form::SevenBit, 7), (Form::EightBit, 8)] {
            let name = format!("{} to {bits} bits ({})", entry.name, sample.language);
            let new = || Ok(Transformer::new(&entry.label, form)?);
            // Fed a byte at a time, it can take no run.
            let (mut transformer, mut expected, mut faults) = (new()?, Vec::new(), 0);
            for (index, byte) in sample.coded.iter().enumerate() {
                let last = index + 1 == sample.coded.len();
                transformer.append(&[*byte], last, &mut expected, &mut |_| faults += 1);
            }
            if faults > 0 {
                eprintln!("{name} is left out: {faults} of its characters have no such form");
                continue;
            }
            let contenders = vec![ours::converter(&sample.coded, new)];
            let verify = |_: &Contender, output: &[u8]| ensure_same(output, &expected);
            let mut scores = brief_race(contenders, expected.len() + 4096, verify)
                .with_context(|| format!("on {name}"))?;
            scores.push(walk.reference(sample.coded.len())?);
            table.push(&name, sample.coded.len(), scores);
        }
    }
    Ok(vec![table.worst_first(ours::NAME, walk::OF_REFERENCE).abridged(10)])
}
