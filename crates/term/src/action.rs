//! What control functions ask of a screen (ECMA-48 §8.3, and DEC's and xterm's additions).

use iso2022::events::{ControlSequence, Escape, Token};

use crate::Size;
use crate::control_string::Item;

/// Rows and columns count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action<'a> {
    Print(&'a str),
    PrintWide(char),
    Repeat(usize),
    /// The parameters of SGR.
    Rendition(&'a [u8]),
    /// The target of OSC 8, which is empty at the end of a link.
    Link(&'a str),

    /// LF, which starts a line or only moves down: see [`LineMode`](crate::line_mode::LineMode).
    LineFeed,
    NextLine,
    Index,
    ReverseIndex,
    CarriageReturn,
    Backspace,
    Tab(usize),
    BackTab(usize),
    Up(usize),
    Down(usize),
    Left(usize),
    Right(usize),
    Column(usize),
    Row(usize),
    Position {
        row: usize,
        column: usize,
    },
    Save,
    Restore,

    EraseLine(Extent),
    EraseScreen(Extent),
    EraseCharacters(usize),
    InsertCharacters(usize),
    DeleteCharacters(usize),
    InsertLines(usize),
    DeleteLines(usize),
    ScrollUp(usize),
    ScrollDown(usize),

    /// The first row of the scroll region and the one after it, which is 0 by default.
    Margins {
        top: usize,
        end: usize,
    },
    SetTab,
    ClearTab,
    ClearTabs,
    Set(Mode, bool),
    Resize(Size),
    AlignmentPattern,
    SoftReset,
    Reset,
}

impl Action<'_> {
    /// The action by itself, unless it borrows text.
    pub const fn without_text(self) -> Option<Action<'static>> {
        use Action::*;
        Some(match self {
            Print(_) | Rendition(_) | Link(_) => return None,
            PrintWide(c) => PrintWide(c),
            Repeat(n) => Repeat(n),
            LineFeed => LineFeed,
            NextLine => NextLine,
            Index => Index,
            ReverseIndex => ReverseIndex,
            CarriageReturn => CarriageReturn,
            Backspace => Backspace,
            Tab(n) => Tab(n),
            BackTab(n) => BackTab(n),
            Up(n) => Up(n),
            Down(n) => Down(n),
            Left(n) => Left(n),
            Right(n) => Right(n),
            Column(n) => Column(n),
            Row(n) => Row(n),
            Position { row, column } => Position { row, column },
            Save => Save,
            Restore => Restore,
            EraseLine(extent) => EraseLine(extent),
            EraseScreen(extent) => EraseScreen(extent),
            EraseCharacters(n) => EraseCharacters(n),
            InsertCharacters(n) => InsertCharacters(n),
            DeleteCharacters(n) => DeleteCharacters(n),
            InsertLines(n) => InsertLines(n),
            DeleteLines(n) => DeleteLines(n),
            ScrollUp(n) => ScrollUp(n),
            ScrollDown(n) => ScrollDown(n),
            Margins { top, end } => Margins { top, end },
            SetTab => SetTab,
            ClearTab => ClearTab,
            ClearTabs => ClearTabs,
            Set(mode, on) => Set(mode, on),
            Resize(size) => Resize(size),
            AlignmentPattern => AlignmentPattern,
            SoftReset => SoftReset,
            Reset => Reset,
        })
    }
}

/// The part of a line or screen that is erased.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    ToEnd,
    FromStart,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Insert,
    NewLine,
    Keypad,
    Allow132,
    Columns132,
    Origin,
    Autowrap,
    AlternateScreen,
}

/// Passes on what `item` asks for. Most private functions ask nothing that a reader would see.
#[inline(always)]
pub fn interpret<'a>(item: Item<'a>, mut act: impl FnMut(Action<'a>)) {
    use Action::*;
    let act = &mut act;
    let token = match item {
        Item::Text(text) => return act(Print(text)),
        Item::Wide(c) => return act(PrintWide(c)),
        Item::Control(token) => token,
        Item::Command(command) => {
            let link = command.strip_prefix("8;").and_then(|link| link.split_once(';'));
            return link.into_iter().for_each(|(_parameters, target)| act(Link(target)));
        }
        Item::Unterminated => return,
    };
    act(match token {
        Token::C0(0x08) => Backspace,
        Token::C0(0x09) => Tab(1),
        Token::C0(0x0A..=0x0C) => LineFeed,
        Token::C0(0x0D) => CarriageReturn,
        Token::C1(0x84) => Index,
        Token::C1(0x85) => NextLine,
        Token::C1(0x88) => SetTab,
        Token::C1(0x8D) => ReverseIndex,
        Token::Escape(Escape { bytes: b"7", .. }) => Save,
        Token::Escape(Escape { bytes: b"8", .. }) => Restore,
        Token::Escape(Escape { bytes: b"=", .. }) => Set(Mode::Keypad, true),
        Token::Escape(Escape { bytes: b">", .. }) => Set(Mode::Keypad, false),
        Token::Escape(Escape { bytes: b"c", .. }) => Reset,
        Token::Escape(Escape { bytes: b"#8", .. }) => AlignmentPattern,
        Token::ControlSequence(ControlSequence { parameters, intermediates: [], final_byte }) => {
            match (parameters, final_byte) {
                ([b'?', modes @ ..], b'h' | b'l') => {
                    return numbers(modes).for_each(|n| private_mode(n, final_byte == b'h', act));
                }
                // Selective erasure; no character is protected here.
                ([b'?', rest @ ..], b'J' | b'K') => return sequence(rest, final_byte, act),
                ([b'<'..=b'?', ..], _) => return,
                (_, b'm') => Rendition(parameters),
                _ => return sequence(parameters, final_byte, act),
            }
        }
        Token::ControlSequence(ControlSequence {
            intermediates: b"!", final_byte: b'p', ..
        }) => SoftReset,
        _ => return,
    });
}

fn sequence<'a>(parameters: &[u8], final_byte: u8, act: &mut impl FnMut(Action<'a>)) {
    use Action::*;
    let mut values = numbers(parameters);
    let mut next = || values.next().unwrap_or(0);
    let first = next();
    let count = first.max(1);
    let extent = [Extent::ToEnd, Extent::FromStart, Extent::All].get(first).copied();
    let action = match (final_byte, extent) {
        (b'@', _) => InsertCharacters(count),
        (b'A' | b'k', _) => Up(count),
        (b'B' | b'e', _) => Down(count),
        (b'C' | b'a', _) => Right(count),
        (b'D' | b'j', _) => Left(count),
        (b'E' | b'F', _) => {
            act(if final_byte == b'E' { Down(count) } else { Up(count) });
            CarriageReturn
        }
        (b'G' | b'`', _) if count == 1 => CarriageReturn,
        (b'G' | b'`', _) => Column(count - 1),
        (b'H' | b'f', _) => Position { row: count - 1, column: next().saturating_sub(1) },
        (b'I', _) => Tab(count),
        (b'J', Some(extent)) => EraseScreen(extent),
        (b'K', Some(extent)) => EraseLine(extent),
        (b'L', _) => InsertLines(count),
        (b'M', _) => DeleteLines(count),
        (b'P', _) => DeleteCharacters(count),
        (b'S', _) => ScrollUp(count),
        (b'T', _) if next() == 0 => ScrollDown(count),
        (b'X', _) => EraseCharacters(count),
        (b'Z', _) => BackTab(count),
        (b'b', _) => Repeat(count),
        (b'd', _) => Row(count - 1),
        (b'g', _) if first == 0 => ClearTab,
        (b'g', _) if first == 3 => ClearTabs,
        (b'h' | b'l', _) => {
            return numbers(parameters).for_each(|mode| match mode {
                4 => act(Set(Mode::Insert, final_byte == b'h')),
                20 => act(Set(Mode::NewLine, final_byte == b'h')),
                _ => {}
            });
        }
        (b'r', _) => Margins { top: count - 1, end: next() },
        (b's', _) if parameters.is_empty() => Save,
        (b'u', _) if parameters.is_empty() => Restore,
        (b't', _) if first == 8 => {
            let (rows, columns) = (next(), next());
            let Some(size) = Size::new(columns, rows) else { return };
            Resize(size)
        }
        _ => return,
    };
    act(action);
}

fn private_mode<'a>(number: usize, on: bool, act: &mut impl FnMut(Action<'a>)) {
    let mode = match number {
        3 => Mode::Columns132,
        6 => Mode::Origin,
        7 => Mode::Autowrap,
        40 => Mode::Allow132,
        47 | 1047 | 1049 => Mode::AlternateScreen,
        1048 => return act(if on { Action::Save } else { Action::Restore }),
        _ => return,
    };
    if number == 1049 && on {
        act(Action::Save);
    }
    act(Action::Set(mode, on));
    if number == 1049 && !on {
        act(Action::Restore);
    }
}

fn numbers(parameters: &[u8]) -> impl Iterator<Item = usize> {
    parameters.split(|&byte| byte == b';').map(number)
}

/// The value of the digits that start `parameter`. It saturates, low enough to be added to.
#[inline]
pub fn number(parameter: &[u8]) -> usize {
    let digits = parameter.iter().take_while(|byte| byte.is_ascii_digit());
    digits.fold(0, |value, digit| (value * 10 + usize::from(digit - b'0')).min(99_999_999))
}
