//! Tests that run the `iso2022` command.

mod cases;
mod check;
mod convert;
mod define;
mod detect;
mod docs;
mod input;
mod mail;
mod output;
mod peers;
mod public;
mod sets;
mod support;
mod term;
mod usage;
