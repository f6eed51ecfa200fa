//! Going from a single-byte code straight to the target, with no UTF-8 between them.

use iso2022_interpreter::{Coding, Interpreter};

use super::table::{Table, character};
use super::{ROUND_INPUT, Transcoder};

/// After a run of this length, the table will probably soon take over again.
const LONG_RUN: usize = 512;
/// So the next round is this short. Those after it grow.
const SHORT_ROUND: usize = 64;

#[derive(Clone, Debug, Default)]
pub(super) struct Direct {
    /// Not known until there is enough input to pay for a table.
    is_single_byte: Option<bool>,
    table: Option<Box<Table>>,
    /// The length of the last round.
    round: usize,
}

#[derive(PartialEq, Eq)]
pub(super) enum Outcome {
    /// The bytes read and written, and the most input that the next round should take.
    Ran { run: (usize, usize), round: usize },
    /// The encoder must first write the character that it holds.
    MustFlush,
}

impl Transcoder {
    /// Converts what the table can. No text may wait for the encoder.
    pub(super) fn run_directly(&mut self, input: &[u8], output: &mut [u8]) -> Outcome {
        let Self { decoder, editor, encoder, direct, .. } = self;
        if direct.is_single_byte.is_none() && input.len() >= ROUND_INPUT {
            direct.is_single_byte = decoder.idle_interpreter().map(is_single_byte);
        }
        let is_wanted = direct.is_single_byte == Some(true) && editor.newline.is_none();
        let idle = is_wanted.then(|| decoder.idle_interpreter()).flatten();
        let Some(interpreter) = idle.filter(|it| !it.is_in_ascii() || is_dense(input)) else {
            return Outcome::Ran { run: (0, 0), round: ROUND_INPUT };
        };
        let mut run = (0, 0);
        // The first round sees to a byte-order mark, and to whatever starts the output.
        if editor.read() > 0
            && let Some(next) = input.first().and_then(|&byte| character(interpreter, byte))
            && encoder.may_flush_before(next)
        {
            if encoder.pending() > 0 {
                return Outcome::MustFlush;
            } else if let Some(context) = encoder.context() {
                let new = || Box::new(Table::new(interpreter, context));
                let table = direct.table.get_or_insert_with(new);
                if table.holds_for(interpreter, context) {
                    run = table.run(encoder, input, output);
                    decoder.pass_over(&input[..run.0]);
                }
            }
        }
        let longer = if run.0 < LONG_RUN { 4 * direct.round } else { 0 };
        direct.round = longer.clamp(SHORT_ROUND, ROUND_INPUT);
        Outcome::Ran { run, round: direct.round }
    }
}

/// Whether `input` starts with enough beyond ASCII. Where there is little, the kernels are faster.
fn is_dense(input: &[u8]) -> bool {
    input.iter().take(256).filter(|byte| !byte.is_ascii()).count() >= 16
}

/// Whether the code that `interpreter` reads has only characters of one byte, and keeps its sets.
fn is_single_byte(interpreter: &Interpreter) -> bool {
    let state = interpreter.state();
    !interpreter.setup().is_extensible()
        && match state.coding {
            Coding::Iso2022 => state.sets.iter().flatten().all(|set| set.shape().width == 1),
            Coding::Foreign(charset) => {
                (0x80..=0xFF).all(|it| charset.decode(&[it], false).is_some())
            }
            _ => false,
        }
}
