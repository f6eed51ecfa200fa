//! What each byte of a single-byte code is in the target. It is learned from the interpreter and
//! the encoder, as each byte first comes.

use iso2022_interpreter::{Character, Event, Interpreter};
use iso2022_parser::Token;
use iso2022_registry::Glyph;

use crate::Encoder;
use crate::encoder::Context;

/// How many bytes are converted before their entries are checked.
const CHUNK: usize = 32;

/// What a byte becomes.
#[derive(Clone, Copy, Debug)]
struct Entry {
    bytes: [u8; 4],
    /// How many of them count, or one of the values below, which no sum of lengths reaches.
    length: u32,
}

const UNKNOWN: u32 = 0x1_0000;
/// The byte is a fault, or depends on those around it.
const REFUSED: u32 = 0x2_0000;

#[derive(Clone, Debug)]
pub(super) struct Table {
    entries: [Entry; 0x100],
    /// The states for which the entries hold.
    interpreter: Interpreter,
    context: Context,
}

/// The character that `byte` is by itself, if reading it changes nothing.
pub(super) fn character(interpreter: &Interpreter, byte: u8) -> Option<char> {
    let (mut after, input) = (interpreter.clone(), [byte]);
    let c = match after.step(&input, false).filter(|step| !step.lost)?.event {
        Event::Graphic(Character { glyph: Some(Glyph::Char(c)), count: 1, .. })
        | Event::Text(Glyph::Char(c)) => c,
        Event::Control(Token::C0(_)) => byte.into(),
        _ => return None,
    };
    // Lines are counted in the input.
    (after.reads_like(interpreter) && (c == '\n') == (byte == b'\n')).then_some(c)
}

impl Table {
    pub fn new(interpreter: &Interpreter, context: Context) -> Self {
        let entries = [Entry { bytes: [0; 4], length: UNKNOWN }; _];
        Self { entries, interpreter: interpreter.clone(), context }
    }

    pub fn holds_for(&self, interpreter: &Interpreter, context: Context) -> bool {
        self.context == context && self.interpreter.reads_like(interpreter)
    }

    /// Converts the start of `input` as `encoder` would, and returns the bytes read and written.
    /// The last byte that it could convert is left, since a mark may follow.
    pub fn run(&mut self, encoder: &Encoder, input: &[u8], output: &mut [u8]) -> (usize, usize) {
        let (mut read, mut written, mut teacher) = (0, 0, None);
        'run: loop {
            let run = self.chunks(&input[read..], &mut output[written..]);
            (read, written) = (read + run.0, written + run.1);
            for _ in 0..CHUNK {
                let Some(&byte) = input.get(read) else { break 'run };
                if self.entries[usize::from(byte)].length == UNKNOWN {
                    self.learn(byte, teacher.get_or_insert_with(|| encoder.clone()));
                }
                let Entry { bytes, length } = self.entries[usize::from(byte)];
                match output[written..].first_chunk_mut() {
                    Some(room) if length != REFUSED => *room = bytes,
                    _ => break 'run,
                }
                (read, written) = (read + 1, written + length as usize);
            }
        }
        input[..read].last().map_or((0, 0), |&last| {
            (read - 1, written - self.entries[usize::from(last)].length as usize)
        })
    }

    /// Converts whole chunks, for as long as they have only bytes that are in the table.
    fn chunks(&self, input: &[u8], output: &mut [u8]) -> (usize, usize) {
        let (mut read, mut written) = (0, 0);
        for chunk in input.as_chunks::<CHUNK>().0 {
            let Some(room) = output[written..].first_chunk_mut::<{ 0x100 + 4 }>() else { break };
            let length = chunk.iter().fold(0, |length, &byte| {
                let entry = &self.entries[usize::from(byte)];
                room[usize::from(length as u8)..][..4].copy_from_slice(&entry.bytes);
                length + entry.length
            });
            if length >= UNKNOWN {
                break;
            }
            (read, written) = (read + CHUNK, written + length as usize);
        }
        (read, written)
    }

    fn learn(&mut self, byte: u8, teacher: &mut Encoder) {
        let entry = &mut self.entries[usize::from(byte)];
        let c = character(&self.interpreter, byte);
        let length = c.and_then(|c| teacher.encode_alone(c, &mut entry.bytes));
        entry.length = length.map_or(REFUSED, |length| length as u32);
    }
}
