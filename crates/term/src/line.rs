//! A line of styled text, which is what the terminal hands to an output.

use alacritty_terminal::term::cell::Flags;
use unicode_width::UnicodeWidthChar;

use crate::style::Style;

/// A line that grows beyond this many bytes is passed on in parts.
pub const PART: usize = 16 << 10;

/// Starts the data that Jenkins conceals in its logs, and takes out before it shows them.
const JENKINS_NOTE: &str = "ha:";

/// Takes lines in the order in which they were seen.
pub trait Sink {
    fn line(&mut self, line: &Line);

    /// Takes the start of a line, or more of it.
    fn part(&mut self, part: &Line);
}

/// Takes lines that nobody wants.
pub struct Discard;

impl Sink for Discard {
    fn line(&mut self, _: &Line) {}
    fn part(&mut self, _: &Line) {}
}

/// Printable characters only.
#[derive(Clone, Debug, Default)]
pub struct Line {
    text: String,
    /// Where each span starts. Any text before the first has the default style.
    spans: Vec<(usize, Style)>,
}

impl Line {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.spans.clear();
    }

    #[inline]
    pub fn push(&mut self, text: &str, style: &Style) {
        self.restyle(style);
        self.text.push_str(text);
    }

    #[inline]
    pub fn push_char(&mut self, c: char, style: &Style) {
        self.restyle(style);
        self.text.push(c);
    }

    /// Adds a character that is two columns wide, although Unicode gives it one.
    pub fn push_wide(&mut self, c: char, style: &Style) {
        self.push_char(c, &Style { flags: style.flags | Flags::WIDE_CHAR, ..style.clone() });
    }

    /// Adds a character in the style of the last.
    #[inline]
    pub fn push_alike(&mut self, c: char) {
        self.text.push(c);
    }

    /// Adds ASCII in the style of the last character.
    #[inline]
    pub fn push_ascii(&mut self, ascii: &[u8]) {
        self.text.push_str(str::from_utf8(ascii).expect("it is ASCII"));
    }

    #[inline]
    fn restyle(&mut self, style: &Style) {
        let is_same = match self.spans.last() {
            Some((_, last)) => last == style,
            None => style.is_default(),
        };
        if !is_same {
            self.spans.push((self.text.len(), style.clone()));
        }
    }

    /// The spans of the first `length` bytes. None is empty.
    pub fn spans(&self, length: usize) -> impl Iterator<Item = (&str, &Style)> {
        static PLAIN: std::sync::LazyLock<Style> = std::sync::LazyLock::new(Style::default);
        let starts = [(0, &*PLAIN)].into_iter().chain(self.spans.iter().map(|(at, s)| (*at, s)));
        let ends = self.spans.iter().map(|(at, _)| *at).chain([length]);
        starts.zip(ends).filter_map(move |((start, style), end)| {
            let end = end.min(length);
            (start < end).then(|| (&self.text[start..end], style))
        })
    }

    pub fn is_styled(&self) -> bool {
        !self.spans.is_empty()
    }

    /// The text that could be read, with no styles. Concealed text leaves its blanks.
    pub fn as_seen(&self) -> Self {
        let mut seen = Self::default();
        for (text, style) in self.spans(self.text.len()) {
            if !style.flags.contains(Flags::HIDDEN) {
                seen.text.push_str(text);
            } else if !text.starts_with(JENKINS_NOTE) {
                let columns = text.chars().map(|c| width(c, style)).sum();
                seen.text.extend(std::iter::repeat_n(' ', columns));
            }
        }
        seen
    }

    /// The length without the trailing blanks that cannot be seen.
    pub fn visible_length(&self) -> usize {
        let inked = self.text.trim_end_matches(' ').len();
        let mut end = self.text.len();
        for (start, style) in self.spans.iter().rev() {
            if end <= inked || style.shows_blanks() {
                return end.max(inked);
            }
            end = *start;
        }
        inked
    }

    /// Adds the columns of `other` that lie beyond this line. Fails if that would split a character.
    pub fn complete_from(&mut self, other: &Self) -> bool {
        let mut covered = self.width();
        // Only a widened character has more columns than bytes.
        if covered >= other.text.len() && !other.is_styled() || covered >= other.width() {
            return true;
        }
        let mut is_showing = false;
        for (text, style) in other.spans(other.text.len()) {
            for c in text.chars() {
                is_showing |= covered == 0 && width(c, style) > 0;
                match covered.checked_sub(width(c, style)) {
                    _ if is_showing => self.push_char(c, style),
                    Some(rest) => covered = rest,
                    None => return false,
                }
            }
        }
        true
    }

    /// How many columns it takes.
    pub fn width(&self) -> usize {
        if self.text.is_ascii() && !self.spans.iter().any(|(_, style)| is_widened(style)) {
            return self.text.len();
        }
        let spans = self.spans(self.text.len());
        spans.flat_map(|(text, style)| text.chars().map(move |c| width(c, style))).sum()
    }
}

/// Whether [`Line::push_wide`] made a span of this style.
pub fn is_widened(style: &Style) -> bool {
    style.flags.contains(Flags::WIDE_CHAR)
}

/// The columns that `c` takes in a span of this style.
#[inline]
pub fn width(c: char, style: &Style) -> usize {
    match natural_width(c) {
        1 if is_widened(style) => 2,
        width => width,
    }
}

/// The columns that the emulator gives `c`.
#[inline]
pub fn natural_width(c: char) -> usize {
    match c {
        // Box drawing, kana, ideographs and Hangul need no table.
        '─'..='▟' => 1,
        'ぁ'..='ゖ' | 'ァ'..='ー' | '一'..='鿿' | '가'..='힣' => 2,
        _ => c.width().unwrap_or(0).min(2),
    }
}
