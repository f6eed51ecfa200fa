//! Drives a converter from an input to the output.

use std::io::Write;

use anyhow::Result;
use iso2022::{Convert, Fault, Status};

use crate::input::{CHUNK_SIZE, Event};
use crate::options::OnFault;
use crate::outcome::Outcome;
use crate::output::Output;
use crate::report::FaultReport;

/// The output buffer and the fault count of one run, over all its inputs.
#[derive(Debug)]
pub struct Pump<'a> {
    output: &'a mut Output,
    buffer: Vec<u8>,
    report: FaultReport,
    stop: bool,
    first_fault: Option<Fault>,
}

/// Where the bytes that a converter sees come from.
#[derive(Clone, Debug)]
pub struct Origin {
    pub file: String,
    /// The length of a byte-order mark that the converter was not given.
    pub skipped: u64,
}

impl Origin {
    pub fn new(file: &str) -> Self {
        Self { file: file.into(), skipped: 0 }
    }
}

impl<'a> Pump<'a> {
    pub fn new(output: &'a mut Output, on_fault: OnFault, report: FaultReport) -> Self {
        let (buffer, stop) = (vec![0; 2 * CHUNK_SIZE], on_fault == OnFault::Stop);
        Self { output, buffer, report, stop, first_fault: None }
    }

    /// Converts what `event` brings and writes it out.
    pub fn feed(
        &mut self,
        converter: &mut impl Convert,
        origin: &Origin,
        event: Event,
    ) -> Result<Outcome> {
        let (mut rest, _) = event.parts();
        let mut outcome = Outcome::Clean;
        loop {
            let progress = match event {
                _ if outcome == Outcome::Stopped => converter.stop(&mut self.buffer),
                Event::Data(_) => converter.convert(rest, &mut self.buffer, false),
                Event::Idle => converter.flush(&mut self.buffer),
                Event::End => converter.convert(rest, &mut self.buffer, true),
            };
            rest = &rest[progress.read..];
            self.output.write_all(&self.buffer[..progress.written])?;
            match progress.status {
                Status::InputEmpty => break,
                Status::OutputFull => {}
                Status::Fault(fault) => outcome = self.record(origin, fault),
            }
        }
        self.output.flush()?;
        Ok(outcome)
    }

    fn record(&mut self, origin: &Origin, fault: Fault) -> Outcome {
        self.report.record(&origin.file, fault.line, origin.skipped + fault.span.start, &fault);
        self.first_fault.get_or_insert(fault);
        if self.stop { Outcome::Stopped } else { Outcome::Faulty }
    }

    /// The first fault since this was last called.
    pub fn take_first_fault(&mut self) -> Option<Fault> {
        self.first_fault.take()
    }

    /// Gives the number of faults, if there were any.
    pub fn finish(self) -> Outcome {
        self.report.finish()
    }
}
