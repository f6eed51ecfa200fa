//! The pages that are made from the code.

use std::fmt::Write;
use std::{env, fs};

use iso2022::Label;

use crate::support::workspace;

const INTRODUCTION: &str = "\
# Charsets

<!-- Generated: UPDATE_DOCS=1 cargo test -p iso2022-cli docs -->

Every label that `-f`, `-t` and `Label` take. Case and punctuation do not matter, but an exact
spelling wins: `iso-ir-9-1` is not `iso-ir-91`. What a label tolerates is read without a fault
unless `--strict` is given; `check` reports it, and it is never written.

| Label | Code | Tolerates | Mapping | Aliases |
|---|---|---|---|---|
";

fn charsets() -> String {
    let mut page = String::from(INTRODUCTION);
    for label in Label::all() {
        let (name, summary, mapping) = (label.name, label.summary, label.mapping);
        let direction = if label.encodes { "" } else { " (decode only)" };
        let aliases = label.aliases.join(", ");
        let cells =
            [&format!("`{name}`"), &(summary + direction), label.tolerates, &mapping, &aliases];
        writeln!(page, "| {} |", cells.map(|cell| cell.replace('|', "\\|")).join(" | ")).unwrap();
    }
    page
}

#[test]
fn the_page_of_charsets_is_current() {
    let path = workspace("docs/charsets.md");
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, charsets()).unwrap();
    }
    let current = fs::read_to_string(path).unwrap() == charsets();
    assert!(current, "run UPDATE_DOCS=1 cargo test -p iso2022-cli docs");
}
