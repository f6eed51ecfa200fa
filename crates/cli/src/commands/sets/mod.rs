//! `iso2022 sets`

mod chart;
mod designation;
mod list;
mod show;
mod verify;

use anyhow::{Context, Result};
use iso2022_registry::Set;
use serde::Serialize;

use crate::outcome::Outcome;

/// Search the ISO 2375 register, draw a code chart, or verify a version of ISO 646
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  iso2022 sets list cyrillic
  iso2022 sets show 'ESC $ B'
  iso2022 sets verify iso646-de")]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(Debug, clap::Subcommand)]
enum Action {
    List(list::Args),
    Show(show::Args),
    Verify(verify::Args),
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        match self.action {
            Action::List(args) => args.run(),
            Action::Show(args) => args.run(),
            Action::Verify(args) => args.run(),
        }
    }
}

/// The set that a number, a name or an escape sequence stands for.
fn find(name: &str) -> Result<&'static Set> {
    let designated = || {
        let sequence = designation::parse(name)?;
        Set::all().find(|set| designation::designates(&sequence, set))
    };
    Set::by_name(name)
        .or_else(designated)
        .with_context(|| format!("no set is known as '{name}'; `iso2022 sets list` searches them"))
}

/// Whether we know what the set's positions stand for.
fn is_mapped(set: &Set) -> bool {
    set.table().is_some() || set.controls().is_some()
}

/// A set in JSON.
#[derive(Debug, Serialize)]
struct Record {
    ir: Option<&'static str>,
    kind: String,
    r#final: Option<String>,
    name: &'static str,
    mapped: bool,
    id: &'static str,
    aliases: Vec<&'static str>,
    designations: Vec<String>,
}

impl From<&Set> for Record {
    fn from(set: &Set) -> Self {
        Self {
            ir: set.number(),
            kind: set.kind().to_string(),
            r#final: set.final_bytes().last().map(|&byte| char::from(byte).into()),
            name: set.name(),
            mapped: is_mapped(set),
            id: set.id(),
            aliases: set.aliases().collect(),
            designations: designation::all(set).map(|found| found.to_string()).collect(),
        }
    }
}
