//! Collects the contents of control strings, and passes on the events outside them.
//!
//! Unlike a terminal, this gives up on a string that does not end, and goes back for the text that
//! the string swallowed.

use iso2022::events::{Control, Event, StringKind, Token};
use iso2022_parser::{CAN, SUB};
use unicode_width::UnicodeWidthChar;

use crate::limits;

const BYTE_ORDER_MARK: char = '\u{FEFF}';
const BEL: u8 = 0x07;
const RI: u8 = 0x8D;
const ST: u8 = 0x9C;

/// What reaches the screen.
#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    /// Printable characters.
    Text(&'a str),
    /// A character that is narrow in Unicode, but took two columns on the terminal.
    Wide(char),
    Control(Token<'a>),
    /// The contents of an OSC.
    Command(&'a str),
    /// A control string was given up. Its text follows.
    Unterminated,
}

#[derive(Debug, Default)]
pub struct ControlStrings {
    open: Option<Kind>,
    contents: String,
    /// Whether the log has had a control sequence in its 8-bit form.
    has_eight_bit_controls: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// OSC.
    Command,
    /// DCS, which may carry an image, or other strings for tmux to pass on.
    Device,
    /// APC, which may carry an image or a time stamp.
    Application,
    /// SOS, PM, or the `ESC k` with which screen and tmux name a window.
    Text,
}

impl ControlStrings {
    #[inline(always)]
    pub fn take(&mut self, event: Event, mut emit: impl FnMut(Item)) {
        let emit = &mut emit;
        match event {
            _ if self.open.is_some() => self.take_inside(event, emit),
            Event::Text(run) if run.width > Some(1) => wide(run.text, emit),
            Event::Control(control) => self.control(control, emit),
            _ => print(event.text(), emit),
        }
    }

    /// Takes text whose only control functions are C0 controls.
    pub fn take_text(&mut self, mut text: &str, emit: &mut impl FnMut(Item)) {
        while let Some(kind) = self.open
            && let Some(c) = text.chars().next()
        {
            if self.collect(kind, c, emit) {
                text = &text[c.len_utf8()..];
            }
        }
        for piece in text.split_inclusive(|c: char| c.is_ascii_control()) {
            let printable = piece.trim_end_matches(|c: char| c.is_ascii_control());
            print(printable, emit);
            piece[printable.len()..].bytes().for_each(|byte| emit(Item::Control(Token::C0(byte))));
        }
    }

    pub fn finish(&mut self, emit: &mut impl FnMut(Item)) {
        if self.open.is_some() {
            self.give_up(emit);
        }
    }

    #[inline(always)]
    fn control(&mut self, Control { token, text, .. }: Control, emit: &mut impl FnMut(Item)) {
        if text.as_bytes().first() > Some(&0x7F) && self.is_noise(token) {
            return;
        }
        self.open = Some(match token {
            Token::StringStart(StringKind::Osc) => Kind::Command,
            Token::StringStart(StringKind::Dcs) => Kind::Device,
            Token::StringStart(StringKind::Apc) => Kind::Application,
            Token::StringStart(_) => Kind::Text,
            Token::Escape(escape) if escape.bytes == b"k" => Kind::Text,
            _ => return emit(Item::Control(token)),
        });
    }

    /// From a host that sends no other 8-bit control, RI is noise that would cost the line above.
    #[cold]
    fn is_noise(&mut self, eight_bit: Token) -> bool {
        self.has_eight_bit_controls |= matches!(eight_bit, Token::ControlSequence(_));
        !self.has_eight_bit_controls && eight_bit == Token::C1(RI)
    }

    #[inline(never)]
    fn take_inside(&mut self, event: Event, emit: &mut impl FnMut(Item)) {
        let (Some(kind), Event::Control(control)) = (self.open, event) else {
            return self.take_text(event.text(), emit);
        };
        match (control.token, control.text.as_bytes()) {
            (_, [BEL]) if kind != Kind::Device => self.close(kind, emit),
            (Token::StringEnd | Token::C1(ST), [0xC2, _]) => self.close(kind, emit),
            (_, &[byte])
                if !matches!(control.token, Token::Malformed(_)) && !matches!(byte, CAN | SUB) =>
            {
                self.take_text(control.text, emit);
            }
            _ => {
                // An ST after lines of prose belongs to some later string.
                if self.contents.contains('\n') && !self.is_known_data(kind) {
                    self.give_up(emit);
                } else {
                    self.close(kind, emit);
                }
                self.control(control, emit);
            }
        }
    }

    /// Adds `c` to the open string. Returns `false` if that has been given up instead.
    fn collect(&mut self, kind: Kind, c: char, emit: &mut impl FnMut(Item)) -> bool {
        let is_over = (c == '\n' || self.contents.len() >= limits::TEXT_STRING)
            && (self.contents.len() >= limits::DATA_STRING || !self.is_data(kind));
        if is_over {
            self.give_up(emit);
        } else {
            self.contents.push(c);
            if kind == Kind::Command && is_linux_palette(&self.contents) {
                self.close(Kind::Text, emit);
            }
        }
        !is_over
    }

    /// Whether the open string may be long, and hold line ends.
    fn is_data(&self, kind: Kind) -> bool {
        matches!(kind, Kind::Device | Kind::Application)
            || (kind == Kind::Command
                && ["52;", "1337;"].iter().any(|n| self.contents.starts_with(n)))
    }

    /// Whether the open string looks like sixel or base64 data to its end. Text has blanks.
    fn is_known_data(&self, kind: Kind) -> bool {
        let lines = self.contents.split_once('\n').map_or("", |(_, lines)| lines);
        let is_sixel =
            self.contents.trim_start_matches(|c| matches!(c, '0'..='9' | ';')).starts_with('q');
        (kind == Kind::Command || is_sixel) && !lines.contains(' ')
    }

    fn close(&mut self, kind: Kind, emit: &mut impl FnMut(Item)) {
        if kind == Kind::Command {
            emit(Item::Command(&self.contents));
        }
        self.open = None;
        self.contents.clear();
    }

    /// Takes the string to have ended with its first line.
    fn give_up(&mut self, emit: &mut impl FnMut(Item)) {
        self.open = None;
        emit(Item::Unterminated);
        let contents = std::mem::take(&mut self.contents);
        self.take_text(contents.find(['\r', '\n']).map_or("", |end| &contents[end..]), emit);
    }
}

/// Prints all but byte-order marks, which logs that were joined have in the middle.
#[inline(always)]
fn print(text: &str, emit: &mut impl FnMut(Item)) {
    match memchr::memchr(0xBB, text.as_bytes()) {
        _ if text.is_empty() => {}
        Some(_) if text.contains(BYTE_ORDER_MARK) => print_unmarked(text, emit),
        _ => emit(Item::Text(text)),
    }
}

#[cold]
fn print_unmarked(text: &str, emit: &mut impl FnMut(Item)) {
    let pieces = text.split(BYTE_ORDER_MARK).filter(|piece| !piece.is_empty());
    pieces.for_each(|piece| emit(Item::Text(piece)));
}

/// Prints characters of a multiple-byte set.
#[inline(never)]
fn wide(text: &str, emit: &mut impl FnMut(Item)) {
    let mut start = 0;
    for (at, c) in text.char_indices().filter(|(_, c)| c.width() == Some(1)) {
        print(&text[start..at], emit);
        emit(Item::Wide(c));
        start = at + c.len_utf8();
    }
    print(&text[start..], emit);
}

/// The Linux console's `OSC R` and `OSC P nrrggbb` have no terminator (console_codes(4)).
fn is_linux_palette(contents: &str) -> bool {
    match contents.as_bytes() {
        b"R" => true,
        [b'P', digits @ ..] => digits.len() == 7 && digits.iter().all(u8::is_ascii_hexdigit),
        _ => false,
    }
}
