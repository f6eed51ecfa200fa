//! The 6-bit set of ISO/R 646:1967, clause 2.1.

use iso2022_registry::Glyph;

use crate::BS;

/// The 6-bit set, with the options that sender and recipient may agree on.
///
/// The national positions 3/11 to 3/13 hold the recommended `[`, `£` and `]`.
///
/// ```
/// use iso2022_iso646::SixBit;
///
/// let commercial = SixBit { currency_triple: true, ..SixBit::PLAIN };
/// assert_eq!(commercial.encode('$'), Some(0x1C));
/// assert_eq!(SixBit::PLAIN.encode('$'), None);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SixBit {
    /// 1/12 to 1/14 are `$`, `%` and `&`, not `<`, `=` and `>` (note 9).
    pub currency_triple: bool,
    /// 0/5 is BS, not CR, because 0/2 serves as New Line (note 1).
    pub backspace: bool,
    /// 1/10 and 1/11 are the pence 10 and 11, not `:` and `;` (note 8).
    ///
    /// Unicode has no such characters, so each decodes to two digits.
    pub sterling: bool,
}

/// The table without options, a column per line.
#[rustfmt::skip]
const TABLE: [char; 64] = [
    ' ', '\t', '\n', '\x0B', '\x0C', '\r', '\x0E', '\x0F', '(', ')', '*', '+', ',', '-', '.', '/',
    '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', ':', ';', '<', '=', '>', '\'',
    '\0', 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', 'J', 'K', 'L', 'M', 'N', 'O',
    'P', 'Q', 'R', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z', '[', '£', ']', '\x1B', '\x7F',
];

impl SixBit {
    /// The set with no option taken.
    pub const PLAIN: Self = Self { currency_triple: false, backspace: false, sterling: false };

    /// The character at `code`, or `None` above 3/15.
    #[must_use]
    pub fn decode(self, code: u8) -> Option<Glyph> {
        Some(match code {
            0x05 if self.backspace => Glyph::Char(BS),
            0x1A if self.sterling => Glyph::Pair('1', '0'),
            0x1B if self.sterling => Glyph::Pair('1', '1'),
            0x1C if self.currency_triple => Glyph::Char('$'),
            0x1D if self.currency_triple => Glyph::Char('%'),
            0x1E if self.currency_triple => Glyph::Char('&'),
            _ => Glyph::Char(*TABLE.get(usize::from(code))?),
        })
    }

    /// The code of `c`. The set has no small letters.
    #[must_use]
    pub fn encode(self, c: char) -> Option<u8> {
        (0..0x40).find(|&code| self.decode(code) == Some(Glyph::Char(c)))
    }
}
