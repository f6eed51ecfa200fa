//! Tests that run the `iso2022` command.

#![allow(dead_code, reason = "the subcommands that read input are still to come")]

mod sets;
mod support;
mod usage;
