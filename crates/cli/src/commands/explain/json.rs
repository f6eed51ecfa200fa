//! A trace as one JSON object per token.

use std::io;

use iso2022::{Label, Row, Set};
use serde::Serialize;

use super::View;
use crate::output::Output;
use crate::{finding, notation};

#[derive(Debug, Default)]
pub struct Lines {
    file: String,
}

#[derive(Debug, Serialize)]
struct Record<'a> {
    file: &'a str,
    offset: u64,
    length: usize,
    line: u64,
    bytes: String,
    notation: String,
    acronym: &'a str,
    meaning: &'a str,
    text: &'a str,
    set: Option<&'static str>,
    state: &'a str,
    findings: Vec<finding::Record<'a>>,
}

impl View for Lines {
    fn start(&mut self, _: &mut Output, file: &str, _: &Label) -> io::Result<()> {
        file.clone_into(&mut self.file);
        Ok(())
    }

    fn row(&mut self, output: &mut Output, row: &Row) -> io::Result<()> {
        let file = &self.file;
        output.json_line(&Record {
            file,
            offset: row.offset,
            length: row.bytes.len(),
            line: row.line,
            bytes: notation::hex(&row.bytes),
            notation: notation::column_row(&row.bytes),
            acronym: &row.acronym,
            meaning: &row.meaning,
            text: &row.text,
            set: row.set.map(Set::id),
            state: &row.state,
            findings: row.findings.iter().map(|found| finding::Record::new(file, found)).collect(),
        })
    }
}
