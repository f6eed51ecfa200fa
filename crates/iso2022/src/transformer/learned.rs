//! The transformer's fast path. An [`Automaton`] learns it from the transformer itself.

use iso2022_interpreter::Interpreter;
use iso2022_registry::Size;

use super::Transformer;
use super::output::Output;
use crate::automaton::{self, Automaton, Machine, Outcome, Row, Shared, is_worth_learning};
use crate::scanner::Scanner;

thread_local! {
    static AUTOMATON: Shared<Ends> = const { Shared::new(Automaton::new()) };
}

impl Transformer {
    /// Transforms what starts `input` by the automaton, and returns how much that wrote.
    #[inline(never)]
    pub(super) fn take_turn(&mut self, input: &mut &[u8], output: &mut [u8]) -> usize {
        let Self { scanner, turn, .. } = self;
        if input.is_empty()
            || !scanner.carry.is_empty()
            || !is_worth_learning(scanner.interpreter(), &[])
        {
            return 0;
        }
        let mut ends = Ends { input: scanner.interpreter().clone(), output: self.output.clone() };
        let (read, written) =
            turn.take(input, |piece| automaton::run(&AUTOMATON, &mut ends, piece, output));
        *scanner.interpreter_mut() = ends.input;
        self.output = ends.output;
        scanner.pass_over(input, read, &input[..read]);
        written
    }
}

/// The state of the input, and that of the output.
#[derive(Clone)]
struct Ends {
    input: Interpreter,
    output: Output,
}

impl Machine for Ends {
    type Row = Flip;

    fn is_same(&self, other: &Self) -> bool {
        self.output.writes_like(&other.output) && self.input.reads_like(&other.input)
    }

    fn read(&mut self, bytes: &[u8]) -> Outcome {
        let (mut scanner, mut rest) = (Scanner::resuming(&self.input), bytes);
        while scanner.step(&mut rest, false, |located| self.output.take(&located)) {}

        let lines = bytes.iter().filter(|&&byte| byte == b'\n').count() as u64;
        let pending = std::mem::take(&mut self.output.pending);
        if pending.has_faults() || !is_worth_learning(scanner.interpreter(), bytes) {
            return Outcome::Refused;
        } else if !scanner.carry.is_empty() {
            return Outcome::Incomplete;
        }
        self.input.clone_from(scanner.interpreter());
        automaton::Output::new(pending.unsent().0)
            .filter(|_| scanner.line == 1 + lines)
            .map_or(Outcome::Refused, Outcome::Converted)
    }

    fn row(&self, bytes: [u8; 2], output: &[u8]) -> Option<Flip> {
        let size = self.input.wide_set(bytes[0])?.shape().size;
        Some(Flip { size, high: bytes[0] & 0x80, flipped: (bytes[1] ^ output.last()?) & 0x80 })
    }
}

/// Copies the characters of a set, into the same half of the code or the other.
#[derive(Clone, Copy, PartialEq)]
struct Flip {
    size: Size,
    /// The eighth bit in the input.
    high: u8,
    /// That bit, if it is to change.
    flipped: u8,
}

impl Row for Flip {
    #[inline(always)]
    fn convert(&self, [first, second]: [u8; 2]) -> Option<([u8; 4], usize)> {
        let is_whole = self.size.bytes().contains(&(second ^ self.high));
        is_whole.then_some(([first ^ self.flipped, second ^ self.flipped, 0, 0], 2))
    }
}
