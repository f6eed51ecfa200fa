//! `iso2022 man`

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::CommandFactory;

use crate::outcome::Outcome;
use crate::output::Destination;
use crate::{Cli, message};

/// Write the manual pages
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  iso2022 man decode | man -l -
  iso2022 man --dir ~/.local/share/man/man1")]
pub struct Args {
    /// The subcommand whose page to write; the main page if none
    subcommand: Vec<String>,
    /// Write every page into this directory
    #[arg(long, conflicts_with_all = ["subcommand", "output"])]
    dir: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let mut root = Cli::command().disable_help_subcommand(true);
        if let Some(dir) = &self.dir {
            fs::create_dir_all(dir)
                .and_then(|()| clap_mangen::generate_to(root, dir))
                .with_context(|| format!("cannot write to {}", message::file_name(dir)))?;
            return Ok(Outcome::Clean);
        }
        root.build();
        let command = self.subcommand.iter().try_fold(&root, |parent, name| {
            parent.find_subcommand(name).with_context(|| format!("no subcommand is called {name}"))
        })?;
        self.destination.write(|output| {
            clap_mangen::Man::new(command.clone()).render(output)?;
            Ok(Outcome::Clean)
        })
    }
}
