//! Converting as much as is valid and fits, and no part of anything more.

use std::mem;

use iso2022::Fault;

use crate::request::Request;
use crate::scratch::Scratch;
use crate::source::Source;
use crate::target::Target;

/// What a code makes of this shows whether it has code extension.
pub const DESIGNATION: &[u8] = b"\x1b(B";

/// The most input that is converted at a time.
const PIECE: usize = 8 << 10;

/// The most characters and control functions that are read to find where a piece may end.
const LOOKAHEAD: usize = 32;

/// Why a call ends before its input does.
#[derive(Debug)]
pub enum Stop {
    Full,
    Incomplete,
    Fault(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// The caller's output.
pub trait Sink {
    fn room(&self) -> usize;

    /// Takes all of `bytes`, or none.
    fn put(&mut self, bytes: &[u8]) -> Result<(), Stop>;
}

#[derive(Debug)]
pub struct Conversion {
    source: Source,
    target: Target,
    initial: (Source, Target),
    /// Under `//TRANSLIT`, the same target under `//IGNORE`: it counts the characters replaced.
    literal: Option<Target>,
    text: Scratch,
    bytes: Scratch,
    /// How many characters this call has left out or replaced.
    inexact: usize,
}

/// Input whose text is in [`Conversion::text`].
struct Piece {
    /// The state after it.
    source: Source,
    length: usize,
    /// Whether no whole, valid character follows it.
    is_last: bool,
}

impl Conversion {
    pub fn new(request: &Request) -> Option<Self> {
        let source = Source::new(&request.from, request.ignore);
        let target = Target::new(&request.to, request.ignore, request.transliterate)?;
        Some(Self {
            initial: (source.clone(), target.clone()),
            source,
            target,
            literal: request.transliterate.then(|| Target::new(&request.to, true, false)).flatten(),
            text: Scratch::default(),
            bytes: Scratch::default(),
            inexact: 0,
        })
    }

    /// Converts from the start of `input`, and returns how many characters were not kept as they are.
    pub fn convert(&mut self, input: &mut &[u8], output: &mut impl Sink) -> Result<usize, Stop> {
        self.inexact = 0;
        if self.target.is_waiting() {
            self.attempt(input, 0, output)?;
        }
        // Once a piece has failed, halving closes in on the character that made it fail.
        let mut reach = PIECE;
        while !input.is_empty() {
            reach = reach.min(input.len()).min(output.room()).max(1);
            match self.attempt(input, reach, output) {
                Ok(()) => {}
                Err(stop) if reach == 1 => return Err(stop),
                Err(_) => reach /= 2,
            }
        }
        Ok(self.inexact)
    }

    /// Writes what returns the output to its initial state, and starts afresh.
    pub fn finish(&mut self, output: &mut impl Sink) -> Result<(), Stop> {
        self.bytes.truncate(0);
        self.target.clone().finish(&mut self.bytes)?;
        output.put(self.bytes.bytes())?;
        self.reset();
        Ok(())
    }

    pub fn reset(&mut self) {
        (self.source, self.target) = self.initial.clone();
    }

    /// Converts about `reach` bytes, or changes nothing.
    fn attempt(
        &mut self,
        input: &mut &[u8],
        reach: usize,
        output: &mut impl Sink,
    ) -> Result<(), Stop> {
        let mut limit = usize::MAX;
        let (piece, target, faults) = loop {
            let piece = self.read(input, reach, limit)?;
            let mut target = self.target.clone();
            self.bytes.truncate(0);
            match target.write(self.text.bytes(), piece.is_last, &mut self.bytes) {
                Ok(faults) => break (piece, target, faults),
                // The fault may be in a mark, and then its base can go without it.
                Err(fault) => match self.target.locate(&fault) {
                    at if reach <= 1 && (1..limit).contains(&at) => limit = at,
                    _ => return Err(fault.into()),
                },
            }
        };
        output.put(self.bytes.bytes())?;
        (self.source, self.target, *input) = (piece.source, target, &input[piece.length..]);

        self.inexact += mem::take(&mut self.source.skipped);
        self.inexact += match &mut self.literal {
            Some(literal) => literal.write(self.text.bytes(), piece.is_last, &mut self.bytes)?,
            None => faults,
        };
        Ok(())
    }

    /// Decodes `reach` bytes, and whatever must be encoded with them while the text is shorter
    /// than `limit`.
    fn read(&mut self, input: &[u8], reach: usize, limit: usize) -> Result<Piece, Stop> {
        self.text.truncate(0);
        let (source, length) = match reach {
            0 => (self.source.clone(), 0),
            _ => self.source.read(input, reach, &mut self.text)?,
        };
        let mut piece = Piece { source, length, is_last: false };
        let mut end = self.text.len();
        // Past designations and shifts, which are taken only with a character after them.
        let mut ahead: Option<(Source, usize)> = None;
        let mut steps = 0;
        while steps < LOOKAHEAD {
            steps += 1;
            let (source, at) =
                ahead.as_ref().map_or((&piece.source, piece.length), |a| (&a.0, a.1));
            let next = match &input[at..] {
                _ if end >= limit => break,
                [] => Err(Stop::Incomplete),
                rest => source.read(rest, 1, &mut self.text),
            };
            match (next, self.text.bytes().split_at(end)) {
                (Ok((source, length)), (before, [])) => {
                    // However much is left out after some text, what comes next may join that.
                    steps -= usize::from(!before.is_empty());
                    ahead = Some((source, at + length));
                }
                (Ok((source, length)), (before, after)) if self.target.joins(before, after) => {
                    (piece.source, piece.length, ahead) = (source, at + length, None);
                    end = self.text.len();
                }
                (next, _) => {
                    piece.is_last = next.is_err();
                    break;
                }
            }
        }
        self.text.truncate(end);
        Ok(piece)
    }
}
