//! Every label, to and from UTF-8.

use anyhow::{Context, Result};
use iso2022::{Decoder, Encoder};

use super::ensure_same;
use crate::bench::race::{Contender, Role, Score, brief_race};
use crate::bench::table::{Table, Unit};
use crate::bench::walk::{self, Entry, Sample, Walk};
use crate::bench::{ours, peers};

pub fn decoding(walk: &Walk, is_wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Table>> {
    let captions = [
        "Decoding the labels that glibc has, in MB/s of input, and as a multiple of glibc.",
        "Decoding the other labels, in MB/s of input, and as a share of our ISO-2022-JP decoding.",
    ];
    tables(walk, &|entry| is_wanted(&entry.name), captions, |entry, sample| {
        let coded = &sample.coded;
        let mut contenders = vec![ours::converter(coded, || Ok(Decoder::new(&entry.label)))];
        contenders
            .extend(entry.glibc_name(sample).and_then(|name| peers::glibc(name, "utf-8", coded)));
        let encoding_rs =
            entry.encoding_rs_name(sample).and_then(|name| peers::encoding_rs_decoder(name, coded));
        contenders.extend(encoding_rs.map(for_scale));
        Ok((coded.len(), scores(contenders, sample.text.as_bytes())?))
    })
}

pub fn encoding(walk: &Walk, is_wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Table>> {
    let captions = [
        "Encoding to the labels that glibc has, in MB/s of input, and as a multiple of glibc.",
        "Encoding to the other labels, in MB/s of input, and as a share of our ISO-2022-JP decoding.",
    ];
    let is_wanted = |entry: &Entry| is_wanted(&entry.name) && Encoder::new(&entry.label).is_ok();
    tables(walk, &is_wanted, captions, |entry, sample| {
        let text = &sample.text;
        let mut contenders =
            vec![ours::converter(text.as_bytes(), || Ok(Encoder::new(&entry.label)?))];
        contenders.extend(
            entry.glibc_name(sample).and_then(|name| peers::glibc("utf-8", name, text.as_bytes())),
        );
        // encoding_rs writes UTF-8 when it is asked for UTF-16.
        let encoding_rs = entry.encoding_rs_name(sample).filter(|name| !name.starts_with("UTF-16"));
        contenders.extend(
            encoding_rs.and_then(|name| peers::encoding_rs_encoder(name, text)).map(for_scale),
        );
        Ok((text.len(), scores(contenders, &walk::round_trip(&entry.label, text)?.0)?))
    })
}

/// One table of the labels that have a peer, and one of those that have none.
fn tables(
    walk: &Walk,
    is_wanted: &dyn Fn(&Entry) -> bool,
    captions: [&'static str; 2],
    measure: impl Fn(&Entry, &Sample) -> Result<(usize, Vec<Score>)>,
) -> Result<Vec<Table>> {
    let mut tables = captions.map(|caption| Table::new(caption, Unit::MegabytesPerSecond));
    for entry in Walk::entries()?.iter().filter(|entry| is_wanted(entry)) {
        let context = || format!("on {}", entry.name);
        let sample = walk.sample(entry).with_context(context)?;
        let (bytes, mut scores) = measure(entry, &sample).with_context(context)?;
        let is_alone = scores.iter().all(|score| score.role != Role::Peer);
        if is_alone {
            scores.push(walk.reference(bytes)?);
        }
        tables[usize::from(is_alone)].push(
            &format!("{} ({})", entry.name, sample.language),
            bytes,
            scores,
        );
    }
    let tables = tables.into_iter().zip([walk::OF_GLIBC, walk::OF_REFERENCE]);
    Ok(tables.map(|(table, target)| table.worst_first(ours::NAME, target)).collect())
}

/// The peers were tried on the sample when they were chosen.
fn scores(contenders: Vec<Contender>, expected: &[u8]) -> Result<Vec<Score>> {
    brief_race(contenders, 3 * expected.len() + 4096, |contender, output| match contender.role {
        Role::Ours => ensure_same(output, expected),
        _ => Ok(()),
    })
}

fn for_scale(mut contender: Contender) -> Contender {
    contender.role = Role::Scale;
    contender
}
