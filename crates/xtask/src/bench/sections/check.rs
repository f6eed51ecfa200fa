//! Checking conformance. No peer does that, so the measure is our own decoder.

use anyhow::{Context, Result, bail};
use iso2022::{Checker, Kernel};

use super::{ensure_same, room};
use crate::bench::inputs::Input;
use crate::bench::ours;
use crate::bench::race::{Contender, Role, race};
use crate::bench::table::{Table, Unit};

pub fn run(inputs: &[&Input]) -> Result<Table> {
    let caption = "Checking, in MB/s of input, and as a multiple of our own decoding.";
    let mut table = Table::new(caption, Unit::MegabytesPerSecond);
    for input in inputs {
        let label = input.label()?;
        let decode = Contender::new("decode", Role::Peer, |output| {
            ours::decode(&label, Kernel::best(), &input.coded, output)
        });
        let check = Contender::new("check", Role::Ours, |_| {
            let mut first = None;
            Checker::new(&label).check(&input.coded, true, |finding| {
                first.get_or_insert(finding);
            });
            match first {
                Some(finding) => bail!("the input conforms, but there is a finding: {finding:?}"),
                None => Ok(0),
            }
        });
        let verify = |contender: &Contender, output: &[u8]| match contender.role {
            Role::Peer => ensure_same(output, input.text.as_bytes()),
            _ => Ok(()),
        };
        let scores = race(vec![decode, check], room(&input.coded), verify)
            .with_context(|| format!("on {}", input.name))?;
        table.push(&input.name, input.coded.len(), scores);
    }
    Ok(table)
}
