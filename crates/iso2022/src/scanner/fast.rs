//! The fast path: running a kernel by a [`Plan`], and keeping the interpreter in step with it.

use iso2022_interpreter::{Coding, Interpreter, Judge, State, Step, lower_element};
use iso2022_parser::Element::{self, G0, G1};
use iso2022_parser::{ESC, SI, SO};
use iso2022_registry::{Cell, Glyph, Set, UNALLOCATED};
use iso2022_simd::{Kernel, PairState, Run, Scheme, Singles};

use super::plan::{Plan, Planner, RecentDesignations};

/// How far ahead a charset is searched for a switch, which bounds what a fault wastes.
const SEARCH_WINDOW: usize = 4096;

#[derive(Clone, Debug)]
pub(crate) struct FastPath {
    /// `None` leaves everything to the interpreter.
    pub kernel: Option<Kernel>,
    /// See [`Scanner::is_direct`](super::Scanner::is_direct).
    pub is_direct: bool,
    /// For the present state, and for those that its kernel can reach.
    plan: Option<Plan>,
    recent: RecentDesignations,
    unique: Option<Box<Unique>>,
}

/// G1 to G3 less the characters that ISO 4873 9.2 wants from a lower set.
#[derive(Clone, Debug)]
struct Unique {
    sets: [Option<&'static Set>; 4],
    cells: [[Cell; 96]; 3],
}

impl FastPath {
    #[inline]
    pub fn new(kernel: Kernel) -> Self {
        let kernel = Some(kernel);
        Self {
            kernel,
            is_direct: false,
            plan: None,
            recent: RecentDesignations::default(),
            unique: None,
        }
    }

    /// Starts afresh, at any point of a stream.
    pub fn forget(&mut self) {
        (self.plan, self.recent, self.unique) = (None, RecentDesignations::unknown(), None);
        self.is_direct = false;
    }

    /// Keeps up with a change of state that no step has made.
    #[inline]
    pub const fn drop_plan(&mut self) {
        self.plan = None;
    }

    /// Keeps up with a step that the interpreter had to take.
    #[inline]
    pub fn note(&mut self, step: &Step, bytes: &[u8], conforms: bool, changes_state: bool) {
        if self.recent.note(step, bytes, conforms) || changes_state {
            self.plan = None;
        }
    }

    /// Decodes as much of `input` as the plan for the present state allows.
    #[inline(always)]
    pub fn run(
        &mut self,
        interpreter: &mut Interpreter,
        judge: Option<&mut Judge>,
        input: &[u8],
        output: &mut [u8],
    ) -> Run {
        let Some(kernel) = self.kernel else {
            return Run::default();
        };
        // Korean and Chinese mail starts with a designation, which would undo the plan at once.
        if self.plan.is_none() && !input.starts_with(b"\x1b$)") {
            self.make_plan(interpreter, judge.as_deref());
        }
        let Some(plan) = &self.plan else {
            return Run::default();
        };
        let state = interpreter.state_mut();
        let designated = judge.as_ref().is_some_and(|judge| judge.is_designated(G1));
        let mut pair_state = PairState { wide: state.gl == G1, designated };
        let run = match plan {
            Plan::Nothing => return Run::default(),
            Plan::Utf8(plain) => kernel.utf8(*plain, input, output),
            Plan::Charset(extensible) => {
                charset(kernel, &mut state.coding, *extensible, input, output)
            }
            Plan::Singles(singles) => {
                let narrowed;
                let singles = match &self.unique {
                    None => singles,
                    Some(unique) => {
                        let right =
                            std::array::from_fn(|i| singles.right[i].and(Some(&unique.cells[i])));
                        narrowed = Singles { right, ..*singles };
                        &narrowed
                    }
                };
                let mut invoked = state.gr.map_or(0, |gr| (gr as usize).saturating_sub(1));
                let run = kernel.singles(singles, &mut invoked, input, output);
                state.gr = state.gr.map(|_| Element::ALL[invoked + 1]);
                run
            }
            Plan::Pairs { pairs, leave, sets } => {
                if let Some([_, wide]) = sets {
                    pair_state.wide = state.sets[0] == Some(wide);
                }
                let Run { mut read, written, lines } =
                    kernel.pairs(pairs, &mut pair_state, input, output);
                // A kernel never ends in a switch, but most headers do.
                if let (Some(leave), true) = (leave, pair_state.wide)
                    && leave.starts(&input[read..])
                {
                    (read, pair_state.wide) = (read + leave.length(), false);
                }
                match sets {
                    Some(sets) => state.sets[0] = Some(sets[usize::from(pair_state.wide)]),
                    None => state.gl = if pair_state.wide { G1 } else { G0 },
                }
                Run { read, written, lines }
            }
        };
        if let Some(judge) = judge {
            let per_line = matches!(plan, Plan::Pairs { pairs, .. } if matches!(pairs.scheme, Scheme::Shifts { .. }));
            let designated = pair_state.designated && (per_line || run.lines == 0);
            judge.skip(&output[..run.written], run.lines, state, designated);
        }
        run
    }

    #[inline(never)]
    fn make_plan(&mut self, interpreter: &Interpreter, judge: Option<&Judge>) {
        self.plan = Some(Planner { interpreter, judge, recent: &self.recent }.plan());
        if judge.is_some_and(Judge::has_version) {
            Unique::update(&mut self.unique, interpreter.state());
        } else {
            self.unique = None;
        }
    }
}

impl Unique {
    #[inline(never)]
    fn update(unique: &mut Option<Box<Self>>, state: &State) {
        if unique.as_ref().is_some_and(|unique| unique.sets == state.sets) {
            return;
        }
        let cells = [1, 2, 3].map(|index| {
            std::array::from_fn(|position| {
                let set = state.sets[index]?;
                let Glyph::Char(c) = set.glyph(0x20 + position as u32)? else {
                    return None;
                };
                let is_lowest = lower_element(state, Element::ALL[index], c).is_none();
                is_lowest.then_some(set.table()?.single()?[position])
            })
            .map(|cell| cell.unwrap_or(UNALLOCATED))
        });
        *unique = Some(Box::new(Self { sets: state.sets, cells }));
    }
}

#[inline(never)]
fn charset(
    kernel: Kernel,
    coding: &mut Coding,
    extensible: bool,
    mut input: &[u8],
    output: &mut [u8],
) -> Run {
    if extensible {
        input = &input[..input.len().min(SEARCH_WINDOW)];
        input = &input[..memchr::memchr3(ESC, SO, SI, input).unwrap_or(input.len())];
    }
    crate::charset::decode_run(kernel, coding, input, output)
}
