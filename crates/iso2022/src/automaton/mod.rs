//! An automaton that is built while it runs, like the lazy DFA of a regular expression engine.
//!
//! It asks a slow converter what a sequence of bytes does in a state, once, and keeps the answer in
//! a table. So it is as right as that converter, for any profile, and knows nothing of any.

mod turn;

use std::cell::RefCell;
use std::thread::LocalKey;

pub(crate) use turn::{Turn, is_worth_learning};

/// The most bytes in a sequence.
const LONGEST: usize = 12;

/// A node takes 3 KB, so these bound the memory at about 3 MB.
const MOST_NODES: usize = 1024;
const MOST_STATES: usize = 256;

/// Tables that are full are given up after so many sequences that found no place in them.
const MISSES_BEFORE_CLEARING: usize = 4096;

/// What a transition writes: up to seven bytes, and then their number.
#[derive(Clone, Copy)]
pub(crate) struct Output([u8; 8]);

impl Output {
    const EMPTY: Self = Self([0; 8]);

    /// `None` if `bytes` are too many.
    pub fn new(bytes: &[u8]) -> Option<Self> {
        let mut output = [0, 0, 0, 0, 0, 0, 0, bytes.len() as u8];
        output[..7].get_mut(..bytes.len())?.copy_from_slice(bytes);
        Some(Self(output))
    }

    #[inline(always)]
    fn len(self) -> usize {
        self.0[7].into()
    }

    /// Returns whether there was room.
    #[inline(always)]
    fn put(&self, output: &mut [u8], written: &mut usize) -> bool {
        let Some(room) = output.get_mut(*written..*written + 8) else { return false };
        room.copy_from_slice(&self.0);
        *written += self.len();
        true
    }
}

/// A converter, between two sequences.
pub(crate) trait Machine: Clone + 'static {
    type Row: Row;

    /// Whether the two would convert any input alike.
    fn is_same(&self, other: &Self) -> bool;

    /// Converts `bytes`, which more may follow.
    fn read(&mut self, bytes: &[u8]) -> Outcome;

    /// If the two `bytes` are a character that became `output`, what the others of its row become.
    /// Each of those must do the same to the state, and have the same bytes written before it.
    fn row(&self, bytes: [u8; 2], output: &[u8]) -> Option<Self::Row>;
}

/// Converts the characters of a two-byte set, which are too many to learn one by one.
pub(crate) trait Row: Copy + PartialEq {
    /// The bytes of a character, and how many of them count.
    fn convert(&self, bytes: [u8; 2]) -> Option<([u8; 4], usize)>;
}

pub(crate) enum Outcome {
    /// They are converted to this, and nothing is held back.
    Converted(Output),
    /// That depends on what follows.
    Incomplete,
    /// They need more than a table can do, such as the report of a fault.
    Refused,
}

/// What a byte leads to. A state is named by the node in which its sequences start.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    /// The sequence ends, and the state stays.
    Same,
    /// The sequence ends in this state.
    State(u16),
    /// The sequence goes on in this node.
    Node(u16),
    /// It starts a character of this one of [`Automaton::rows`].
    Row(u16),
    Refused,
    Unknown,
}

#[derive(Clone, Copy)]
struct Transition {
    output: Output,
    next: Next,
}

pub(crate) struct Automaton<M: Machine> {
    states: Vec<(M, u16)>,
    nodes: Vec<[Transition; 256]>,
    /// Each with the state that its characters lead to.
    rows: Vec<(M::Row, u16)>,
    misses: usize,
}

/// Each thread has one automaton for all its converters of a kind. So what one has learned serves
/// the next, and thousands of them take no more memory than one.
pub(crate) type Shared<M> = RefCell<Automaton<M>>;

/// Converts the whole sequences that start `input`, as `machine` would, and brings it to the state
/// after them. Returns how many bytes were read and written.
pub(crate) fn run<M: Machine>(
    automaton: &'static LocalKey<Shared<M>>,
    machine: &mut M,
    input: &[u8],
    output: &mut [u8],
) -> (usize, usize) {
    // A thread that is ending may have dropped its automaton already.
    automaton.try_with(|it| it.borrow_mut().run(machine, input, output)).unwrap_or((0, 0))
}

impl<M: Machine> Automaton<M> {
    pub const fn new() -> Self {
        Self { states: Vec::new(), nodes: Vec::new(), rows: Vec::new(), misses: 0 }
    }

    fn run(&mut self, machine: &mut M, input: &[u8], output: &mut [u8]) -> (usize, usize) {
        if self.misses > MISSES_BEFORE_CLEARING {
            *self = Self::new();
        }
        let Some(mut state) = self.state_of(machine) else { return (0, 0) };
        let (mut rest, mut written) = (input, 0);
        while let Some((node, length)) = self.follow(&mut state, &mut rest, output, &mut written)
            && let Some(transition) = self.learn(state, rest, length)
        {
            self.nodes[usize::from(node)][usize::from(rest[length - 1])] = transition;
        }
        machine.clone_from(self.machine(state));
        (input.len() - rest.len(), written)
    }

    /// Follows the transitions that are known, while there is room. If it stops at one that is
    /// not, it returns its node, and how many bytes of `input` lead through it.
    #[inline(never)]
    fn follow(
        &self,
        state: &mut u16,
        input: &mut &[u8],
        output: &mut [u8],
        written: &mut usize,
    ) -> Option<(u16, usize)> {
        let (mut now, mut rest, mut end) = (*state, *input, *written);
        let unknown = 'run: loop {
            let start = &self.nodes[usize::from(now)];
            // While the state stays, no lookup waits for the one before it.
            let mut transition = loop {
                let [byte, after @ ..] = rest else { break 'run None };
                let transition = &start[usize::from(*byte)];
                if transition.next != Next::Same {
                    break transition;
                } else if !transition.output.put(output, &mut end) {
                    break 'run None;
                }
                rest = after;
            };
            let (mut node, mut length) = (now, 1);
            while let Next::Node(next) = transition.next {
                let Some(&byte) = rest.get(length) else { break 'run None };
                transition = &self.nodes[usize::from(next)][usize::from(byte)];
                (node, length) = (next, length + 1);
            }
            match transition.next {
                Next::Same if transition.output.put(output, &mut end) => rest = &rest[length..],
                Next::State(next) if transition.output.put(output, &mut end) => {
                    (now, rest) = (next, &rest[length..]);
                }
                Next::Row(index) => {
                    let (row, next) = self.rows[usize::from(index)];
                    let (mut text, mut text_end) = (rest, end);
                    if !transition.output.put(output, &mut text_end)
                        || !character(row, &mut text, output, &mut text_end)
                    {
                        break None;
                    }
                    // In the state that the row leads to, it has nothing to write first.
                    let after = &self.nodes[usize::from(next)];
                    while text
                        .first()
                        .is_some_and(|&it| after[usize::from(it)].next == Next::Row(index))
                        && character(row, &mut text, output, &mut text_end)
                    {}
                    (now, rest, end) = (next, text, text_end);
                }
                Next::Unknown => break Some((node, length)),
                _ => break None,
            }
        };
        (*state, *input, *written) = (now, rest, end);
        unknown
    }

    /// The transition at the last of `length` bytes of `input`, if there is a place for it.
    fn learn(&mut self, state: u16, input: &[u8], length: usize) -> Option<Transition> {
        let mut machine = self.machine(state).clone();
        let (next, output) = match machine.read(&input[..length]) {
            // Most sequences are characters, which change nothing.
            Outcome::Converted(output) if machine.is_same(self.machine(state)) => {
                (Next::Same, output)
            }
            Outcome::Converted(output) => (Next::State(self.state_of(&machine)?), output),
            Outcome::Incomplete if length == 1 => {
                match self.learn_row(state, *input.first_chunk()?) {
                    Some(transition) => return Some(transition),
                    None => (Next::Node(self.add_node()?), Output::EMPTY),
                }
            }
            Outcome::Incomplete if length < LONGEST => {
                (Next::Node(self.add_node()?), Output::EMPTY)
            }
            _ => (Next::Refused, Output::EMPTY),
        };
        Some(Transition { output, next })
    }

    /// The transition at the first of `bytes`, if they are a character of a [`Row`].
    fn learn_row(&mut self, state: u16, bytes: [u8; 2]) -> Option<Transition> {
        let mut machine = self.machine(state).clone();
        let Outcome::Converted(output) = machine.read(&bytes) else { return None };
        let output = &output.0[..output.len()];
        let row = self.machine(state).row(bytes, output)?;
        let (code, length) = row.convert(bytes)?;
        let before = Output::new(output.strip_suffix(&code[..length])?)?;
        let entry = (row, self.state_of(&machine)?);
        if entry.1 == state && before.len() > 0 {
            return None;
        }
        let index = self.rows.iter().position(|known| *known == entry).unwrap_or_else(|| {
            self.rows.push(entry);
            self.rows.len() - 1
        });
        Some(Transition { output: before, next: Next::Row(index.try_into().ok()?) })
    }

    fn machine(&self, state: u16) -> &M {
        &self.states[self.states.partition_point(|known| known.1 < state)].0
    }

    fn state_of(&mut self, machine: &M) -> Option<u16> {
        if let Some(&(_, node)) = self.states.iter().rfind(|known| known.0.is_same(machine)) {
            return Some(node);
        }
        if self.states.len() == MOST_STATES {
            self.misses += 1;
            return None;
        }
        let node = self.add_node()?;
        self.states.push((machine.clone(), node));
        Some(node)
    }

    fn add_node(&mut self) -> Option<u16> {
        if self.nodes.len() == MOST_NODES {
            self.misses += 1;
            return None;
        }
        self.nodes.push([Transition { output: Output::EMPTY, next: Next::Unknown }; 256]);
        Some(self.nodes.len() as u16 - 1)
    }
}

/// Converts the character that starts `input`, and returns whether it could.
#[inline(always)]
fn character(row: impl Row, input: &mut &[u8], output: &mut [u8], written: &mut usize) -> bool {
    let Some((&bytes, rest)) = input.split_first_chunk() else { return false };
    let (Some((code, length)), Some(room)) =
        (row.convert(bytes), output.get_mut(*written..*written + 4))
    else {
        return false;
    };
    room.copy_from_slice(&code);
    (*input, *written) = (rest, *written + length);
    true
}
