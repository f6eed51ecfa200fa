//! `iso2022 decode`

use anyhow::Result;
use iso2022::Decoder;

use crate::advice::Advice;
use crate::input::Inputs;
use crate::options::{CodeOptions, OnFault};
use crate::outcome::Outcome;
use crate::output::Destination;
use crate::pump::{Origin, Pump};
use crate::report::FaultReport;

/// Decode text to UTF-8
///
/// Designations, shifts and announcers are consumed. Every other control function passes through.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  iso2022 decode letter.txt
  iso2022 decode -f iso-4873-1 --g1 144 report.dat.gz -o report.txt
  tail -f host.log | iso2022 decode -f euc-kr")]
pub struct Args {
    /// The code of the input; `iso2022 labels` lists them
    #[arg(short, long, value_name = "LABEL", default_value = "auto")]
    from: String,
    /// Treat as a fault whatever `check` calls an error
    #[arg(long)]
    strict: bool,
    /// Join characters that are struck over each other with BS or CR
    #[arg(long)]
    compose: bool,
    /// Put back ESC bytes that were stripped in transit; this is a guess
    #[arg(long)]
    repair: bool,
    /// What to do with bytes that cannot be decoded
    #[arg(long, value_enum, value_name = "ACTION", default_value_t)]
    on_error: OnFault,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    code: CodeOptions,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let initial = Decoder::new(&self.code.label(&self.from)?)
            .on_error(self.on_error.into())
            .strict(self.strict)
            .compose(self.compose)
            .repair(self.repair);
        self.destination.write(|output| {
            let mut pump = Pump::new(output, self.on_error, FaultReport::default());
            let outcome = self.inputs.each(|input| {
                let (mut decoder, origin) = (initial.clone(), Origin::new(input.name()));
                let mut advice = Advice::default();
                let outcome = input.stream(|event| {
                    advice.watch(event);
                    pump.feed(&mut decoder, &origin, event)
                })?;
                advice.give(&origin.file, &decoder, self.repair, outcome);
                Ok(outcome)
            })?;
            Ok(outcome.max(pump.finish()))
        })
    }
}
