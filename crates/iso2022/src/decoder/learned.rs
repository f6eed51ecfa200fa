//! The fast path for text that no kernel takes: single shifts, diacritics, three-byte sets, many
//! sets in turn. An [`Automaton`] learns it from the interpreter.

use iso2022_interpreter::Interpreter;
use iso2022_registry::{Cell, SPECIAL};

use super::text::Text;
use crate::automaton::{
    self, Automaton, Machine, Outcome, Output, Row, Shared, Turn, is_worth_learning,
};
use crate::scanner::Scanner;
use crate::utf8::{as_text, starts_utf8};

/// Stands for the character that RPT repeats, which would otherwise make a state of each.
const ANY: char = '\u{FFFF}';

thread_local! {
    static AUTOMATON: Shared<Interpreter> = const { Shared::new(Automaton::new()) };
}

/// As [`Scanner::run`], by the automaton while it has its turn.
#[inline]
pub(super) fn run(
    turn: &mut Turn,
    scanner: &mut Scanner,
    input: &mut &[u8],
    output: &mut [u8],
) -> usize {
    let written = if turn.has_come() { take_turn(turn, scanner, input, output) } else { 0 };
    if written > 0 { written } else { scanner.run(input, output) }
}

#[inline(never)]
fn take_turn(
    turn: &mut Turn,
    scanner: &mut Scanner,
    input: &mut &[u8],
    output: &mut [u8],
) -> usize {
    // A judge must see each step.
    if scanner.judge.is_some() || scanner.fast.kernel.is_none() {
        *turn = Turn::default();
        return 0;
    }
    if input.is_empty()
        || !scanner.carry.is_empty()
        || !is_worth_learning(scanner.interpreter(), &[])
    {
        return 0;
    }
    let interpreter = scanner.interpreter_mut();
    let repeated = interpreter.repeated_mut().map(|it| it.replace(ANY));
    let (read, written) =
        turn.take(input, |piece| automaton::run(&AUTOMATON, interpreter, piece, output));
    if let (Some(now), Some(before)) = (interpreter.repeated_mut(), repeated) {
        *now = last_character(&output[..written]).or(before);
    }
    scanner.pass_over(input, read, &output[..written]);
    written
}

/// The last character of `text` that is no line end.
fn last_character(text: &[u8]) -> Option<char> {
    let start = text.iter().rposition(|&byte| starts_utf8(byte) && byte != b'\n')?;
    as_text(&text[start..]).chars().next()
}

impl Machine for Interpreter {
    type Row = Cells;

    fn is_same(&self, other: &Self) -> bool {
        self.reads_like(other)
    }

    fn read(&mut self, bytes: &[u8]) -> Outcome {
        let (mut scanner, mut text) = (Scanner::resuming(self), Text::new(self.setup().profile));
        let mut rest = bytes;
        while scanner.step(&mut rest, false, |located| text.take(located)) {}

        let (output, _) = text.pending.unsent();
        let is_only_text =
            !text.pending.has_faults() && text.repairs == 0 && scanner.line == 1 + lines(output);
        if !is_only_text || !is_worth_learning(scanner.interpreter(), bytes) {
            return Outcome::Refused;
        } else if !scanner.carry.is_empty() || !text.is_idle() {
            return Outcome::Incomplete;
        }
        self.clone_from(scanner.interpreter());
        // The caller finds it again in the text, so the two must agree.
        let is_recoverable = self.repeated_mut().is_none_or(|repeated| {
            repeated.replace(ANY) == last_character(output).or(Some(ANY))
                && !as_text(output).contains(ANY)
        });
        Output::new(output).filter(|_| is_recoverable).map_or(Outcome::Refused, Outcome::Converted)
    }

    fn row(&self, bytes: [u8; 2], output: &[u8]) -> Option<Cells> {
        let cells = self.wide_set(bytes[0])?.table()?.double()?;
        let row = Cells { cells, high: bytes[0] & 0x80 };
        // Where there is more text than the character, that depends on the character.
        let is_alone = row.convert(bytes)?.1 == output.len();
        (is_alone && !self.setup().profile.normalizes).then_some(row)
    }
}

fn lines(text: &[u8]) -> u64 {
    text.iter().filter(|&&byte| byte == b'\n').count() as u64
}

/// A two-byte set, and the eighth bit of its bytes.
#[derive(Clone, Copy)]
pub(crate) struct Cells {
    cells: &'static [Cell; 96 * 96],
    high: u8,
}

impl PartialEq for Cells {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.cells, other.cells) && self.high == other.high
    }
}

impl Row for Cells {
    #[inline(always)]
    fn convert(&self, bytes: [u8; 2]) -> Option<([u8; 4], usize)> {
        let [row, column] = bytes.map(|byte| usize::from(byte.wrapping_sub(self.high | 0x20)));
        let cell = *self.cells.get(row * 96 + column).filter(|_| column < 96)?;
        let padding = u32::from_le_bytes(cell).leading_ones() as usize / 8;
        (cell[0] != SPECIAL).then_some((cell, 4 - padding))
    }
}
