//! Decoding that stops only between characters.

use iso2022::{Convert, Decoder, Fault, Label, OnError};

use crate::conversion::{DESIGNATION, Stop};
use crate::scratch::{Call, Scratch};

#[derive(Clone, Debug)]
pub struct Source {
    decoder: Decoder,
    /// How many bytes the decoder has had.
    offset: u64,
    ignore: bool,
    /// Whether ESC is a character like any other, so that nothing need wait for what follows it.
    is_fixed: bool,
    /// How many faults were left out.
    pub skipped: usize,
}

impl Source {
    pub fn new(label: &Label, ignore: bool) -> Self {
        let decoder = Decoder::new(label).on_error(OnError::Skip);
        // Where G0 is not ASCII, a byte may mean one thing after ESC and another by itself.
        let probe: Vec<u8> = DESIGNATION.iter().copied().chain(b' '..=b'~').collect();
        let mut text = Vec::new();
        decoder.clone().append(&probe, true, &mut text, &mut drop);
        Self { decoder, offset: 0, ignore, is_fixed: text == probe, skipped: 0 }
    }

    /// Decodes what starts within `reach` bytes, as far as it is whole and valid. Returns the state
    /// after that and its length, which is not zero.
    pub fn read(
        &self,
        input: &[u8],
        reach: usize,
        text: &mut Scratch,
    ) -> Result<(Self, usize), Stop> {
        let start = text.len();
        let mut next = self.clone();
        let (whole, stop) = match next.overrun(input, reach.min(input.len()), text) {
            Ok(end) if next.decoder.pending() == 0 => return Ok((next, end)),
            Ok(end) => (end - next.decoder.pending(), Stop::Incomplete),
            Err(fault) => (fault.span.start.saturating_sub(self.offset) as usize, fault.into()),
        };
        text.truncate(start);
        if whole == 0 {
            return Err(stop);
        }
        next = self.clone();
        next.make(Call::Convert(&input[..whole]), text)?;
        if next.decoder.pending() > 0 {
            // It was only what came next that ended the last of them.
            next.make(Call::Finish, text)?;
        }
        Ok((next, whole))
    }

    /// Decodes `reach` bytes, and then what it takes to complete them. Returns how many in all.
    fn overrun(&mut self, input: &[u8], reach: usize, text: &mut Scratch) -> Result<usize, Fault> {
        self.make(Call::Convert(&input[..reach]), text)?;
        let mut end = reach;
        while end - self.decoder.pending() < reach && !self.release(text) && end < input.len() {
            self.make(Call::Convert(&input[end..=end]), text)?;
            end += 1;
        }
        Ok(end)
    }

    /// Takes the start of a control function as it stands, if the rest could change nothing.
    fn release(&mut self, text: &mut Scratch) -> bool {
        if !self.is_fixed {
            return false;
        }
        let (mut decoder, start) = (self.decoder.clone(), text.len());
        let is_whole = text.append(&mut decoder, Call::Finish, None).is_ok();
        if is_whole {
            self.decoder = decoder;
        } else {
            text.truncate(start);
        }
        is_whole
    }

    fn make(&mut self, call: Call, text: &mut Scratch) -> Result<(), Fault> {
        if let Call::Convert(input) = call {
            self.offset += input.len() as u64;
        }
        text.append(&mut self.decoder, call, self.ignore.then_some(&mut self.skipped))
    }
}
