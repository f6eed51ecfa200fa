//! `iso2022 labels`

use std::io::Write;

use anyhow::Result;
use iso2022::Label;
use serde::Serialize;

use crate::outcome::Outcome;
use crate::output::{Destination, Format};

/// List every label with its aliases
///
/// Case and punctuation do not matter in a label.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example:
  iso2022 labels | grep -i korean")]
pub struct Args {
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Debug, Serialize)]
struct Record<'a> {
    name: &'a str,
    aliases: &'a [&'a str],
    summary: &'a str,
    tolerates: &'a str,
    mapping: &'a str,
    encodes: bool,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        self.destination.write(|output| {
            let (accent, faint) = (output.palette().accent, output.palette().faint);
            for label in Label::all() {
                let (name, aliases, summary) = (&label.name, &label.aliases, &label.summary);
                if self.format == Format::Json {
                    let (tolerates, mapping) = (label.tolerates, &label.mapping);
                    let encodes = label.encodes;
                    output.json_line(&Record {
                        name,
                        aliases,
                        summary,
                        tolerates,
                        mapping,
                        encodes,
                    })?;
                    continue;
                }
                write!(output, "{accent}{name:20}{accent:#} {summary}")?;
                if !aliases.is_empty() {
                    write!(output, "  {faint}(also {}){faint:#}", aliases.join(" "))?;
                }
                writeln!(output)?;
            }
            Ok(Outcome::Clean)
        })
    }
}
