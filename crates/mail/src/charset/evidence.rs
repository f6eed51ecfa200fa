//! Signs that a reading is, or is not, what somebody wrote.

use super::codec::{Kind, Language, Reading};

/// What the characters outside ASCII are.
#[derive(Debug, Default)]
pub struct Census {
    pub all: usize,
    pub kana: usize,
    half_width: usize,
    hangul: usize,
    /// Ideographs, hangul, and the punctuation that goes with them.
    pub wide: usize,
    /// Private use and C1 controls.
    strange: usize,
}

impl Census {
    /// A verdict on this many characters is as good as one on all.
    const SAMPLE: usize = 256;

    pub fn of(text: &str) -> Self {
        let mut census = Self::default();
        for character in text.chars().filter(|c| !c.is_ascii()).take(Self::SAMPLE) {
            census.all += 1;
            census.hangul += usize::from(matches!(character, '가'..='힣'));
            match character {
                'ぁ'..='ヾ' => census.kana += 1,
                '｡'..='ﾟ' => census.half_width += 1,
                '\u{3000}'..='\u{9FFF}' | '가'..='힣' | '！'..='～' => census.wide += 1,
                '\u{80}'..='\u{9F}' | '\u{E000}'..='\u{F8FF}' => census.strange += 1,
                _ => {}
            }
        }
        census
    }

    pub fn is_rich_in_kana(&self) -> bool {
        self.kana > 0 && self.kana * 4 >= self.all
    }

    /// Mostly half-width katakana, or much that is not text at all.
    pub fn is_garbled(&self) -> bool {
        self.half_width * 2 > self.all || self.strange * 4 > self.all
    }

    /// Orders readings of the same bytes. EUC-JP read as Shift_JIS is half-width katakana.
    pub fn plausibility(&self) -> isize {
        (4 * self.kana + 2 * self.wide) as isize - 4 * self.strange as isize
    }
}

/// Whether the faults are so few that the charset is right and the text is damaged.
pub fn is_merely_damaged(reading: &Reading) -> bool {
    let all = reading.text.chars().filter(|c| !c.is_ascii()).count() as u64;
    reading.faults * 20 <= all || reading.faults == 1 && all >= 3
}

/// Whether a multiple-byte reading is unlike its language. These codes overlap so much that text
/// in one is often valid in another.
pub fn is_out_of_character(bytes: &[u8], reading: &Reading) -> bool {
    let Kind::MultiByte(language) = reading.codec.kind else { return false };
    let census = Census::of(&reading.text);
    let (mut pairs, mut irregular, mut late, mut rest) = (0, 0, 0, bytes.iter());
    while let Some(&first) = rest.find(|byte| !byte.is_ascii()).filter(|_| pairs < Census::SAMPLE) {
        pairs += 1;
        // No EUC code has such a pair.
        irregular += usize::from(first < 0xA1 || rest.next().is_some_and(|&second| second < 0xA1));
        // Hangul ends at this row, and the common hanzi go on.
        late += usize::from(first > 0xC8);
    }
    census.is_garbled()
        || match language {
            Language::Japanese => census.kana == 0,
            Language::Korean => {
                irregular * 5 > pairs
                    || census.hangul * 3 < census.wide * 2
                    || census.wide * 2 < census.all
            }
            Language::SimplifiedChinese => {
                irregular * 5 > pairs
                    || census.is_rich_in_kana()
                    || late * 16 < pairs && pairs >= 12
            }
            Language::TraditionalChinese => irregular * 8 < pairs || irregular == pairs,
        }
}

/// Whether valid UTF-8 is more than an accident, as it can be for a word in an EUC code.
pub fn is_convincing_utf8(text: &str) -> bool {
    let census = Census::of(text);
    let is_accented = |c: char| matches!(c, 'À'..='ž');
    let mut neighbours = text.chars().zip(text.chars().skip(1));
    census.all >= 6
        || census.kana > 0
        || census.wide >= 2
        || text.contains(|c| matches!(c, '‐'..='‧' | '€'))
        || neighbours.any(|(a, b)| a.is_ascii_lowercase() && is_accented(b))
}

/// How many characters outside ASCII are good UTF-8, and how many sequences are not.
pub fn count_utf8(bytes: &[u8]) -> (usize, usize) {
    bytes.utf8_chunks().fold((0, 0), |(good, bad), chunk| {
        let leads = chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        (good + leads, bad + usize::from(!chunk.invalid().is_empty()))
    })
}

/// Whether the 8-bit bytes are accented letters in words of Latin letters, and punctuation.
pub fn looks_western(bytes: &[u8]) -> bool {
    let is_letter = |byte: &u8| matches!(byte, 0x8A | 0x8C | 0x9A | 0x9C | 0xC0..=0xFD);
    let is_mark = |byte: &u8| matches!(byte, 0x80 | 0x84 | 0x85 | 0x91..=0x97 | 0x99 | 0xA0..=0xBF);
    let words = bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let (mut good, mut bad) = (0, 0);
    for word in words.filter(|word| !word.is_ascii()) {
        let high = || word.iter().filter(|byte| !byte.is_ascii());
        let is_rule = word.iter().all(|byte| *byte == word[0] && is_mark(byte));
        let is_word = high().all(|byte| is_letter(byte) || is_mark(byte))
            && (word.len() == 1 || high().count() * 2 <= word.len() + 1);
        *(if is_rule || is_word { &mut good } else { &mut bad }) += 1;
    }
    good > 2 * bad && bytes.iter().filter(|byte| !byte.is_ascii()).count() * 2 <= bytes.len()
}
