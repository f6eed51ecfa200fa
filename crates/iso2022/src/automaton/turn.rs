//! When the automaton is used.

use iso2022_interpreter::{Coding, Exit, Interpreter};
use iso2022_parser::{CSI, ESC};

/// The automaton takes over once this many steps have come within [`DENSE_BYTES`]. By then the
/// kernels have seen which sets the stream uses, and a short text has ended.
const STEPS: u16 = 24;

/// A step and a new call of a kernel cost about as much as 80 bytes in the automaton.
const DENSE_BYTES: u32 = 80 * STEPS as u32;

/// How much the automaton reads before the kernels have another try.
const LENGTH: u16 = u16::MAX;

/// What a call of the automaton takes from its turn, so that a turn with many stops ends early.
const CALL_COST: usize = 256;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Turn {
    /// What is left of it, in bytes.
    left: u16,
    /// The steps since the offset `counted_from`, of which the low bits are enough.
    steps: u16,
    counted_from: u32,
}

impl Turn {
    /// Counts a step, not at fault, that was left to the interpreter. It ends at `offset`.
    #[inline]
    pub fn count_step(&mut self, offset: u64) {
        self.steps += 1;
        if self.steps == STEPS {
            if (offset as u32).wrapping_sub(self.counted_from) < DENSE_BYTES && self.left == 0 {
                self.left = LENGTH;
            }
            (self.steps, self.counted_from) = (0, offset as u32);
        }
    }

    /// Faults bring steps with them, and the kernels are the quicker to start again after each.
    #[inline]
    pub fn count_fault(&mut self) {
        (self.steps, self.left) = (0, self.left / 2);
    }

    #[inline]
    pub const fn has_come(self) -> bool {
        self.left > 0
    }

    /// Has `run` convert as much of `input` as the turn allows. Both return the bytes read and
    /// written.
    pub fn take(
        &mut self,
        input: &[u8],
        run: impl FnOnce(&[u8]) -> (usize, usize),
    ) -> (usize, usize) {
        let (read, written) = run(&input[..input.len().min(self.left.into())]);
        self.left = usize::from(self.left).saturating_sub(read + CALL_COST) as u16;
        (read, written)
    }
}

/// Whether `bytes`, which have brought `interpreter` to where it is, may come again as they are.
/// Control sequences are too many, and each byte of a control string or a segment is a new state.
pub(crate) fn is_worth_learning(interpreter: &Interpreter, bytes: &[u8]) -> bool {
    let state = interpreter.state();
    let is_sequence = match bytes {
        [CSI, ..] => state.coding == Coding::Iso2022,
        _ => bytes.starts_with(&[ESC, b'[']),
    };
    !(is_sequence || interpreter.is_in_string() || matches!(state.exit, Exit::After(_)))
}
