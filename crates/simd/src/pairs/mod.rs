//! Runs of ASCII mixed with one two-byte set: EUC and the 7-bit mail codes.

mod blocks;
mod masks;

use crate::job::Job;
use crate::vector::Vector;
use crate::{AsciiSet, Cell, Run, Switch};

/// How two-byte characters are told from ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheme {
    /// They are in GR, as in EUC.
    HighBit,
    /// G0 is designated back and forth, as in ISO-2022-JP.
    Designations {
        /// Designates the two-byte set.
        enter: Switch,
        /// Designates ASCII.
        leave: Switch,
    },
    /// They are in G1, between SO and SI, as in ISO-2022-KR and ISO-2022-CN.
    Shifts {
        /// Designates the same set again, outside SO and SI.
        designator: Option<Switch>,
        /// Whether SO needs a designator earlier on its own line.
        per_line: bool,
    },
}

impl Scheme {
    /// What enters and what leaves the two-byte set.
    #[inline(always)]
    pub(crate) fn switches(self) -> Option<[Switch; 2]> {
        match self {
            Self::HighBit => None,
            Self::Designations { enter, leave } => Some([enter, leave]),
            Self::Shifts { .. } => Some([Switch::SO, Switch::SI]),
        }
    }

    #[inline(always)]
    fn is_per_line(self) -> bool {
        matches!(self, Self::Shifts { per_line: true, .. })
    }
}

/// What a run may hold.
///
/// A switch is taken only if it changes the set and a character follows it, so a run never holds
/// an empty segment and never ends in a switch. Nothing but characters is taken between an
/// `enter` and its `leave`.
#[derive(Clone, Copy, Debug)]
pub struct Pairs<'a> {
    /// Bytes that stand for themselves. None of them may start a switch.
    pub plain: AsciiSet,
    /// The 94²-set. The cells of its first and last row and column must be special.
    pub cells: &'a [Cell; 96 * 96],
    /// How it is reached.
    pub scheme: Scheme,
}

/// Where a run starts or ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PairState {
    /// The two-byte set is in GL.
    pub wide: bool,
    /// The line has had its designator. Kept only for [`Scheme::Shifts`] with `per_line`.
    pub designated: bool,
}

impl Pairs<'_> {
    /// Decodes the characters that come next, whose bytes have `high` as bit 8.
    #[inline(always)]
    fn characters(&self, high: u8, input: &[u8], output: &mut [u8], run: &mut Run) {
        let mut done = *run;
        for &[first, second] in input[run.read..].as_chunks().0 {
            let (row, cell) = (first.wrapping_sub(high | 0x21), second.wrapping_sub(high | 0x21));
            let index = || usize::from(row) * 96 + usize::from(cell) + 97;
            if row >= 94 || cell >= 94 || !done.put::<3>(self.cells[index()], 2, output) {
                break;
            }
        }
        *run = done;
    }
}

impl Job for (&Pairs<'_>, &mut PairState) {
    #[inline]
    fn scalar(&mut self, input: &[u8], output: &mut [u8], limit: usize) -> Run {
        let (pairs, state) = self;
        let mut run = Run::default();
        // The slack holds a switch and its first character, if they start before the limit.
        let input = &input[..input.len().min(limit.saturating_add(8))];
        let Some([enter, leave]) = pairs.scheme.switches() else {
            loop {
                pairs.plain.copy(input, output, &mut run);
                let start = run.read;
                pairs.characters(0x80, input, output, &mut run);
                if run.read == start {
                    return run;
                }
            }
        };
        let (designator, per_line) = match pairs.scheme {
            Scheme::Shifts { designator, per_line } => (designator, per_line),
            _ => (None, false),
        };
        // The length of the switch just taken, while it waits for a character.
        let mut pending = 0;
        loop {
            let before = run;
            if state.wide {
                pairs.characters(0, input, output, &mut run);
            } else {
                pairs.plain.copy(input, output, &mut run);
                state.designated &= !per_line || run.lines == before.lines;
            }
            if pending > 0 && run.read == before.read {
                run.read -= pending;
                state.wide ^= true;
                return run;
            }
            let rest = &input[run.read..];
            let switch = if state.wide { leave } else { enter };
            if switch.starts(rest) && (state.wide || state.designated || !per_line) {
                pending = switch.length();
                run.read += pending;
                state.wide ^= true;
            } else if let Some(designator) = designator.filter(|d| !state.wide && d.starts(rest)) {
                pending = 0;
                run.read += designator.length();
                state.designated |= per_line;
            } else {
                return run;
            }
        }
    }

    /// Just after a fault, a segment is out of step and the next fault is near.
    #[inline(always)]
    fn expects_fault(&self, input: &[u8]) -> bool {
        let (pairs, state) = self;
        state.wide || !matches!(pairs.scheme, Scheme::HighBit) && input.first() >= Some(&0x80)
    }

    #[inline(always)]
    fn refuses(&self, input: &[u8]) -> bool {
        let (pairs, state) = self;
        match (input, pairs.scheme.switches()) {
            ([], _) | ([0x80..=0xA0 | 0xFF, ..], None) | ([0x80..=0xFF, ..], Some(_)) => true,
            (_, Some([_, leave])) => {
                state.wide && input.len() == leave.length() && leave.starts(input)
            }
            _ => false,
        }
    }

    #[inline(always)]
    fn blocks<V: Vector>(&mut self, vector: V, input: &[u8], output: &mut [u8]) -> Run {
        let (pairs, state) = self;
        // Each use is compiled with its scheme known, and so without the masks of the others.
        macro_rules! decode {
            ($scheme:expr) => {
                blocks::decode(vector, &Pairs { scheme: $scheme, ..**pairs }, state, input, output)
            };
        }
        match pairs.scheme {
            Scheme::HighBit => decode!(Scheme::HighBit),
            Scheme::Designations { enter, leave } if enter.length() == 3 && leave.length() == 3 => {
                decode!(Scheme::Designations { enter: enter.as_three(), leave: leave.as_three() })
            }
            scheme @ Scheme::Designations { .. } => decode!(scheme),
            Scheme::Shifts { designator: Some(designator), per_line: false }
                if designator.length() == 4 =>
            {
                decode!(Scheme::Shifts { designator: Some(designator.as_four()), per_line: false })
            }
            scheme @ Scheme::Shifts { .. } => decode!(scheme),
        }
    }
}
