//! Every pair of labels that glibc also converts, and that have a language in common.

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};
use iso2022::{Convert, Decoder, Encoder, Fault, Label, Transcoder};

use super::ensure_same;
use crate::bench::race::{Role, Score, brief_race};
use crate::bench::table::{Table, Unit};
use crate::bench::walk::{self, Entry, Sample, Walk};
use crate::bench::{ours, peers};
use crate::iconv::Iconv;

/// There are thousands of pairs, so each gets only so many characters.
const CHARACTERS: usize = 120_000;

/// These go with every language. The other sections have UTF-8.
const UNICODE: [&str; 2] = ["UTF-16LE", "UTF-32BE"];

pub fn run(walk: &Walk, is_wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Table>> {
    let caption = "From one label to another, in MB/s of input, and as a multiple of glibc.";
    let mut table = Table::new(caption, Unit::MegabytesPerSecond);
    let row = |from: &Entry, to: &Entry| format!("{} to {}", from.name, to.name);
    let entries = Walk::entries()?;
    let mut known = Vec::new();
    for entry in
        entries.iter().filter(|entry| Encoder::new(&entry.label).is_ok() && entry.name != "UTF-8")
    {
        if entries
            .iter()
            .any(|other| is_wanted(&row(entry, other)) || is_wanted(&row(other, entry)))
        {
            let sample = walk.sample(entry)?;
            known.extend(entry.glibc_name(&sample).map(|name| (entry, name, sample)));
        }
    }

    let is_unicode = |entry: &Entry| UNICODE.contains(&entry.name.as_str());
    for (from, from_name, from_sample) in &known {
        for (to, to_name, to_sample) in known.iter().filter(|(to, ..)| to.name != from.name) {
            let Sample { language, text, .. } = match () {
                () if !is_wanted(&row(from, to)) => continue,
                () if is_unicode(from) => to_sample,
                () if is_unicode(to) || from_sample.shares_language(to_sample) => from_sample,
                () => continue,
            };
            let name = format!("{} ({language})", row(from, to));
            let (bytes, scores) = measure([&from.label, &to.label], [from_name, to_name], text)
                .with_context(|| format!("on {name}"))?;
            table.push(&name, bytes, scores);
        }
    }
    Ok(vec![table.worst_first(ours::NAME, walk::OF_GLIBC).abridged(10)])
}

/// Races on the start of `text`, and returns its length in the first code. glibc knows the labels
/// by `names`.
fn measure([from, to]: [&Label; 2], names: [&str; 2], text: &str) -> Result<(usize, Vec<Score>)> {
    let coded = input([from, to], names, text)?;
    let mut expected = Vec::new();
    Transcoder::new(Decoder::new(from).kernel(None), Encoder::new(to)?.kernel(None)).append(
        &coded,
        true,
        &mut expected,
        &mut drop,
    );
    let new = || Ok(Transcoder::new(Decoder::new(from), Encoder::new(to)?));
    let mut contenders = vec![ours::converter(&coded, new)];
    contenders.extend(peers::glibc(names[0], names[1], &coded));
    let scores = brief_race(contenders, 2 * expected.len() + 4096, |contender, output| {
        if contender.role == Role::Ours { ensure_same(output, &expected) } else { Ok(()) }
    })?;
    Ok((coded.len(), scores))
}

/// The start of `text` in the first code, less the characters that we or glibc cannot convert.
fn input([from, to]: [&Label; 2], names: [&str; 2], text: &str) -> Result<Vec<u8>> {
    let mut text: String = text.chars().take(CHARACTERS).collect();
    let encode = |label, text: &str| {
        let (mut coded, mut lacking) = (Vec::new(), HashSet::new());
        let mut note = |fault: Fault| lacking.extend(fault.character());
        Encoder::new(label)?.append(text.as_bytes(), true, &mut coded, &mut note);
        anyhow::Ok((coded, lacking))
    };
    let glibc_converts = |text: &str| {
        let coded = encode(from, text)?.0;
        anyhow::Ok(Iconv::open(names[0], names[1])?.exact(&coded).is_some())
    };
    let lacking = &encode(from, &text)?.1 | &encode(to, &text)?.1;
    text.retain(|c| !lacking.contains(&c));
    if !glibc_converts(&text)? {
        // Its tables differ from ours in a few characters.
        for c in text.chars().collect::<HashSet<_>>() {
            if !glibc_converts(c.encode_utf8(&mut [0; 4]))? {
                text.retain(|other| other != c);
            }
        }
        ensure!(glibc_converts(&text)?, "glibc refuses the text");
    }
    Ok(encode(from, &text)?.0)
}
