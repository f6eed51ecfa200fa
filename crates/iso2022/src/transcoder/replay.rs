//! Finding the bytes that a character was decoded from.
//!
//! Most text has no fault, so nothing is noted for each character. When the encoder refuses one,
//! a copy of the decoder reads the same input again up to it.

use std::ops::Range;

use iso2022_interpreter::Place;

use crate::{Convert, Decoder, Progress, Status};

/// Which method of a converter is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Call {
    More,
    Flush,
    Last,
}

impl Call {
    #[inline]
    pub fn make(self, decoder: &mut Decoder, input: &[u8], output: &mut [u8]) -> Progress {
        match self {
            Self::Flush if input.is_empty() => decoder.flush(output),
            _ => decoder.decode(input, output, self == Self::Last),
        }
    }
}

/// What it takes to decode one round again.
#[derive(Clone, Debug)]
pub(super) struct Replay {
    decoder: Decoder,
    input: Vec<u8>,
    read: usize,
    call: Call,
    /// The offsets of the text that has yet to be decoded again.
    pub text: Range<u64>,
    scratch: Vec<u8>,
}

/// The most text that is decoded again in one call.
const SCRATCH: usize = 4 << 10;

const LONGEST_CHARACTER: u64 = 4;

impl Replay {
    /// For a round in which `call` took `decoder` through `input`, and gave `text`.
    pub fn new(decoder: Decoder, input: &[u8], call: Call, text: Range<u64>) -> Self {
        Self { decoder, input: input.to_vec(), read: 0, call, text, scratch: Vec::new() }
    }

    /// The place of the step that wrote the byte of text at `offset`.
    #[inline]
    pub fn place_of(&mut self, offset: u64) -> Place {
        self.walk_to(offset).unwrap_or_else(|| self.decode_to(offset))
    }

    /// Goes a character at a time, if `offset` is near. So it is in text of a script that the
    /// encoder lacks.
    #[inline]
    fn walk_to(&mut self, offset: u64) -> Option<Place> {
        let distance = Some(offset - self.text.start).filter(|&it| it <= 2 * LONGEST_CHARACTER)?;
        self.text.start += self.decoder.drop_pending(distance as usize)? as u64;
        loop {
            let (c, place) = self.decoder.peek_character(&self.input[self.read..])?;
            if offset < self.text.start + c.len_utf8() as u64 {
                return Some(place);
            }
            self.decoder.pass_character(&place);
            self.read += (place.span.end - place.span.start) as usize;
            self.text.start += c.len_utf8() as u64;
        }
    }

    #[inline(never)]
    fn decode_to(&mut self, offset: u64) -> Place {
        self.scratch.resize(SCRATCH, 0);
        // A kernel takes longer to start than the interpreter takes for one character.
        let is_near = offset - self.text.start <= LONGEST_CHARACTER;
        loop {
            // With no room, the decoder stops at the first step that has text, and holds that.
            let room = &mut self.scratch[..SCRATCH.min((offset - self.text.start) as usize)];
            let mut decode =
                |decoder: &mut _| self.call.make(decoder, &self.input[self.read..], room);
            let progress = if is_near {
                self.decoder.without_kernel(decode)
            } else {
                decode(&mut self.decoder)
            };
            self.read += progress.read;
            self.text.start += progress.written as u64;
            let input_exhausted = progress.status == Status::InputEmpty && progress.written == 0;
            if input_exhausted && self.call != Call::Last {
                // The fast path passed on the start of a sequence, whose end the interpreter awaits.
                self.call = Call::Last;
            } else if input_exhausted
                || (self.text.start == offset && progress.status == Status::OutputFull)
            {
                return self.decoder.next_place();
            }
        }
    }
}
