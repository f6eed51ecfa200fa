//! One module per subcommand. Each has an `Args` that documents it and runs it.

mod completions;
mod man;
mod sets;

use anyhow::Result;

use crate::outcome::Outcome;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    Sets(sets::Args),
    Completions(completions::Args),
    Man(man::Args),
}

impl Command {
    pub fn run(self) -> Result<Outcome> {
        match self {
            Self::Sets(args) => args.run(),
            Self::Completions(args) => args.run(),
            Self::Man(args) => args.run(),
        }
    }
}
