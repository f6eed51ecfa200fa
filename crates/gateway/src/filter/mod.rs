//! One direction of a conversation, with no input or output of its own.

use iso2022::{Convert, ConvertBuf, Fault, Status};

use crate::telnet::{self, Piece};

/// What has passed in one direction.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Traffic {
    /// Bytes taken from the sender.
    pub read: u64,
    /// Bytes handed to the receiver.
    pub written: u64,
    /// How many faults there have been.
    pub faults: u64,
    /// The first of them. Its offset does not count telnet's commands.
    pub first_fault: Option<Fault>,
}

impl Traffic {
    fn note(&mut self, fault: Fault) {
        self.faults += 1;
        self.first_fault.get_or_insert(fault);
    }
}

/// What comes after the input at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Next {
    More,
    /// Nothing for now, so nothing that is complete may be held back.
    Pause,
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Filter<C> {
    pub converter: C,
    pub telnet: Option<telnet::Parser>,
    pub stops_at_fault: bool,
    pub traffic: Traffic,
}

impl<C: Convert> Filter<C> {
    pub fn new(converter: C) -> Self {
        Self { converter, telnet: None, stops_at_fault: false, traffic: Traffic::default() }
    }

    /// What `input` becomes, as far as any fault that this has [`stopped`](Self::stopped) at.
    pub fn pass(&mut self, mut input: &[u8], next: Next) -> Vec<u8> {
        self.traffic.read += input.len() as u64;
        let mut output = Vec::with_capacity(2 * input.len());
        let mut parser = self.telnet.clone();
        while let Some(piece) = parser.as_mut().and_then(|t| t.next(&mut input, next)) {
            match piece {
                Piece::Data(data) => self.convert(data, Next::More, &mut output),
                Piece::Command(command) => {
                    // What was typed before an interrupt must not arrive after it.
                    self.convert(&[], Next::Pause, &mut output);
                    if !self.stopped() {
                        output.extend_from_slice(command);
                    }
                }
            }
        }
        self.telnet = parser;
        self.convert(input, next, &mut output);
        if self.stopped() {
            // A `Vec` is never full.
            _ = self.converter.stop_buf(&mut output);
        }
        output
    }

    pub const fn stopped(&self) -> bool {
        self.stops_at_fault && self.traffic.faults > 0
    }

    fn convert(&mut self, mut data: &[u8], next: Next, output: &mut Vec<u8>) {
        let start = output.len();
        let last = next == Next::End;
        if self.stops_at_fault {
            self.repeat(|converter| converter.convert_buf(&mut data, output, last));
        } else {
            // This cannot stop, but it saves a copy.
            self.converter.append(data, last, output, &mut |fault| self.traffic.note(fault));
        }
        if next == Next::Pause {
            self.repeat(|converter| converter.flush_buf(output));
        }
        if self.telnet.is_some() {
            telnet::double_iac(output, start);
        }
    }

    fn repeat(&mut self, mut call: impl FnMut(&mut C) -> Status) {
        while !self.stopped()
            && let Status::Fault(fault) = call(&mut self.converter)
        {
            self.traffic.note(fault);
        }
    }
}

#[cfg(test)]
mod tests;
