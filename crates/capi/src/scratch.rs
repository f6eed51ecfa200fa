//! Output that may yet be taken back.

use iso2022::{Convert, Fault, Progress, Status};

/// A buffer that is zeroed only when it grows.
#[derive(Debug, Default)]
pub struct Scratch {
    buffer: Vec<u8>,
    length: usize,
}

/// What to ask of a converter.
#[derive(Clone, Copy, Debug)]
pub enum Call<'a> {
    Convert(&'a [u8]),
    Flush,
    Finish,
}

impl Scratch {
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }

    pub const fn len(&self) -> usize {
        self.length
    }

    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }

    /// Appends the output of `call`. Stops at the first fault, unless there is a `tally` for them.
    pub fn append(
        &mut self,
        converter: &mut impl Convert,
        mut call: Call,
        mut tally: Option<&mut usize>,
    ) -> Result<(), Fault> {
        loop {
            let room = &mut self.buffer[self.length..];
            let Progress { read, written, status } = match call {
                Call::Convert(input) => converter.convert(input, room, false),
                Call::Flush => converter.flush(room),
                Call::Finish => converter.convert(&[], room, true),
            };
            self.length += written;
            if let Call::Convert(input) = &mut call {
                *input = &input[read..];
            }
            match (status, &mut tally) {
                (Status::InputEmpty, _) => return Ok(()),
                (Status::OutputFull, _) => self.buffer.resize(2 * self.buffer.len() + 256, 0),
                (Status::Fault(_), Some(tally)) => **tally += 1,
                (Status::Fault(fault), None) => return Err(fault),
            }
        }
    }
}
