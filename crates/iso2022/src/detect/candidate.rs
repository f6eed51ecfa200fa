//! The codes that statistics can tell apart, and reading a character in each.

use std::sync::{LazyLock, OnceLock};

use super::character::{Character, Cost, bits};
use super::detection::label;
use super::language::{self, Language};
use crate::{Convert, Decoder, Label};

const WESTERN: &str = "western en de fr es pt it ca nl da sv fi is ga sq et";
const CENTRAL: &str = "pl cs hu sk hr ro";
const CYRILLIC: &str = "ru uk bg sr be";
const BALTIC: &str = "lt lv et";
const JAPANESE: &str = "ja ja-half-width";

/// For each candidate: how rare it is in bits, its languages, and its labels.
///
/// The first label reads the text. Those after it name nearly the same code, and are the answer
/// where they were declared and read the text as well. One marked `<` is narrower, and the answer
/// whenever it does. One marked `>` is wider, and the answer if it reads more.
const TABLE: &[(i32, &str, &str)] = &[
    (0, "", "UTF-8"),
    (3, JAPANESE, "Shift_JIS Shift_JIS-2004"),
    (3, JAPANESE, "EUC-JP CP51932 eucJP-ms EUC-JIS-2004"),
    (4, "ko", "windows-949 <EUC-KR"),
    (4, "zh_CN zh_TW", "GBK >gb18030 EUC-CN"),
    (4, "zh_TW", "Big5"),
    (10, "zh_TW", "EUC-TW"),
    (12, "ko", "Johab"),
    (1, WESTERN, "windows-1252 ISO-8859-1"),
    (6, "western en fr fi et", "ISO-8859-15"),
    (7, "western en de fr es sv", "IBM437"),
    (8, "western de fr es pt it da sv", "IBM850"),
    (12, "western en de fr", "macintosh"),
    (4, CENTRAL, "windows-1250"),
    (4, CENTRAL, "ISO-8859-2"),
    (11, CENTRAL, "IBM852"),
    (8, "ro", "ISO-8859-16"),
    (5, "tr", "windows-1254 ISO-8859-9"),
    (6, BALTIC, "windows-1257"),
    (9, BALTIC, "ISO-8859-13"),
    (11, BALTIC, "ISO-8859-4"),
    (10, "eo", "ISO-8859-3"),
    (8, "vi", "windows-1258"),
    (4, CYRILLIC, "windows-1251"),
    (5, "ru bg", "KOI8-R"),
    (7, "uk", "KOI8-U"),
    (8, "ru bg", "IBM866"),
    (8, CYRILLIC, "ISO-8859-5"),
    (13, "ru uk bg", "x-mac-cyrillic"),
    (6, "el", "windows-1253"),
    (6, "el", "ISO-8859-7"),
    (6, "he", "windows-1255"),
    (9, "he he-visual", "ISO-8859-8"),
    (6, "ar", "windows-1256"),
    (10, "ar", "ISO-8859-6"),
    (6, "th", "windows-874 ISO-8859-11"),
];

pub static ALL: LazyLock<Vec<Candidate>> =
    LazyLock::new(|| TABLE.iter().map(Candidate::new).collect());

#[derive(Debug)]
pub struct Candidate {
    pub name: &'static str,
    pub label: Label,
    /// The other labels, each with its mark.
    variants: Vec<(Label, Option<char>)>,
    pub prior: Cost,
    wide_language: Option<&'static str>,
    language_names: &'static str,
    languages: OnceLock<Vec<&'static Language>>,
    /// What each byte above 0x7F starts. A decoder is asked once, when the byte is first met.
    bytes: [OnceLock<Start>; 128],
}

#[derive(Debug)]
enum Start {
    Whole(Character),
    /// With what each second byte makes of it.
    First(Box<[OnceLock<Character>; 256]>),
}

impl Candidate {
    fn new(&(rarity, language_names, names): &(i32, &'static str, &'static str)) -> Self {
        let (name, others) = names.split_once(' ').unwrap_or((names, ""));
        let variant = |name: &str| {
            let mark = name.chars().next().filter(|mark| "<>".contains(*mark));
            (label(name.trim_start_matches(['<', '>'])), mark)
        };
        Self {
            name,
            label: label(name),
            variants: others.split_ascii_whitespace().map(variant).collect(),
            prior: bits(rarity),
            wide_language: language_names
                .split(' ')
                .next()
                .filter(|name| matches!(*name, "ja" | "ko" | "zh_CN" | "zh_TW")),
            language_names,
            languages: OnceLock::new(),
            bytes: [const { OnceLock::new() }; 128],
        }
    }

    pub fn utf8() -> &'static Self {
        &ALL[0]
    }

    /// The candidate that has `label`.
    pub fn of(label: &Label) -> Option<&'static Self> {
        let has =
            |it: &&Self| it.label == *label || it.variants.iter().any(|(own, _)| own == label);
        ALL.iter().find(has)
    }

    pub fn is_utf8(&self) -> bool {
        self.language_names.is_empty()
    }

    /// The language that it is made for, if its characters are of two bytes.
    pub fn wide_language(&self) -> Option<&'static str> {
        self.wide_language
    }

    pub fn is_single_byte(&self) -> bool {
        !self.is_utf8() && self.wide_language().is_none()
    }

    /// The likeliest first.
    pub fn languages(&self) -> &[&'static Language] {
        self.languages.get_or_init(|| match self.is_utf8() {
            true => language::ALL.iter().collect(),
            false => self.language_names.split(' ').map(Language::named).collect(),
        })
    }

    /// All its labels, starting with any that is narrower.
    pub fn labels(&self) -> impl Iterator<Item = &Label> {
        let variants = |is_narrower| {
            self.variants
                .iter()
                .filter(move |it| (it.1 == Some('<')) == is_narrower)
                .map(|it| &it.0)
        };
        variants(true).chain([&self.label]).chain(variants(false))
    }

    /// Which of its labels to give for `bytes`.
    pub fn label_for(&self, bytes: &[u8], declared: Option<&Label>) -> Label {
        let marked =
            |mark| self.variants.iter().filter(move |it| it.1 == Some(mark)).map(|it| &it.0);
        // Windows has letters where ISO 8859 has controls.
        let has_c1 =
            || self.is_single_byte() && bytes.iter().any(|byte| matches!(byte, 0x80..0xA0));
        let declared =
            declared.filter(|label| self.variants.iter().any(|it| it.0 == **label) && !has_c1());
        let labels =
            declared.into_iter().chain(marked('<')).chain([&self.label]).chain(marked('>'));
        if labels.clone().count() == 1 {
            return self.label.clone();
        }
        let mut best = (&self.label, usize::MAX);
        for label in labels {
            match faults(label, bytes, false) {
                0 => return label.clone(),
                faults if faults < best.1 => best = (label, faults),
                _ => {}
            }
        }
        best.0.clone()
    }

    /// The character that starts `bytes`, or `None` if they end inside it.
    #[inline]
    pub fn character(&self, bytes: &[u8]) -> Option<Character> {
        let &first = bytes.first()?;
        if first.is_ascii() {
            return Some(Character::ascii(first));
        } else if self.is_utf8() {
            return utf8_character(bytes);
        }
        let start =
            self.bytes[usize::from(first & 0x7F)].get_or_init(|| match self.decode(&[first]) {
                None if self.is_single_byte() => Start::Whole(Character::FAULT),
                None => Start::First(Box::new([const { OnceLock::new() }; 256])),
                Some(character) => Start::Whole(character),
            });
        let pairs = match start {
            Start::Whole(character) => return Some(*character),
            Start::First(pairs) => pairs,
        };
        let &second = bytes.get(1)?;
        let pair = *pairs[usize::from(second)]
            .get_or_init(|| self.decode(&bytes[..2]).unwrap_or(Character::FAULT));
        // Only the single shifts of EUC, and the digits of gb18030, make a character longer.
        let may_go_on = matches!((first, second), (0x8E | 0x8F, 0xA1..) | (_, b'0'..=b'9'));
        if pair != Character::FAULT || !may_go_on {
            return Some(pair);
        }
        (3..=4).find_map(|length| self.decode(bytes.get(..length)?)).or(Some(pair))
    }

    /// The character that `bytes` are the whole of.
    #[cold]
    fn decode(&self, bytes: &[u8]) -> Option<Character> {
        let (mut text, mut is_faulty) = (Vec::new(), false);
        Decoder::new(&self.label).append(bytes, true, &mut text, &mut |_| is_faulty = true);
        let first = str::from_utf8(&text).ok()?.chars().next().filter(|_| !is_faulty)?;
        Some(Character::new(first, bytes.len()))
    }
}

impl PartialEq for Candidate {
    /// Each candidate exists once, so its address identifies it.
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

fn utf8_character(bytes: &[u8]) -> Option<Character> {
    let bytes = &bytes[..bytes.len().min(4)];
    match bytes.utf8_chunks().next()?.valid().chars().next() {
        Some(c) => Some(Character::new(c, c.len_utf8())),
        None => str::from_utf8(bytes).err()?.error_len().map(|_| Character::FAULT),
    }
}

/// How many faults `bytes` have in the code `label`. With `last`, the stream ends with them.
pub fn faults(label: &Label, bytes: &[u8], last: bool) -> usize {
    let mut faults = 0;
    Decoder::new(label).append(bytes, last, &mut Vec::new(), &mut |_| faults += 1);
    faults
}
