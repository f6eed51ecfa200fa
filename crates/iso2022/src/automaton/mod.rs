//! A byte automaton that is built while it runs, like the lazy DFA of a regular expression engine.
//!
//! It asks a slow converter what a sequence of bytes does in a state, once, and keeps the answer in
//! a table. So it is as right as that converter, for any profile, and knows nothing of any.

use std::fmt;

/// The most bytes in a sequence.
const LONGEST: usize = 12;

/// A node takes 2.3 KB, so these bound the memory at under 3 MB.
const MOST_NODES: usize = 1024;
const MOST_STATES: usize = 128;

/// Tables that are full are given up after so many sequences that found no place in them.
const MISSES_BEFORE_CLEARING: usize = 1 << 16;

/// The node that no sequence goes on from.
const STOP: u32 = 0;

/// What a transition writes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Output {
    bytes: [u8; 4],
    length: u8,
}

impl Output {
    const EMPTY: Self = Self { bytes: [0; 4], length: 0 };
    /// Marks a transition to [`STOP`] that has been learned, unlike one that is still to be.
    const REFUSED: Self = Self { bytes: [0; 4], length: 1 };

    /// `None` if `text` is too long for a transition.
    pub fn new(text: &[u8]) -> Option<Self> {
        let mut bytes = [0; 4];
        bytes.get_mut(..text.len())?.copy_from_slice(text);
        Some(Self { bytes, length: text.len() as u8 })
    }
}

/// A converter, between two sequences.
pub(crate) trait Machine: Clone {
    /// Whether the two would convert any input alike.
    fn is_same(&self, other: &Self) -> bool;

    /// Converts `bytes`, which more may follow.
    fn read(&mut self, bytes: &[u8]) -> Outcome;
}

pub(crate) enum Outcome {
    /// They are converted to this, and nothing is held back.
    Converted(Output),
    /// That depends on what follows.
    Incomplete,
    /// They need more than a table can do, such as the report of a fault.
    Refused,
}

/// Part of the way through a sequence.
#[derive(Clone, Copy)]
struct Node {
    /// The state that the sequence started in.
    state: usize,
    /// How many of its bytes have been read.
    depth: usize,
}

pub(crate) struct Automaton<M> {
    /// Each state, with the node in which its sequences start.
    states: Vec<(M, u32)>,
    nodes: Vec<Node>,
    /// For each node and byte, the next node. A node is named by the index of its first entry.
    next: Vec<u32>,
    /// For each node and byte, the output. Apart from `next`, so that more of that stays in the cache.
    outputs: Vec<Output>,
    misses: usize,
}

impl<M: Machine> Automaton<M> {
    pub fn new() -> Self {
        let mut automaton =
            Self { states: vec![], nodes: vec![], next: vec![], outputs: vec![], misses: 0 };
        automaton.add_node(Node { state: 0, depth: 0 });
        automaton
    }

    /// Converts the whole sequences that start `input`, as `machine` would, and brings it to the
    /// state after them. Returns how many bytes were read and written.
    pub fn run(&mut self, machine: &mut M, input: &[u8], output: &mut [u8]) -> (usize, usize) {
        if self.misses > MISSES_BEFORE_CLEARING {
            *self = Self::new();
        }
        let Some(mut node) = self.start_of(machine) else { return (0, 0) };
        let (mut read, mut written) = (0, 0);
        loop {
            self.follow(&mut node, input, &mut read, output, &mut written);
            let Node { state, depth } = self.nodes[node as usize / 256];
            let goes_on = input.get(read).is_some_and(|&byte| {
                let entry = node as usize + usize::from(byte);
                (self.next[entry], self.outputs[entry]) == (STOP, Output::EMPTY)
                    && self.learn(entry, state, &input[read - depth..=read])
            });
            if !goes_on {
                machine.clone_from(&self.states[state].0);
                return (read - depth, written);
            }
        }
    }

    /// Follows the transitions that are known, while there is room.
    #[inline(never)]
    fn follow(
        &self,
        node: &mut u32,
        input: &[u8],
        read: &mut usize,
        output: &mut [u8],
        written: &mut usize,
    ) {
        let outputs = &self.outputs[..self.next.len()];
        let (mut now, mut length, mut rest) = (*node, *written, &input[*read..]);
        while let [byte, after @ ..] = rest
            && let Some(room) = output.get_mut(length..length + 4)
        {
            let entry = now as usize + usize::from(*byte);
            if self.next[entry] == STOP {
                break;
            }
            room.copy_from_slice(&outputs[entry].bytes);
            length += usize::from(outputs[entry].length);
            (now, rest) = (self.next[entry], after);
        }
        (*node, *read, *written) = (now, input.len() - rest.len(), length);
    }

    /// Fills in `entry`, which `bytes` reach from `state`. Returns whether it leads anywhere.
    fn learn(&mut self, entry: usize, state: usize, bytes: &[u8]) -> bool {
        let (start, node) = &self.states[state];
        let mut machine = start.clone();
        let (next, output) = match machine.read(bytes) {
            // Most sequences are characters, which change nothing.
            Outcome::Converted(output) if machine.is_same(start) => (Some(*node), output),
            Outcome::Converted(output) => (self.start_of(&machine), output),
            Outcome::Incomplete if bytes.len() < LONGEST => {
                (self.add_node(Node { state, depth: bytes.len() }), Output::EMPTY)
            }
            _ => (Some(STOP), Output::REFUSED),
        };
        let Some(next) = next else { return false };
        (self.next[entry], self.outputs[entry]) = (next, output);
        next != STOP
    }

    fn start_of(&mut self, machine: &M) -> Option<u32> {
        if let Some(&(_, node)) = self.states.iter().find(|(known, _)| known.is_same(machine)) {
            return Some(node);
        }
        if self.states.len() == MOST_STATES {
            self.misses += 1;
            return None;
        }
        let node = self.add_node(Node { state: self.states.len(), depth: 0 })?;
        self.states.push((machine.clone(), node));
        Some(node)
    }

    fn add_node(&mut self, node: Node) -> Option<u32> {
        if self.nodes.len() == MOST_NODES {
            self.misses += 1;
            return None;
        }
        let first = self.next.len();
        self.nodes.push(node);
        self.next.resize(first + 256, STOP);
        self.outputs.resize(first + 256, Output::EMPTY);
        Some(first as u32)
    }
}

impl<M> fmt::Debug for Automaton<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Automaton").field("nodes", &self.nodes.len()).finish_non_exhaustive()
    }
}
