//! `iso2022 completions`

use std::io::Write;

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{Command, CommandFactory};
use clap_complete::Shell;
use iso2022::Label;

use crate::Cli;
use crate::outcome::Outcome;
use crate::output::Destination;

/// Write a completion script for a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example:
  iso2022 completions bash -o ~/.local/share/bash-completion/completions/iso2022")]
pub struct Args {
    /// The shell that will read the script
    shell: Shell,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        // The generator panics if its writer fails.
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut with_labels(Cli::command()),
            "iso2022",
            &mut script,
        );
        self.destination.write(|output| {
            output.write_all(&script)?;
            Ok(Outcome::Clean)
        })
    }
}

/// `command`, with the names of the labels offered wherever one is wanted.
fn with_labels(command: Command) -> Command {
    let names = Label::all().map(|label| label.name.to_ascii_lowercase());
    // A shell would need any other name quoted.
    let is_word = |name: &String| name.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
    let labels = PossibleValuesParser::new(names.filter(is_word));
    command.mut_subcommands(|subcommand| {
        subcommand.mut_args(|arg| match arg.get_value_names() {
            Some([name]) if name == "LABEL" => arg.value_parser(labels.clone()),
            _ => arg,
        })
    })
}
