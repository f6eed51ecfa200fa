//! `iso2022 labels`

use std::io::Write;

use anyhow::Result;
use iso2022::{Description, Label};
use serde::Serialize;

use crate::message;
use crate::options::fold;
use crate::outcome::Outcome;
use crate::output::{Destination, Format};

/// List every label with its aliases
///
/// Case and punctuation do not matter in a label.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example:
  iso2022 labels korean")]
pub struct Args {
    /// List only the labels whose name, aliases or summary hold every term
    #[arg(value_name = "TERM")]
    terms: Vec<String>,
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
    fn matches(&self, label: &Description) -> bool {
        let texts = || label.aliases.iter().copied().chain([&*label.name, &label.summary]);
        self.terms.iter().all(|term| texts().any(|text| fold(text).contains(&fold(term))))
    }

    pub fn run(self) -> Result<Outcome> {
        let labels: Vec<_> = Label::all().filter(|label| self.matches(label)).collect();
        if labels.is_empty() {
            message::note("no label matches");
        }
        self.destination.write(|output| {
            let (accent, faint) = (output.palette().accent, output.palette().faint);
            for label in labels {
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
