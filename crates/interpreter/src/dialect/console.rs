//! The Linux console's direct access to its font, which is code page 437 (console_codes(4)).

use iso2022_parser::Element;

/// The glyphs of 08/00 to 15/15.
const HIGH: &str = "\
    ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ\
    áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀\
    αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";

/// The glyphs of 00/00 to 01/15, with a space for each control that always acts.
const LOW: &str = " ☺☻♥♦♣♠• ○ ♂    ►◄↕‼¶§▬↨↑↓→ ∟↔▲▼";

/// What sends bytes straight to the font.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Font {
    /// SGR 11, until SGR 10.
    pub selected: bool,
    /// `ESC ( U` and `ESC ) U`, until the next designation.
    pub designated: [bool; 2],
}

impl Font {
    pub fn is_in_force(self, gl: Element) -> bool {
        self.selected || self.designated.get(gl as usize) == Some(&true)
    }

    /// The glyph that `byte` shows, if that is not what it would otherwise mean.
    pub fn glyph(self, byte: u8) -> Option<char> {
        match byte {
            ..0x20 if self.selected => LOW.chars().nth(byte.into()).filter(|&c| c != ' '),
            0x80.. => HIGH.chars().nth(usize::from(byte - 0x80)),
            _ => None,
        }
    }

    /// Follows the parameters of SGR.
    pub fn select(&mut self, parameters: &[u8]) {
        let mut parameters = parameters.split(|&byte| byte == b';');
        while let Some(parameter) = parameters.next() {
            match parameter {
                b"10" | b"11" | b"12" => self.selected = parameter != b"10",
                // The numbers of a colour follow.
                b"38" | b"48" => {
                    let is_direct = parameters.next() == Some(b"2");
                    parameters.nth(if is_direct { 2 } else { 0 });
                }
                _ => {}
            }
        }
    }
}
