//! `iso2022 man`

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::{Command, CommandFactory};
use clap_mangen::Man;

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
        root.build();
        if let Some(dir) = &self.dir {
            fs::create_dir_all(dir)
                .and_then(|()| write_pages(&root, dir))
                .with_context(|| format!("cannot write to {}", message::file_name(dir)))?;
            return Ok(Outcome::Clean);
        }
        let command = self.subcommand.iter().try_fold(&root, |parent, name| {
            parent.find_subcommand(name).with_context(|| format!("no subcommand is called {name}"))
        })?;
        self.destination.write(|output| {
            output.write_all(page(command)?.as_bytes())?;
            Ok(Outcome::Clean)
        })
    }
}

fn write_pages(command: &Command, dir: &Path) -> io::Result<()> {
    fs::write(dir.join(Man::new(command.clone()).get_filename()), page(command)?)?;
    command.get_subcommands().try_for_each(|subcommand| write_pages(subcommand, dir))
}

fn page(command: &Command) -> io::Result<String> {
    let mut roff = Vec::new();
    let source = concat!("iso2022 ", env!("CARGO_PKG_VERSION"));
    Man::new(command.clone()).source(source).render(&mut roff)?;
    // All that follows the options in the help comes as one section.
    let headings = [
        (".SH EXTRA\nExamples:", ".SH EXAMPLES"),
        (".SH EXTRA\nExample:", ".SH EXAMPLE"),
        ("\nExit status:", ".SH EXIT STATUS"),
    ];
    let roff = String::from_utf8_lossy(&roff).into_owned();
    Ok(headings.iter().fold(roff, |roff, (help, heading)| roff.replace(help, heading)))
}
