//! `iso2022 explain`

mod html;
mod json;
mod text;

use std::io::{self, Write};

use anyhow::Result;
use iso2022::{Label, Row, Tracer};

use crate::input::{Event, Inputs};
use crate::options::CodeOptions;
use crate::outcome::Outcome;
use crate::output::{Destination, Output};
use crate::{auto, finding};

/// Show what each byte of a stream means
///
/// Each token has a row: its offset, its bytes, their column/row notation, its name and meaning,
/// the text that it stands for, and the state after it. Findings are shown in place.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  iso2022 explain garbled.txt | less
  iso2022 explain -f iso-2022-kr --format html -o trace.html letter.txt")]
pub struct Args {
    /// The code of the input
    #[arg(short, long, value_name = "LABEL", default_value = "auto")]
    from: String,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    code: CodeOptions,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    /// A table
    #[default]
    Text,
    /// One object per line
    #[value(alias = "jsonl")]
    Json,
    /// One self-contained page, coloured by set
    Html,
}

/// A way to present traces, each as it is made.
trait View {
    /// Starts the trace of an input.
    fn start(&mut self, output: &mut Output, file: &str, label: &Label) -> io::Result<()>;

    fn row(&mut self, output: &mut Output, row: &Row) -> io::Result<()>;

    /// Follows the last trace.
    fn finish(&mut self, _output: &mut Output) -> io::Result<()> {
        Ok(())
    }
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let label = self.code.label(&self.from)?;
        let mut view: Box<dyn View> = match self.format {
            Format::Text => Box::<text::Table>::default(),
            Format::Json => Box::<json::Lines>::default(),
            Format::Html => Box::<html::Page>::default(),
        };
        self.destination.write(|output| {
            let outcome = self.inputs.each(|input| {
                let label = auto::resolve(&label, input)?;
                view.start(output, input.name(), &label)?;
                let mut tracer = Tracer::new(&label);
                input.stream(|event| {
                    let (mut written, mut errors) = (Ok(()), 0);
                    let show = |row: Row| {
                        errors += row.findings.iter().filter(|f| finding::is_error(f)).count();
                        if written.is_ok() {
                            written = view.row(output, &row);
                        }
                    };
                    match event {
                        Event::Data(bytes) => tracer.trace(bytes, false, show),
                        Event::Idle => tracer.flush(show),
                        Event::End => tracer.trace(&[], true, show),
                    }
                    written.and_then(|()| output.flush())?;
                    Ok(Outcome::of_faults(errors as u64))
                })
            })?;
            view.finish(output)?;
            Ok(outcome)
        })
    }
}
