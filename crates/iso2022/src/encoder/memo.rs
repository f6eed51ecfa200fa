//! Runs in the codes that no kernel suits, such as Compound Text, DICOM and MARC-8.
//!
//! What the writer does with a character depends only on its state, and a text has few states and
//! few characters. So each step that the writer takes is remembered, and a run replays such steps.

use std::cell::RefCell;

use iso2022_interpreter::{Setup, State};
use iso2022_simd::Run;

use super::positions::Exchanges;
use super::writer::Writer;
use super::{Inner, Options};

/// The memo starts afresh rather than hold more states or pages than these, which take 6 MB.
const MAX_STATES: usize = 255;
const MAX_PAGES: usize = 4096;

/// The first four planes have all the characters of any set.
const CHARACTERS: usize = 0x4_0000;

/// The kernel is judged on this many runs.
const TRIAL_RUNS: u32 = 32;
/// It is set aside if they cover fewer bytes than this.
const TRIAL_BYTES: u64 = 96 * TRIAL_RUNS as u64;
/// It has another trial after this many bytes.
const TERM: u64 = 512 << 10;

/// All of a writer that a step depends on or changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Situation {
    state: State,
    designated: [bool; 4],
}

impl Situation {
    pub const fn of(writer: &Writer) -> Self {
        Self { state: writer.state, designated: writer.designated }
    }

    pub const fn restore(self, writer: &mut Writer) {
        Self { state: writer.state, designated: writer.designated } = self;
    }
}

/// The bytes of a step, then their number and the index of the situation after it. A step with no
/// bytes has not been taken yet.
type Step = [u8; 16];
const LENGTH: usize = 14;
const NEXT: usize = 15;

thread_local! {
    /// One for all the encoders of a thread, as with the decoders' automaton.
    static MEMO: RefCell<Memo> = RefCell::default();
}

/// All of an encoder that a step depends on, and that none changes.
#[derive(PartialEq)]
struct Settings {
    setup: Setup,
    options: Options,
    exchanges: Exchanges,
}

impl Inner {
    /// Remembers that `c` took the bytes that are pending, and led here from `before`.
    pub(super) fn remember(&self, before: Situation, c: char) {
        let (bytes, after) = (&self.writer.pending.bytes, Situation::of(&self.writer));
        _ = MEMO.try_with(|memo| memo.borrow_mut().record(self, before, c, bytes, after));
    }

    /// Replays steps until one is not known, and gives the situation after them.
    pub(super) fn replay(&self, input: &[u8], output: &mut [u8]) -> (Run, Situation) {
        let start = Situation::of(&self.writer);
        let run = MEMO.try_with(|memo| {
            let memo = memo.borrow();
            Some(memo.run(memo.find(self, start)?, input, output))
        });
        run.ok().flatten().unwrap_or((Run::default(), start))
    }

    fn has_settings(&self, Settings { setup, options, exchanges }: &Settings) -> bool {
        (setup, options, exchanges) == (&self.writer.setup, &self.options, &self.twins.exchanges)
    }
}

/// When the memo is used.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Term {
    /// The offset up to which it is used in place of the kernel.
    until: u64,
    /// Where the kernel's trial began, and how many runs it has had.
    trial: (u64, u32),
}

impl Term {
    /// Whether the run at `offset` should be a replay. If not, it counts as one of the kernel's.
    #[inline]
    pub fn takes_run(&mut self, offset: u64) -> bool {
        if !self.is_in_use(offset) {
            self.trial.1 += 1;
            if self.trial.1 == TRIAL_RUNS {
                if offset.saturating_sub(self.trial.0) < TRIAL_BYTES {
                    self.until = offset + TERM;
                }
                self.trial = (offset.max(self.until), 0);
            }
        }
        self.is_in_use(offset)
    }

    #[inline]
    pub const fn is_in_use(&self, offset: u64) -> bool {
        offset < self.until
    }
}

#[derive(Default)]
struct Memo {
    situations: Vec<(Situation, Settings)>,
    /// For each situation and each 64 code points, the index of their page.
    directories: Vec<[u16; CHARACTERS / 64]>,
    /// For each situation, the bytes that are known to be written as they are, and to leave it.
    plain: Vec<[bool; 0x100]>,
    /// The first is empty.
    pages: Vec<[Step; 64]>,
}

impl Memo {
    fn record(
        &mut self,
        encoder: &Inner,
        before: Situation,
        c: char,
        bytes: &[u8],
        after: Situation,
    ) {
        if c as usize >= CHARACTERS || bytes.len() > LENGTH {
            return;
        }
        if self.pages.is_empty()
            || self.pages.len() == MAX_PAGES
            || self.situations.len() + 2 > MAX_STATES
        {
            *self = Self { pages: vec![[[0; 16]; 64]], ..Self::default() };
        }
        let (from, to) = (self.insert(encoder, before), self.insert(encoder, after));
        if c.is_ascii() && bytes == [c as u8] && from == to {
            self.plain[from][c as usize] = true;
        }
        let page = &mut self.directories[from][c as usize / 64];
        if *page == 0 {
            *page = self.pages.len() as u16;
            self.pages.push([[0; 16]; 64]);
        }
        let step = &mut self.pages[usize::from(*page)][c as usize % 64];
        step[..bytes.len()].copy_from_slice(bytes);
        (step[LENGTH], step[NEXT]) = (bytes.len() as u8, to as u8);
    }

    fn find(&self, encoder: &Inner, situation: Situation) -> Option<usize> {
        self.situations
            .iter()
            .rposition(|known| known.0 == situation && encoder.has_settings(&known.1))
    }

    fn insert(&mut self, encoder: &Inner, situation: Situation) -> usize {
        self.find(encoder, situation).unwrap_or_else(|| {
            let (setup, options) = (encoder.writer.setup, encoder.options);
            let exchanges = encoder.twins.exchanges.clone();
            self.situations.push((situation, Settings { setup, options, exchanges }));
            self.directories.push([0; _]);
            self.plain.push([false; 0x100]);
            self.situations.len() - 1
        })
    }

    /// Replays steps from the situation at `index`.
    fn run(&self, mut index: usize, input: &[u8], output: &mut [u8]) -> (Run, Situation) {
        let (mut rest, mut written) = (input, 0);
        'run: loop {
            // While the situation stays, no lookup waits for the one before it.
            let (directory, plain) = (&self.directories[index], &self.plain[index]);
            index = loop {
                let copied = rest.iter().take_while(|&&byte| plain[usize::from(byte)]);
                let copied =
                    copied.zip(&mut output[written..]).map(|(from, to)| *to = *from).count();
                (rest, written) = (&rest[copied..], written + copied);
                let (page, place, after) = match *rest {
                    [a @ ..0x80, ref after @ ..] => (usize::from(a / 64), a, after),
                    [a @ 0xE0..0xF0, b @ 0x80..0xC0, c @ 0x80..0xC0, ref after @ ..]
                        if a > 0xE0 || b >= 0xA0 =>
                    {
                        (usize::from(a % 16) * 64 + usize::from(b % 64), c, after)
                    }
                    [a @ 0xC2..0xE0, b @ 0x80..0xC0, ref after @ ..] => {
                        (usize::from(a % 32), b, after)
                    }
                    [0xF0, b @ 0x90..0xC0, c @ 0x80..0xC0, d @ 0x80..0xC0, ref after @ ..] => {
                        (usize::from(b % 64) * 64 + usize::from(c % 64), d, after)
                    }
                    _ => break 'run,
                };
                let step = &self.pages[usize::from(directory[page])][usize::from(place % 64)];
                match output[written..].first_chunk_mut() {
                    Some(room) if step[LENGTH] > 0 => *room = *step,
                    _ => break 'run,
                }
                (rest, written) = (after, written + usize::from(step[LENGTH]));
                if usize::from(step[NEXT]) != index {
                    break usize::from(step[NEXT]);
                }
            };
        }
        let read = input.len() - rest.len();
        let lines = memchr::memchr_iter(b'\n', &input[..read]).count();
        (Run { read, written, lines }, self.situations[index].0)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Convert, Encoder};

    #[test]
    fn the_kernel_keeps_its_text_when_offsets_are_counted_afresh() {
        let mut encoder = Encoder::new(&"euc-jp".parse().unwrap()).unwrap();
        let text = "日本語の文章です。\n".repeat(40);
        for piece in 1..200 {
            encoder.append(text.as_bytes(), false, &mut Vec::new(), &mut drop);
            assert!(!encoder.inner.term.is_in_use(encoder.inner.offset), "in piece {piece}");
            if piece % 50 == 0 {
                encoder.rebase();
            }
        }
    }
}
