//! Finding a way to write a character, or a character and its marks, that a code does not have as
//! the text has it.

use std::iter::once;

use iso2022_interpreter::repertoire::{compose, has_repertoire, is_diacritic};
use iso2022_interpreter::{Cause, Coding, character_reference, composing_letters, utf8_character};
use iso2022_parser::Element::G0;
use iso2022_registry::Glyph;
use iso2022_registry::sets::IR_6;
use smallvec::{SmallVec, smallvec};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::coded_form::CodedForm;
use super::next::{Next, Outcome};
use super::{Inner, likeness};
use crate::charset;
use crate::marks::mark_of;

/// The most code points that are taken as one character.
pub(super) const MAX_CLUSTER: usize = 8;

type Chars = SmallVec<[char; MAX_CLUSTER]>;
type Spelling = SmallVec<[CodedForm; 2]>;

/// Pairs that the national standards and the vendors map the same position of a two-byte set to.
const SPELLINGS: [[char; 2]; 14] = [
    ['\u{301C}', '\u{FF5E}'], // wave dash
    ['\u{2212}', '\u{FF0D}'], // minus
    ['\u{2014}', '\u{2015}'], // dash
    ['\u{2016}', '\u{2225}'], // double vertical line
    ['\u{00A2}', '\u{FFE0}'], // cent
    ['\u{00A3}', '\u{FFE1}'], // pound
    ['\u{00AC}', '\u{FFE2}'], // not
    ['\u{203E}', '\u{FFE3}'], // overline
    ['\u{00A6}', '\u{FFE4}'], // broken bar
    ['\u{00A5}', '\u{FFE5}'], // yen
    ['\u{20A9}', '\u{FFE6}'], // won
    ['\u{00B7}', '\u{30FB}'], // middle dot
    ['\u{2985}', '\u{FF5F}'], // white parentheses
    ['\u{2986}', '\u{FF60}'],
];

/// Pairs that share a position in the sets that have non-spacing marks: eth and D with stroke, ohm
/// and omega, and the two mappings of MARC-8's alif.
const SHARED_LETTERS: [[char; 2]; 3] =
    [['\u{2BC}', '\u{2BE}'], ['\u{D0}', '\u{110}'], ['\u{2126}', '\u{3A9}']];

/// The marks that span two letters, each with its left and right half.
const DOUBLE_DIACRITICS: [(char, [char; 2]); 2] =
    [('\u{361}', ['\u{FE20}', '\u{FE21}']), ('\u{360}', ['\u{FE22}', '\u{FE23}'])];

/// Whether `c` may be one character together with what comes before it.
#[inline]
pub(super) fn joins(c: char) -> bool {
    match c {
        // KPS 9566 has it only after a full stop.
        '»' => true,
        ..'\u{2E5}' | '\u{4E00}'..='\u{9FFF}' => false,
        // Tone letters of JIS X 0213, Hangul vowels and finals, half-width voiced marks.
        '\u{2E5}' | '\u{2E9}' | '\u{1161}'..='\u{11C2}' | '\u{FF9E}' | '\u{FF9F}' => true,
        _ => is_combining_mark(c),
    }
}

impl Inner {
    /// Encodes `c`, which starts `input`, with as many of the marks after it as go with it.
    pub(super) fn graphic(&mut self, c: char, input: &[u8], next: Next) -> Outcome {
        if let Some(length) = self.control_character(c) {
            return Some(Ok(length));
        }
        if self.writer.setup.profile.character_references
            && character_reference(input, next == Next::End)?.is_some()
            && let Some(spelling) = self.reference(c)
        {
            // The text only looks like a reference, and must not be read back as one.
            spelling.into_iter().for_each(|form| self.writer.put(form));
            return Some(Ok(1));
        }
        let cluster = self.cluster(c, input, next)?;
        if let Some(length) = self.double_diacritic(&cluster, input, next)? {
            return Some(Ok(length));
        } else if self.writer.refused == Some(c) && cluster.len() == 1 {
            return Some(Err(Cause::Unencodable(c)));
        }
        // A likeness of a sign without the stroke through it would say the opposite.
        let is_negated = self.options.transliterate && cluster.get(1) == Some(&'\u{338}');
        for count in (1 + usize::from(is_negated)..=cluster.len()).rev() {
            if let Some(spelling) = self.spell(&cluster[..count]) {
                let length = utf8_length(&cluster[..count]);
                if let Some(&first) = spelling.first() {
                    self.lock_if_shorter(first, &input[length..], next)?;
                }
                spelling.into_iter().for_each(|form| self.writer.put(form));
                return Some(Ok(length));
            }
        }
        // Another version of ISO 4873 may have it.
        self.writer.refused = (self.version.is_none() && !is_negated).then_some(c);
        Some(Err(Cause::Unencodable(c)))
    }

    /// `c`, which starts `input`, and the marks after it. `None` asks for more input.
    fn cluster(&self, c: char, input: &[u8], next: Next) -> Option<Chars> {
        let mut cluster: Chars = smallvec![c];
        let mut end = c.len_utf8();
        // A tone letter joins only another.
        let is_tone = |c| matches!(c, '\u{2E5}' | '\u{2E9}');
        while self.writer.joins_marks() && cluster.len() < MAX_CLUSTER {
            match utf8_character(&input[end..], next == Next::End) {
                None if next == Next::More => return None,
                Some((Some(mark), length)) if joins(mark) && (is_tone(c) || !is_tone(mark)) => {
                    cluster.push(mark);
                    end += length;
                }
                _ => break,
            }
        }
        Some(cluster)
    }

    /// Encodes a mark over two letters as its two halves, each with its letter, if the code has
    /// those, and returns the length of both letters. The outer `None` asks for more input.
    fn double_diacritic(
        &mut self,
        first: &Chars,
        input: &[u8],
        next: Next,
    ) -> Option<Option<usize>> {
        let halves = |mark| DOUBLE_DIACRITICS.iter().find(|entry| entry.0 == mark).map(|it| it.1);
        let Some((index, [left, right])) =
            (1..first.len()).find_map(|index| Some((index, halves(first[index])?)))
        else {
            return Some(None);
        };
        let rest = &input[utf8_length(first)..];
        let mut second = match utf8_character(rest, next == Next::End) {
            None if next == Next::More => return None,
            Some((Some(c), _)) if c.is_alphabetic() => self.cluster(c, rest, next)?,
            _ => return Some(None),
        };
        let (length, mut first) = (utf8_length(first) + utf8_length(&second), first.clone());
        first[index] = left;
        second.push(right);
        let spellings = self.prefixed(&first).zip(self.prefixed(&second));
        Some(spellings.map(|(first, second)| {
            first.into_iter().chain(second).for_each(|form| self.writer.put(form));
            length
        }))
    }

    pub(super) fn spell(&self, cluster: &[char]) -> Option<Spelling> {
        match *cluster {
            [c] => {
                let c = self.twins.exchange(c);
                self.faithfully(c).or_else(|| self.transliterated(c)).or_else(|| self.reference(c))
            }
            _ => self.with_marks(cluster),
        }
    }

    /// A spelling of `c` that loses nothing but, if that is asked for, its case.
    fn faithfully(&self, c: char) -> Option<Spelling> {
        self.exactly(c)
            .or_else(|| self.other_spelling(c))
            .or_else(|| self.shared_letter(c))
            .or_else(|| self.widened(&[c]))
            .or_else(|| self.prefixed(&[c]))
            .or_else(|| self.composed_syllable(c))
            .or_else(|| self.overstruck(c))
            .or_else(|| self.capital(c))
    }

    fn with_marks(&self, cluster: &[char]) -> Option<Spelling> {
        // A run of a charset writes each mark that the charset has as it stands, and so must this.
        let has_pair = || cluster.windows(2).any(|chars| self.pair(chars).is_some());
        let as_it_stands = || self.all(cluster.iter().copied()).filter(|_| !has_pair());
        if self.writer.setup.initial.coding != Coding::Iso2022
            && let Some(spelling) = self.pair(cluster).or_else(as_it_stands)
        {
            return Some(spelling);
        }
        let composed: Chars = cluster.iter().copied().nfc().collect();
        match composed[..] {
            [c] => self.faithfully(c),
            _ => self.pair(&composed),
        }
        .or_else(|| self.widened(cluster))
        .or_else(|| self.prefixed(cluster))
        .or_else(|| self.without_accents(&composed))
    }

    /// Whether `c` may change how this code writes the character before it.
    pub(super) fn is_mark(&self, c: char) -> bool {
        self.writer.joins_marks() && joins(c) && (c != '»' || self.pair(&['.', c]).is_some())
    }

    /// One character that Unicode spells with two code points.
    fn pair(&self, chars: &[char]) -> Option<Spelling> {
        let pair @ [first, second] = chars.try_into().ok()?;
        let form = match self.writer.setup.initial.coding {
            Coding::Foreign(charset) => {
                charset.encode_pair(pair, &mut [0; 4]).map(|_| CodedForm::Pair(pair))
            }
            _ => self.writer.search(|set| set.table()?.pair_code(first, second)),
        };
        Some(smallvec![form?])
    }

    fn composed_syllable(&self, c: char) -> Option<Spelling> {
        let setup = &self.writer.setup;
        let composes = setup.profile.composes_hangul && !setup.terminal;
        self.all(composing_letters(c).filter(|_| composes)?.into_iter())
    }

    fn reference(&self, c: char) -> Option<Spelling> {
        let has_references = self.writer.setup.profile.character_references;
        let in_ascii = |byte: u8| CodedForm::Set { element: G0, set: &IR_6, code: byte.into() };
        has_references.then(|| format!("&#x{:04X};", u32::from(c)).bytes().map(in_ascii).collect())
    }

    /// As [`Self::with_prefixes`], but spares the normalization where no set has a mark.
    fn prefixed(&self, cluster: &[char]) -> Option<Spelling> {
        let writer = &self.writer;
        let has_marks = |set: &&crate::Set| set.table().is_some_and(|table| table.has_marks());
        (writer.setup.profile.normalizes || writer.state.sets.iter().flatten().any(has_marks))
            .then(|| self.with_prefixes(cluster))?
    }

    fn exactly(&self, c: char) -> Option<Spelling> {
        self.writer.find(c).map(|form| smallvec![form])
    }

    fn all(&self, chars: impl Iterator<Item = char>) -> Option<Spelling> {
        let spelling: Spelling = chars.map(|c| self.writer.find(c)).collect::<Option<_>>()?;
        (!spelling.is_empty()).then_some(spelling)
    }

    fn other_spelling(&self, c: char) -> Option<Spelling> {
        let is_allowed = self.writer.writing.twins.is_none_or(|twins| twins.contains(&c));
        let pair = SPELLINGS.iter().find(|pair| is_allowed && pair.contains(&c))?;
        let other = pair[usize::from(pair[0] == c)];
        let form = self.writer.find(other)?;
        let is_wide = match (form, self.writer.state.coding) {
            (CodedForm::Set { set, .. }, _) => set.shape().width > 1,
            (_, mut coding) => charset::encode(&mut coding, other, &mut [0; 8])?.len() > 1,
        };
        is_wide.then(|| smallvec![form])
    }

    fn shared_letter(&self, c: char) -> Option<Spelling> {
        let [mapped, _] = *SHARED_LETTERS.iter().find(|pair| pair[1] == c)?;
        let form = self.writer.search(|set| {
            set.code(mapped).filter(|_| {
                set.shape().width == 1 && set.table().is_some_and(|table| table.has_marks())
            })
        })?;
        Some(smallvec![form])
    }

    /// Half-width katakana as full-width, where the code has none.
    fn widened(&self, cluster: &[char]) -> Option<Spelling> {
        if !cluster.iter().all(|c| ('\u{FF61}'..='\u{FF9F}').contains(c))
            || self.exactly(cluster[0]).is_some()
        {
            return None;
        }
        match cluster.iter().copied().nfkc().collect::<Chars>()[..] {
            // A voiced mark by itself is a spacing character.
            ['\u{3099}'] => self.exactly('\u{309B}'),
            ['\u{309A}'] => self.exactly('\u{309C}'),
            [wide] => self.exactly(wide),
            _ => None,
        }
    }

    /// Marks before their base, as in ISO 6937 and MARC-8.
    pub(super) fn with_prefixes(&self, cluster: &[char]) -> Option<Spelling> {
        if self.writer.may_designate_any_set() {
            return None;
        }
        let normalizes = self.writer.setup.profile.normalizes;
        let parts: Chars = match (cluster, mark_of(cluster[0])) {
            ([_], Some(mark)) if !normalizes => smallvec![' ', mark],
            // That would be read back as a spacing accent.
            ([' ', _], _) if !normalizes => return None,
            _ => cluster.iter().copied().nfd().collect(),
        };
        let prefix = |mark| {
            // ISO 6937 lists the letters that a diacritic goes with, and allows no second one.
            let is_listed = !is_diacritic(mark)
                || (compose(mark, parts[0]).is_some()
                    && parts.iter().filter(|&&c| is_diacritic(c)).count() == 1);
            let is_prefix = |set: &crate::Set, code| {
                set.glyph(code) == Some(Glyph::Prefix(mark)) && (is_listed || !has_repertoire(set))
            };
            self.writer.search(|set| set.code(mark).filter(|&code| is_prefix(set, code)))
        };
        // The base may keep one of the marks: ANSEL has ơ but no horn, and its dot below comes first.
        let (&base, marks) = parts.split_first().filter(|(_, marks)| !marks.is_empty())?;
        (0..marks.len()).map(Some).chain([None]).find_map(|kept| {
            let base = kept.map_or(Some(base), |index| {
                unicode_normalization::char::compose(base, marks[index])
            })?;
            let others =
                || (0..marks.len()).filter(|&index| Some(index) != kept).map(|index| marks[index]);
            let is_same = once(base).chain(others()).nfd().eq(parts.iter().copied());
            is_same.then(|| others().map(prefix).chain([self.writer.find(base)]).collect())?
        })
    }

    /// A base and diacritics joined by BS.
    fn overstruck(&self, c: char) -> Option<Spelling> {
        let has_backspace = match self.writer.state.coding {
            Coding::Iso2022 => self.has_control(0x08),
            coding => charset::has(coding, '\x08'),
        };
        if !self.options.compose || !has_backspace {
            return None;
        }
        let strokes = iso2022_iso646::decompose(c, |c| self.writer.find(c).is_some())?;
        strokes
            .map(|c| self.writer.find(c).or((c == '\x08').then_some(CodedForm::Byte(0x08))))
            .collect()
    }

    fn capital(&self, c: char) -> Option<Spelling> {
        let capitals = c.to_uppercase();
        if !self.options.fold_case || capitals.clone().eq([c]) {
            return None;
        }
        let spellings =
            capitals.map(|capital| self.exactly(capital).or_else(|| self.overstruck(capital)));
        spellings.collect::<Option<Vec<_>>>().map(|all| all.into_iter().flatten().collect())
    }

    fn transliterated(&self, c: char) -> Option<Spelling> {
        if !self.options.transliterate {
            return None;
        } else if likeness::is_accent(c) {
            return Some(Spelling::new());
        }
        let likeness = likeness::of(c, &|c| self.faithfully(c).is_some())?;
        let separator = likeness::separator(c).filter(|_| self.writer.after_digit);
        let spellings = separator.into_iter().chain(likeness.chars()).map(|c| self.faithfully(c));
        Some(spellings.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// The likeness of a character in NFC, less the accents that are still apart from it.
    fn without_accents(&self, composed: &[char]) -> Option<Spelling> {
        let (&base, marks) = composed.split_first().filter(|_| self.options.transliterate)?;
        let is_dropped = |&mark: &char| likeness::is_accent(mark) && self.exactly(mark).is_none();
        marks
            .iter()
            .all(is_dropped)
            .then(|| self.faithfully(base).or_else(|| self.transliterated(base)))?
    }
}

fn utf8_length(chars: &[char]) -> usize {
    chars.iter().map(|c| c.len_utf8()).sum()
}
