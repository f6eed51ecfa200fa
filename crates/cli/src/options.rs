//! Options that several subcommands share.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use iso2022::registry::{Kind, Size, same_name};
use iso2022::{Agreement, Element, Label, OnError, Set, Target};

use crate::message;

/// What the parties have agreed outside the stream, beside the label.
#[derive(Debug, clap::Args)]
pub struct CodeOptions {
    /// The G0 set at the start, by ISO-IR number or name
    #[arg(long, value_name = "SET", help_heading = HEADING)]
    g0: Option<String>,
    /// The G1 set at the start; `empty` for none
    #[arg(long, value_name = "SET", help_heading = HEADING)]
    g1: Option<String>,
    /// The G2 set at the start
    #[arg(long, value_name = "SET", help_heading = HEADING)]
    g2: Option<String>,
    /// The G3 set at the start
    #[arg(long, value_name = "SET", help_heading = HEADING)]
    g3: Option<String>,
    /// The C0 set at the start
    #[arg(long, value_name = "SET", help_heading = HEADING)]
    c0: Option<String>,
    /// The C1 set at the start
    #[arg(long, value_name = "SET", help_heading = HEADING)]
    c1: Option<String>,
    #[command(flatten)]
    pub definitions: Definitions,
    /// Options of ISO 646 that the parties have agreed on
    #[arg(long, value_name = "OPTION", value_delimiter = ',', value_parser = agreement(), help_heading = HEADING)]
    agree: Vec<Agreement>,
}

/// The `--define` option.
#[derive(Debug, clap::Args)]
pub struct Definitions {
    /// Load a set of your own from a TOML file; its name becomes a label
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    define: Vec<PathBuf>,
}

const HEADING: &str = "Sets";

fn agreement() -> impl TypedValueParser<Value = Agreement> {
    let names = Agreement::ALL.iter().map(Agreement::to_string);
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Agreement>())
}

impl CodeOptions {
    /// The label called `name`, with all these options applied.
    pub fn label(&self, name: &str) -> Result<Label> {
        let defined = self.definitions.load()?;
        self.apply(Label::with_definitions(name, &defined)?, &defined)
    }

    /// Gives `label` the starting sets and the agreed options.
    pub fn apply(&self, mut label: Label, defined: &[&'static Set]) -> Result<Label> {
        let graphic = Element::ALL.map(Target::G).into_iter();
        let names = [&self.g0, &self.g1, &self.g2, &self.g3, &self.c0, &self.c1];
        for (target, name) in graphic.chain([Target::C0, Target::C1]).zip(names) {
            let Some(name) = name else { continue };
            let option = || format!("--{} {name}", target.to_string().to_lowercase());
            let set = match target {
                _ if !name.eq_ignore_ascii_case("empty") => find_set(name, defined),
                Target::C0 => Ok(Set::empty(Kind::C0)),
                Target::C1 => Ok(Set::empty(Kind::C1)),
                Target::G(_) => Ok(Set::empty(Kind::graphic(Size::Chars94, 1))),
            };
            label = label.with_set(target, set.with_context(option)?).with_context(option)?;
        }
        for &agreement in &self.agree {
            label = label.agree(agreement).with_context(|| format!("--agree {agreement}"))?;
        }
        Ok(label)
    }
}

impl Definitions {
    pub fn load(&self) -> Result<Vec<&'static Set>> {
        let mut sets: Vec<&Set> = Vec::new();
        for path in &self.define {
            let set = read_definition(path)?;
            let clash = sets.iter().find(|&&other| other != set && clashes(set, other));
            if let Some(other) = clash {
                let file = message::file_name(path);
                bail!("{file}: '{other}' already has that name or final byte");
            }
            sets.push(set);
        }
        Ok(sets)
    }
}

fn clashes(a: &Set, b: &Set) -> bool {
    let same_final = a.kind() == b.kind() && a.final_bytes() == b.final_bytes();
    same_name(a.id(), b.id()) || same_final && !a.final_bytes().is_empty()
}

/// The set with a number or a name, a user's own first.
pub fn find_set(name: &str, defined: &[&'static Set]) -> Result<&'static Set> {
    let own = defined.iter().copied().find(|set| same_name(set.id(), name));
    own.or_else(|| Set::by_name(name)).with_context(|| {
        let part = fold(name);
        let near = Set::all().filter(|set| fold(set.name()).contains(&part));
        let near: Vec<_> = near.map(|set| format!("{} ({})", set.id(), set.name())).collect();
        match near.len() {
            1..=6 => format!("no set is known as '{name}'; try {}", near.join(", ")),
            _ => format!("no set is known as '{name}'; `iso2022 sets list` searches them"),
        }
    })
}

/// Drops case and punctuation.
pub fn fold(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The set that a TOML file defines.
pub fn read_definition(path: &Path) -> Result<&'static Set> {
    const LIMIT: u64 = 1 << 20;
    let read = || {
        let mut toml = Vec::new();
        File::open(path)?.take(LIMIT + 1).read_to_end(&mut toml)?;
        ensure!(toml.len() as u64 <= LIMIT, "over a megabyte, so not the definition of a set");
        Ok(iso2022::define(&toml)?)
    };
    read().with_context(|| message::file_name(path))
}

/// The `--on-error` option.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum OnFault {
    /// Write U+FFFD when decoding and `?` when encoding
    #[default]
    Replace,
    /// Write nothing
    #[value(alias = "ignore")]
    Skip,
    /// Write \xNN for each byte that cannot be decoded, \u{…} for a character that cannot be encoded
    Escape,
    /// End the run at the first fault
    Stop,
}

impl From<OnFault> for OnError {
    fn from(choice: OnFault) -> Self {
        match choice {
            OnFault::Replace => Self::Replace,
            OnFault::Skip | OnFault::Stop => Self::Skip,
            OnFault::Escape => Self::Escape,
        }
    }
}

impl OnFault {
    /// Parses the choices other than `stop`.
    #[cfg(unix)]
    pub fn going_on() -> impl TypedValueParser<Value = OnError> {
        use clap::ValueEnum;

        let choices = [Self::Replace, Self::Skip, Self::Escape];
        PossibleValuesParser::new(choices.iter().filter_map(Self::to_possible_value))
            .try_map(|name| Self::from_str(&name, false).map(OnError::from))
    }
}
