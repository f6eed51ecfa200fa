//! Choosing a text for a label: a real document if the label can code one, and else its own
//! characters in the shape of one.

use anyhow::Result;
use iso2022::registry::Glyph;
use iso2022::{Label, Set};

use super::{decode, round_trip};
use crate::bench::inputs::documents::{guide, manuals};
use crate::packages::Packages;

/// The most bytes of UTF-8 in a text.
const LENGTH: usize = 300_000;

/// A language suits a label that has this share of the letters in a sample of it.
const LEAST_COVERAGE: f64 = 0.97;

const EAST_ASIAN: [&str; 4] = ["zh_CN", "ja", "ko", "zh_TW"];

const MIXED: &str = "six scripts";
pub const SYNTHETIC: &str = "synthetic";

struct Document {
    language: &'static str,
    text: String,
    /// Some of its letters outside ASCII.
    sample: String,
}

pub struct Texts {
    /// Those that need the most characters come first.
    documents: Vec<Document>,
    english: String,
}

impl Texts {
    pub fn load() -> Result<Self> {
        let packages = Packages::new()?;
        let cut = |mut text: String| {
            text.truncate((0..=LENGTH).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0));
            text
        };
        let mut texts = vec![("zh_TW", manuals(&packages, &["manpages-zh"], "zh_TW")?)];
        for language in ["zh_CN", "ja", "ko", "ru", "el", "vi", "cs", "fr", "de", "sv", "da", "es"]
        {
            texts.push((language, guide(&packages, language)?));
        }
        let mixed =
            texts.iter().filter(|text| ["zh_CN", "ja", "ko", "ru", "el", "de"].contains(&text.0));
        let mut lines: Vec<_> = mixed.map(|(_, text)| text.split_inclusive('\n').cycle()).collect();
        let mixed = (0..LENGTH / 40).filter_map(|turn| lines[turn % 6].next()).collect();
        // Most other codes of East Asia have the common traditional characters too.
        texts[..4].rotate_left(1);
        texts.insert(0, (MIXED, mixed));

        let documents = texts.into_iter().map(|(language, text)| {
            let text = cut(text);
            let letters = || text.chars().filter(|c| c.is_alphabetic() && !c.is_ascii());
            let sample = letters().step_by(letters().count() / 400 + 1).collect();
            Document { language, text, sample }
        });
        Ok(Self { documents: documents.collect(), english: cut(guide(&packages, "en")?) })
    }

    /// The language and the text. A few of its characters may be ones that `label` lacks.
    pub fn choose(&self, label: &Label) -> Result<(&'static str, String)> {
        let coverage = |sample: &str| {
            let kept = round_trip(label, sample)?.1.chars().count();
            anyhow::Ok(kept as f64 / sample.chars().count() as f64)
        };
        let has_latin = coverage("The quick brown fox jumps over the lazy dog")? >= LEAST_COVERAGE;
        let mut best: Option<(&Document, f64)> = None;
        for document in self.documents.iter().filter(|_| has_latin) {
            // The codes of East Asia have most of each other's letters, and all of their own.
            let rivals = |first: &Document| {
                [first, document].iter().all(|it| EAST_ASIAN.contains(&it.language))
            };
            if best.is_some_and(|(first, _)| !rivals(first)) {
                break;
            }
            let share = coverage(&document.sample)?;
            if share >= LEAST_COVERAGE && best.is_none_or(|(_, best)| share > best) {
                best = Some((document, share));
            }
        }
        if let Some((document, _)) = best {
            return Ok((document.language, document.text.clone()));
        }
        let own = own_characters(label);
        if has_latin && own.len() < 16 {
            return Ok(("en", self.english.clone()));
        }
        // As in real text, a few characters are much more frequent than the rest.
        let mut random = fastrand::Rng::with_seed(2022);
        let mut pick = || own.get((own.len() as f64).powf(random.f64()) as usize - 1).copied();
        let shape = self.english.chars().take(LENGTH / 3);
        let text = shape
            .filter_map(|c| if c.is_alphabetic() && !own.is_empty() { pick() } else { Some(c) });
        Ok((SYNTHETIC, text.collect()))
    }

    pub fn get(&self, language: &str) -> &str {
        let document = self.documents.iter().find(|document| document.language == language);
        document.map_or(&self.english, |document| &document.text)
    }
}

/// The graphic characters outside ASCII of the set that `label` is, or else of its single bytes.
fn own_characters(label: &Label) -> Vec<char> {
    let mut own: Vec<char> = match Set::by_name(&label.to_string()) {
        Some(set) => {
            let glyphs = set.characters().map(|(_, glyph)| glyph);
            glyphs
                .filter(|glyph| !matches!(glyph, Glyph::Prefix(_)))
                .flat_map(Glyph::chars)
                .collect()
        }
        None => (0x21..=0xFF).filter_map(|byte| decode(label, &[byte])?.chars().next()).collect(),
    };
    own.retain(|c| !c.is_ascii() && !c.is_control());
    own
}
