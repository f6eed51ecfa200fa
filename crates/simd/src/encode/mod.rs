//! Runs of UTF-8 that become ASCII mixed with one other set.

mod batches;
mod blocks;
mod coded;
mod costs;
mod shifted;
mod splice;

use coded::look_up;
pub use costs::{SHIFT_WINDOW, locking_is_shorter};
pub use shifted::ShiftedCodes;

use crate::job::Job;
use crate::lanes::Lanes;
use crate::vector::Vector;
use crate::{AsciiSet, PairState, Run, Scheme, Switch};

/// What a run may hold. It writes a switch only just before a character that needs it.
#[derive(Clone, Copy, Debug)]
pub struct Codes<'a> {
    /// Bytes that stand for themselves.
    pub plain: AsciiSet,
    /// For each code point, its code in 7-bit form, first byte first. Zero means none, and is
    /// what a surrogate must have.
    pub codes: &'a [[u8; 2]],
    /// How those codes are written.
    pub width: Width,
}

/// How the characters of the other set are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// As one byte, with this as bit 8.
    Single(u8),
    /// As two bytes. With `per_line`, the designator comes before each line's first SO.
    Double(Scheme),
    /// As the two bytes of the table, which need not be in 7-bit form.
    Verbatim,
}

/// Room for a designator, a switch and a character.
const ROOM: usize = 12;

impl Width {
    #[inline(always)]
    fn switches(self) -> Option<[Switch; 2]> {
        match self {
            Self::Single(_) | Self::Verbatim => None,
            Self::Double(scheme) => scheme.switches(),
        }
    }

    /// What must come before each line's first SO.
    #[inline(always)]
    fn designator(self) -> Option<Switch> {
        match self {
            Self::Double(Scheme::Shifts { designator, per_line: true }) => designator,
            _ => None,
        }
    }
}

impl Codes<'_> {
    /// Encodes the characters of the other set that come next, as `N` bytes each.
    #[inline(always)]
    fn characters<const N: usize>(&self, high: u8, input: &[u8], output: &mut [u8], run: &mut Run) {
        while let Some((code, length)) = look_up(self.codes, &input[run.read..])
            && let Some(room) = output[run.written..].first_chunk_mut::<N>()
        {
            room.copy_from_slice(&code.map(|byte| byte | high)[..N]);
            run.read += length;
            run.written += N;
        }
    }
}

impl Run {
    #[inline(always)]
    fn switch(&mut self, switch: Switch, output: &mut [u8]) {
        output[self.written..][..4].copy_from_slice(&switch.padded());
        self.written += switch.length();
    }
}

impl Job for (&Codes<'_>, &mut PairState) {
    #[inline]
    fn scalar(&mut self, input: &[u8], output: &mut [u8], limit: usize) -> Run {
        let (codes, state) = self;
        let mut run = Run::default();
        let input = &input[..input.len().min(limit.saturating_add(2))];
        let Some([enter, leave]) = codes.width.switches() else {
            loop {
                codes.plain.copy(input, output, &mut run);
                let start = run.read;
                match codes.width {
                    Width::Single(high) => codes.characters::<1>(high, input, output, &mut run),
                    Width::Double(_) => codes.characters::<2>(0x80, input, output, &mut run),
                    Width::Verbatim => codes.characters::<2>(0, input, output, &mut run),
                }
                if run.read == start {
                    return run;
                }
            }
        };
        let designator = codes.width.designator();
        loop {
            if state.wide {
                codes.characters::<2>(0, input, output, &mut run);
            } else {
                let lines = run.lines;
                codes.plain.copy(input, output, &mut run);
                state.designated &= designator.is_none() || run.lines == lines;
            }
            let rest = &input[run.read..];
            if output.len() - run.written < ROOM {
                return run;
            } else if state.wide && rest.first().is_some_and(|&byte| codes.plain.contains(byte)) {
                run.switch(leave, output);
            } else if !state.wide && look_up(codes.codes, rest).is_some() {
                if let Some(designator) = designator.filter(|_| !state.designated) {
                    run.switch(designator, output);
                    state.designated = true;
                }
                run.switch(enter, output);
            } else {
                return run;
            }
            state.wide ^= true;
        }
    }

    #[inline(always)]
    fn blocks<V: Vector>(&mut self, vector: V, input: &[u8], output: &mut [u8]) -> Run {
        let (codes, state) = self;
        blocks::encode(vector, codes, codes.width, state, input, output)
    }

    #[inline(always)]
    fn lanes(
        &mut self,
        vector: impl Vector,
        isa: impl Lanes,
        input: &[u8],
        output: &mut [u8],
    ) -> Run {
        match batches::encode(vector, isa, self.0, self.1, input, output) {
            Some(run) => run,
            None => self.blocks(isa, input, output),
        }
    }
}
