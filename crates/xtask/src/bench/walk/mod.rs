//! A sample for every label, so that a new one cannot be slow unseen.
//!
//! The right result for each is that of the plain interpreter and the plain encoder, with no kernel.

mod texts;

use std::cell::OnceCell;

use anyhow::{Context, Result};
use iso2022::{Convert, Decoder, Encoder, Label, OnError};

use super::race::{Contender, Role, Score, race};
use super::{ours, peers};
use crate::iconv::Iconv;
use texts::Texts;

/// The least speed that a label should have, as a multiple of glibc's.
pub const OF_GLIBC: f64 = 2.0;
/// The same for one that glibc lacks, as a share of the [reference](Walk::reference).
pub const OF_REFERENCE: f64 = 0.1;

/// What stands for `VALUE` in the labels of DICOM.
const DICOM_VALUE: &str = r"ISO 2022 IR 100\ISO 2022 IR 87\ISO 2022 IR 144";

/// A label, before the cost of a sample has been spent on it.
pub struct Entry {
    pub name: String,
    pub label: Label,
    /// What glibc may call it.
    names: Vec<String>,
}

pub struct Sample {
    pub language: &'static str,
    pub coded: Vec<u8>,
    pub text: String,
}

pub struct Walk {
    texts: OnceCell<Texts>,
    /// The seconds for a byte of ISO-2022-JP.
    reference: OnceCell<f64>,
}

impl Walk {
    pub fn new() -> Self {
        Self { texts: OnceCell::new(), reference: OnceCell::new() }
    }

    pub fn entries() -> Result<Vec<Entry>> {
        let entries = Label::all().map(|description| {
            let label = description.name.replace("VALUE", DICOM_VALUE).parse()?;
            let aliases = description.aliases.into_iter().map(str::to_owned);
            let names = std::iter::once(description.name.clone()).chain(aliases).collect();
            Ok(Entry { name: description.name, label, names })
        });
        entries.collect()
    }

    pub fn sample(&self, entry: &Entry) -> Result<Sample> {
        let texts = self.texts()?;
        if Encoder::new(&entry.label).is_ok() {
            let (language, text) = texts.choose(&entry.label)?;
            let (coded, text) = round_trip(&entry.label, &text)?;
            return Ok(Sample { language, coded, text });
        }
        // A code that cannot be written gets the first of these that it reads without a fault.
        let (japanese, _) = round_trip(&"iso-2022-jp".parse()?, texts.get("ja"))?;
        let in_roman = regex::bytes::Regex::new(r"\x1b\(B")?.replace_all(&japanese, b"\x1b(J");
        let candidates = [
            ("ja", [&b"\x1b(J"[..], &in_roman].concat()),
            (
                "en",
                texts
                    .get("en")
                    .bytes()
                    .filter(|byte| byte.is_ascii_alphanumeric() || b" .,\n".contains(byte))
                    .collect(),
            ),
        ];
        let sample = candidates.into_iter().find_map(|(language, coded)| {
            Some(Sample { language, text: decode(&entry.label, &coded)?, coded })
        });
        sample.with_context(|| format!("there is no input for {}", entry.name))
    }

    /// What `bytes` of ISO-2022-JP take us to decode: the measure of a label that has no peer.
    pub fn reference(&self, bytes: usize) -> Result<Score> {
        if self.reference.get().is_none() {
            let label = "iso-2022-jp".parse()?;
            let (coded, text) = round_trip(&label, self.texts()?.get("ja"))?;
            let contenders = vec![ours::converter(&coded, || Ok(Decoder::new(&label)))];
            let verify = |_: &Contender, output: &[u8]| {
                (output == text.as_bytes()).then_some(()).context("the text differs")
            };
            let scores = race(contenders, 2 * text.len(), verify)?;
            self.reference.get_or_init(|| scores[0].seconds / coded.len() as f64);
        }
        let seconds = self.reference.get().context("it has been measured")? * bytes as f64;
        Ok(Score { name: "ISO-2022-JP decoding", role: Role::Peer, seconds })
    }

    fn texts(&self) -> Result<&Texts> {
        if let Some(texts) = self.texts.get() {
            return Ok(texts);
        }
        let texts = Texts::load()?;
        Ok(self.texts.get_or_init(|| texts))
    }
}

impl Sample {
    pub fn shares_language(&self, other: &Self) -> bool {
        self.language == other.language && self.language != texts::SYNTHETIC
    }
}

impl Entry {
    /// The name under which glibc converts `sample` both ways. Its tables may differ from ours in a
    /// few characters, so it is only their number that must match.
    pub fn glibc_name(&self, sample: &Sample) -> Option<&str> {
        let converts = |name: &&String| {
            let convert = |from, to, input| Iconv::open(from, to).ok()?.exact(input);
            let text =
                convert(name, "utf-8", &sample.coded).and_then(|text| String::from_utf8(text).ok());
            text.is_some_and(|text| text.chars().count() == sample.text.chars().count())
                && convert("utf-8", name, sample.text.as_bytes()).is_some()
        };
        self.names.iter().find(converts).map(String::as_str)
    }

    /// Its name, if encoding_rs has the same charset under it and reads `sample` without a fault.
    pub fn encoding_rs_name(&self, sample: &Sample) -> Option<&str> {
        let encoding = peers::encoding(&self.name)?;
        let text = encoding.decode_without_bom_handling_and_without_replacement(&sample.coded)?;
        (text.chars().count() == sample.text.chars().count()).then_some(&self.name)
    }
}

/// The text, by the plain interpreter, if there is no fault.
pub fn decode(label: &Label, coded: &[u8]) -> Option<String> {
    let (mut text, mut is_faulty) = (Vec::new(), false);
    Decoder::new(label).kernel(None).append(coded, true, &mut text, &mut |_| is_faulty = true);
    String::from_utf8(text).ok().filter(|_| !is_faulty)
}

/// Codes what `label` has of `text`, by the plain encoder. Returns that, and its decoding.
pub fn round_trip(label: &Label, text: &str) -> Result<(Vec<u8>, String)> {
    let mut coded = Vec::new();
    let mut encoder = Encoder::new(label)?.kernel(None).on_error(OnError::Skip);
    encoder.append(text.as_bytes(), true, &mut coded, &mut drop);
    let text =
        decode(label, &coded).with_context(|| format!("{label} cannot read what it wrote"))?;
    Ok((coded, text))
}
