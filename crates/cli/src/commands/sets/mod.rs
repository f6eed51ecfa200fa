//! `iso2022 sets`

mod chart;
mod designation;
mod list;
mod show;
mod verify;

use std::path::Path;

use anyhow::Result;
use iso2022::registry::Set;
use serde::Serialize;

use crate::options;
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

/// The user's own sets, then all the others.
fn all(defined: &[&'static Set]) -> impl Iterator<Item = &'static Set> {
    defined.iter().copied().chain(Set::all())
}

/// The set that an escape sequence, a number, a name or a file stands for.
fn find(name: &str, defined: &[&'static Set]) -> Result<&'static Set> {
    let designated = designation::parse(name)
        .and_then(|sequence| all(defined).find(|set| designation::designates(&sequence, set)));
    let path = Path::new(name);
    match designated.map_or_else(|| options::find_set(name, defined), Ok) {
        // Names ignore punctuation, so `./de` would otherwise be the German set.
        _ if name.contains('/') && path.is_file() => options::read_definition(path),
        Err(_) if path.exists() || name.ends_with(".toml") => options::read_definition(path),
        found => found,
    }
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

impl From<&'static Set> for Record {
    fn from(set: &'static Set) -> Self {
        Self {
            ir: set.number(),
            kind: set.kind().to_string(),
            r#final: set.final_bytes().last().map(|&byte| char::from(byte).into()),
            name: set.name(),
            mapped: set.is_mapped(),
            id: set.id(),
            aliases: set.aliases().collect(),
            designations: designation::all(set).map(|found| found.to_string()).collect(),
        }
    }
}
