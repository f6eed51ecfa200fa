//! `iso2022 completions`

use std::io::Write;

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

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
        clap_complete::generate(self.shell, &mut Cli::command(), "iso2022", &mut script);
        self.destination.write(|output| {
            output.write_all(&script)?;
            Ok(Outcome::Clean)
        })
    }
}
