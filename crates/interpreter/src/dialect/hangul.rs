//! Composed syllables (KS X 1001:1998 annex 3).
//!
//! The set has 2,350 of the 11,172 syllables. Any other is coded as the filler and three letters,
//! with the filler again in place of a missing final.

use iso2022_registry::Glyph;
use iso2022_registry::sets::KS_X_1001_2002;

use super::Intercepted;
use crate::step::{peek, starts_with};
use crate::{Area, Character, Event, Interpreter, Step};

const FILLER: char = '\u{3164}';

/// The letters of each place in a syllable, in the order in which Unicode numbers the syllables.
const LETTERS: [&str; 3] = [
    "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ",
    "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ",
    "\u{3164}ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ",
];

/// The four characters of KS X 1001 that compose `syllable`, if it is a Hangul syllable.
#[must_use]
pub fn composing_letters(syllable: char) -> Option<[char; 4]> {
    let index = (syllable as usize).checked_sub('가' as usize)?;
    let letter = |place: usize, index| LETTERS[place].chars().nth(index);
    Some([
        FILLER,
        letter(0, index / (21 * 28))?,
        letter(1, index / 28 % 21)?,
        letter(2, index % 28)?,
    ])
}

impl Interpreter {
    /// Whether `first` is the first byte of the filler, in a code that composes syllables.
    pub(crate) const fn may_compose_syllable(&self, first: u8) -> bool {
        self.setup.profile.composes_hangul && first == 0xA4
    }

    pub(super) fn composed_syllable(&self, input: &[u8], last: bool) -> Intercepted<'static> {
        let Some(gr) = self.state.gr else { return Ok(None) };
        let set = self.state.set(gr);
        if set != Some(&KS_X_1001_2002) || !starts_with(input, b"\xA4\xD4", last)? {
            return Ok(None);
        }
        let mut index = 0;
        for (letters, at) in LETTERS.into_iter().zip([2, 4, 6]) {
            if peek(input, at, last)? != Some(0xA4) {
                return Ok(None);
            }
            let cell = peek(input, at + 1, last)?.filter(|byte| !byte.is_ascii());
            let glyph = cell.and_then(|cell| KS_X_1001_2002.glyph(0x2400 | u32::from(cell & 0x7F)));
            match letters.chars().position(|letter| glyph == Some(Glyph::Char(letter))) {
                Some(position) => index = index * letters.chars().count() + position,
                None => return Ok(None),
            }
        }
        let glyph = char::from_u32('가' as u32 + index as u32).map(Glyph::Char);
        let syllable = Character { glyph, ..Character::new(gr, set, Area::Right) };
        Ok(Some(Step::new(8, Event::Graphic(syllable))))
    }
}
