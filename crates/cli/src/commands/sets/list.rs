//! `iso2022 sets list`

use std::io::Write;

use anyhow::Result;
use iso2022::registry::{Kind, Set};

use super::{Record, designation};
use crate::message;
use crate::options::{Definitions, fold};
use crate::outcome::Outcome;
use crate::output::{Destination, Format};

/// List the sets that match every term
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  iso2022 sets list greek
  iso2022 sets list 'ESC ( J'
  iso2022 sets list ğ U+0130")]
pub struct Args {
    /// An ISO-IR number, part of a name, an escape sequence, or characters that the set must hold
    #[arg(value_name = "TERM")]
    terms: Vec<String>,
    /// Only sets that hold all these characters
    #[arg(long, value_name = "TEXT", visible_alias = "char")]
    holding: Option<String>,
    /// Only sets of this kind: 94, 96, 94^2, C0, C1, Fs, DOCS and so on
    #[arg(long)]
    kind: Option<String>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    definitions: Definitions,
}

enum Term {
    Registration(&'static Set),
    Sequence(Vec<u8>),
    Holding(String),
    Kind(String),
    Name { part: String, exact: Option<&'static Set> },
}

impl Term {
    fn new(text: &str) -> Self {
        let exact = Set::by_name(text);
        let number = text.to_ascii_lowercase();
        let number = number.trim_start_matches(|c| "isor-_ ".contains(c)).trim_start_matches('0');
        if let Some(set) = exact.filter(|set| set.number() == Some(number)) {
            Self::Registration(set)
        } else if let Some(sequence) = designation::parse(text) {
            Self::Sequence(sequence)
        } else if code_point(text).is_some() || text.len() == 1 || !text.is_ascii() {
            Self::holding(text)
        } else {
            Self::Name { part: fold(text), exact }
        }
    }

    fn holding(text: &str) -> Self {
        Self::Holding(code_point(text).map_or_else(|| text.into(), String::from))
    }

    fn matches(&self, set: &'static Set) -> bool {
        match self {
            Self::Registration(wanted) => set == *wanted,
            Self::Sequence(sequence) => designation::designates(sequence, set),
            Self::Holding(text) => text.chars().all(|c| set.code(c).is_some()),
            Self::Kind(kind) => set.kind().to_string().eq_ignore_ascii_case(kind),
            Self::Name { part, exact } => {
                let mut names = set.aliases().chain([set.id(), set.name()]);
                *exact == Some(set) || names.any(|name| fold(name).contains(part))
            }
        }
    }
}

fn code_point(text: &str) -> Option<char> {
    let digits = text.strip_prefix(['U', 'u'])?.strip_prefix('+')?;
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let mut terms: Vec<_> = self.terms.iter().map(|text| Term::new(text)).collect();
        terms.extend(self.holding.as_deref().map(Term::holding));
        terms.extend(self.kind.map(Term::Kind));
        let defined = self.definitions.load()?;
        let sets: Vec<_> =
            super::all(&defined).filter(|set| terms.iter().all(|t| t.matches(set))).collect();
        if sets.is_empty() {
            message::note("no set matches");
        }
        let width = sets.iter().map(|set| set.id().len()).max().unwrap_or(0);
        self.destination.write(|output| {
            let (accent, faint) = (output.palette().accent, output.palette().faint);
            for set in sets {
                if self.format == Format::Json {
                    output.json_line(&Record::from(set))?;
                    continue;
                }
                let (id, kind, name) = (set.id(), set.kind().to_string(), set.name());
                let sequence = designation::all(set).next().map(|first| first.to_string());
                let sequence = sequence.unwrap_or_default();
                write!(output, "{accent}{id:width$}{accent:#}  {kind:5} {sequence:15}  {name}")?;
                if matches!(set.kind(), Kind::Graphic(_)) && !set.is_mapped() {
                    write!(output, " {faint}(no mapping){faint:#}")?;
                }
                writeln!(output)?;
            }
            Ok(Outcome::Clean)
        })
    }
}
