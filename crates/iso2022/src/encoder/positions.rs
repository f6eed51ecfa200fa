//! Keeping a character at its position in a set that two codes share.
//!
//! The standards and the vendors map a few positions to different characters of Unicode. The wave
//! dash of JIS X 0208 is U+301C in EUC-JP and U+FF5E in Shift_JIS, while EUC-JP has U+FF5E in
//! another set. On the way from one code to the other, such a character is exchanged for its twin.

use iso2022_interpreter::{Coding, Profile, Setup};
use iso2022_registry::sets::*;
use iso2022_registry::{Glyph, Set};
use smallvec::SmallVec;

use super::writer::Writer;

/// How far ahead the text is searched at a time.
const WINDOW: usize = 16 << 10;

struct SharedSet {
    /// Its mappings in the register.
    sets: &'static [&'static Set],
    /// The other charsets that hold it.
    charsets: &'static [&'static str],
    /// The positions on which they differ, as the sets code them and as the charsets do.
    positions: &'static [(u32, u16)],
}

#[rustfmt::skip]
static SHARED: [SharedSet; 2] = [
    SharedSet {
        sets: &[
            &IR_42, &IR_87, &IR_168, &IR_228, &IR_233, &JIS_X_0208_WINDOWS, &JIS_X_0208_EUCJP_MS,
            &ARIB_KANJI,
        ],
        charsets: &["Shift_JIS", "Shift_JIS-2004"],
        positions: &[
            (0x213D, 0x815C), (0x2141, 0x8160), (0x2142, 0x8161), (0x215D, 0x817C),
            (0x2171, 0x8191), (0x2172, 0x8192), (0x224C, 0x81CA),
        ],
    },
    SharedSet {
        sets: &[&IR_58],
        charsets: &["GBK", "gb18030"],
        positions: &[(0x2124, 0xA1A4), (0x212A, 0xA1AA)],
    },
];

impl SharedSet {
    /// What a code reads at `position`, if this is its main multiple-byte set.
    fn character(&self, setup: &Setup, (code, bytes): (u32, u16)) -> Option<char> {
        let glyph = match setup.initial.coding {
            Coding::Foreign(charset) if self.charsets.contains(&charset.name()) => {
                charset.decode(&bytes.to_be_bytes(), true)?.0.ok()?
            }
            _ => main_set(setup).filter(|set| self.sets.contains(set))?.glyph(code)?,
        };
        if let Glyph::Char(c) = glyph { Some(c) } else { None }
    }
}

fn main_set(setup: &Setup) -> Option<&'static Set> {
    match setup.initial.coding {
        Coding::Iso2022 => {
            let initial = setup.initial.sets.into_iter().flatten();
            initial.chain(setup.designations().map(|d| d.set)).find(|set| set.shape().width > 1)
        }
        Coding::Stateful(charset, _) if charset.name() == "HZ-GB-2312" => Some(&IR_58),
        _ => None,
    }
}

/// Each character as the source reads it, and as the target does.
pub(super) type Exchanges = SmallVec<[(char, char); 4]>;

/// The characters that an encoder exchanges.
#[derive(Clone, Debug, Default)]
pub(super) struct Twins {
    /// The code that the text comes from.
    source: Option<(&'static Profile, Coding)>,
    pub exchanges: Exchanges,
    /// Those that the target has at another position, and that a run must therefore stop at.
    misplaced: SmallVec<[char; 4]>,
    /// The offset before which the text has none of those.
    pub searched: u64,
}

impl Twins {
    pub fn is_for(&self, source: &Setup) -> bool {
        self.source == Some((source.profile, source.initial.coding))
    }

    pub fn new(source: &Setup, writer: &Writer) -> Self {
        let mut pairs = Exchanges::new();
        for shared in &SHARED {
            let pair = |&position| {
                Some((
                    shared.character(&writer.setup, position)?,
                    shared.character(source, position)?,
                ))
            };
            let found = shared.positions.iter().map_while(pair);
            pairs.extend(found.filter(|(to, from)| to != from).map(|(to, from)| (from, to)));
        }
        let misplaced = pairs.iter().map(|pair| pair.0).filter(|&c| writer.find(c).is_some());
        let (source, misplaced) =
            (Some((source.profile, source.initial.coding)), misplaced.collect());
        Self { source, exchanges: pairs, misplaced, searched: 0 }
    }

    /// The character to write for `c`.
    #[inline]
    pub fn exchange(&self, c: char) -> char {
        self.exchanges.iter().find(|pair| pair.0 == c).map_or(c, |pair| pair.1)
    }

    /// How much of `input`, which is at `offset`, a run may take.
    #[inline]
    pub fn reach(&mut self, offset: u64, input: &[u8]) -> usize {
        if self.misplaced.is_empty() {
            return input.len();
        } else if self.searched <= offset {
            let first = self.misplaced.iter().fold(input.len().min(WINDOW), |end, c| {
                let found =
                    memchr::memmem::find(&input[..end], c.encode_utf8(&mut [0; 4]).as_bytes());
                found.unwrap_or(end)
            });
            self.searched = offset + first as u64;
        }
        input.len().min((self.searched - offset) as usize)
    }
}
