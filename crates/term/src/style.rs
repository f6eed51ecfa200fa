//! Colours and attributes, in the emulator's own terms so that a cell converts for free.

use alacritty_terminal::term::cell::{Cell, Flags, Hyperlink};
use alacritty_terminal::vte::ansi::{Color, NamedColor, Rgb};

use crate::action::{Action, number};

/// The emulator does not blink, but has a bit to spare.
pub const BLINK: Flags = Flags::from_bits_retain(1 << 15);

/// The parameter of SGR that sets each attribute. Adding 20 gives the one that resets it.
pub const ATTRIBUTES: [(u8, Flags); 8] = [
    (1, Flags::BOLD),
    (2, Flags::DIM),
    (3, Flags::ITALIC),
    (4, Flags::UNDERLINE),
    (5, BLINK),
    (7, Flags::INVERSE),
    (8, Flags::HIDDEN),
    (9, Flags::STRIKEOUT),
];

pub const FOREGROUND: Color = Color::Named(NamedColor::Foreground);
pub const BACKGROUND: Color = Color::Named(NamedColor::Background);

/// The flags of a cell that tell its place in a row, not its looks.
const LAYOUT: Flags = Flags::WRAPLINE
    .union(Flags::WIDE_CHAR)
    .union(Flags::WIDE_CHAR_SPACER)
    .union(Flags::LEADING_WIDE_CHAR_SPACER);

/// A graphic rendition. The only named colours are the two defaults.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Style {
    pub foreground: Color,
    pub background: Color,
    pub flags: Flags,
    pub link: Option<Hyperlink>,
}

impl Default for Style {
    fn default() -> Self {
        Self { foreground: FOREGROUND, background: BACKGROUND, flags: Flags::empty(), link: None }
    }
}

impl Style {
    #[inline]
    pub fn of(cell: &Cell) -> Self {
        Self {
            foreground: cell.fg,
            background: cell.bg,
            flags: cell.flags.difference(LAYOUT),
            link: cell.hyperlink(),
        }
    }

    pub fn paint(&self, cell: &mut Cell) {
        (cell.fg, cell.bg, cell.flags) = (self.foreground, self.background, self.flags);
        cell.set_hyperlink(self.link.clone());
    }

    #[inline]
    pub fn is_default(&self) -> bool {
        matches!(self, Self { foreground: FOREGROUND, background: BACKGROUND, link: None, flags } if flags.is_empty())
    }

    /// Whether a space in this style can be seen.
    pub fn shows_blanks(&self) -> bool {
        self.background != BACKGROUND || self.flags.contains(Flags::INVERSE)
    }

    /// Applies an action that changes only the pen.
    #[inline]
    pub fn apply(&mut self, action: Action) {
        match action {
            Action::Rendition(parameters) => self.select(parameters),
            Action::Link(target) => self.set_link(target),
            _ => {}
        }
    }

    fn set_link(&mut self, target: &str) {
        self.link = (!target.is_empty()).then(|| Hyperlink::new(Some(""), target.to_owned()));
    }

    /// Applies the parameters of SGR (ECMA-48 §8.3.117).
    pub fn select(&mut self, parameters: &[u8]) {
        let mut parameters = parameters.split(|&byte| byte == b';');
        while let Some(parameter) = parameters.next() {
            let indexed = |code: usize, base: usize| Color::Indexed((code - base) as u8);
            match number(parameter) {
                0 => *self = Self { link: self.link.take(), ..Self::default() },
                4 if parameter.ends_with(b":0") => self.flags.remove(Flags::UNDERLINE),
                6 => self.flags.insert(BLINK),
                21 => self.flags.insert(Flags::UNDERLINE),
                22 => self.flags.remove(Flags::BOLD | Flags::DIM),
                code @ (1..=9 | 23..=29) => {
                    let found = ATTRIBUTES.iter().find(|(set, _)| usize::from(*set) == code % 20);
                    if let Some(&(_, flag)) = found {
                        self.flags.set(flag, code < 20);
                    }
                }
                code @ 30..=37 => self.foreground = indexed(code, 30),
                code @ 40..=47 => self.background = indexed(code, 40),
                code @ 90..=97 => self.foreground = indexed(code, 90 - 8),
                code @ 100..=107 => self.background = indexed(code, 100 - 8),
                39 => self.foreground = FOREGROUND,
                49 => self.background = BACKGROUND,
                code @ (38 | 48 | 58) => match (code, extended(parameter, &mut parameters)) {
                    (38, Some(colour)) => self.foreground = colour,
                    (48, Some(colour)) => self.background = colour,
                    _ => {}
                },
                _ => {}
            }
        }
    }
}

/// Whether SGR with these parameters starts concealed text.
#[inline]
pub fn conceals(parameters: &[u8]) -> bool {
    // There are too few for a call to memchr.
    parameters.iter().copied().any(|byte| byte == b'8') && selects_hidden(parameters)
}

fn selects_hidden(parameters: &[u8]) -> bool {
    let is_eight = |parameter: &[u8]| matches!(parameter, b"8" | b"08");
    parameters.split(|&byte| byte == b';').any(is_eight) && {
        // The 8 may be the number of a colour.
        let mut style = Style::default();
        style.select(parameters);
        style.flags.contains(Flags::HIDDEN)
    }
}

/// The colour after 38 or 48: in subparameters (ITU-T T.416), or in the parameters that follow.
fn extended<'a>(parameter: &'a [u8], rest: &mut impl Iterator<Item = &'a [u8]>) -> Option<Color> {
    let mut parts = parameter.split(|&byte| byte == b':').skip(1);
    let count = parts.clone().count();
    let values: &mut dyn Iterator<Item = &[u8]> = if count == 0 { rest } else { &mut parts };
    let mut next = || u8::try_from(number(values.next()?)).ok();
    match next()? {
        5 => next().map(Color::Indexed),
        2 => {
            if count > 4 {
                let _colour_space = next();
            }
            let (r, g, b) = (next(), next(), next());
            Some(Color::Spec(Rgb { r: r?, g: g?, b: b? }))
        }
        _ => None,
    }
}
