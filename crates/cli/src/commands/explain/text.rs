//! A trace as a table for the terminal.

use std::io::{self, Write};

use iso2022::{Label, Row};

use super::View;
use crate::message::Printable;
use crate::output::Output;
use crate::style::Palette;
use crate::{finding, notation};

/// Enough for a designation. A longer token goes on below.
const BYTES_PER_LINE: usize = 4;

#[derive(Debug, Default)]
pub struct Table {
    /// The state is shown only when it changes.
    state: String,
    started: bool,
}

impl View for Table {
    fn start(&mut self, output: &mut Output, file: &str, label: &Label) -> io::Result<()> {
        if std::mem::replace(&mut self.started, true) {
            writeln!(output)?;
        }
        self.state.clear();
        let Palette { strong, faint, .. } = output.palette();
        writeln!(output, "{strong}{}{strong:#}, read as {}", Printable(file), Printable(label))?;
        let heads = columns("offset", "bytes", "column/row", "token");
        writeln!(output, "{faint}{heads}text and meaning{faint:#}")
    }

    fn row(&mut self, output: &mut Output, row: &Row) -> io::Result<()> {
        let palette = output.palette();
        let Palette { accent, strong, faint, .. } = palette;
        let meaning = Printable(&row.meaning);
        let mut notes = vec![if row.text.chars().all(char::is_control) {
            format!("{accent}{meaning}{accent:#}")
        } else {
            format!("\"{strong}{}{strong:#}\"  {meaning}", Printable(&row.text))
        }];
        for found in &row.findings {
            let (style, fault) = (finding::style(found, palette), &found.fault);
            let (severity, rule, clause) = (found.severity, fault.rule.name(), fault.clause());
            let cause = Printable(fault);
            notes.push(format!("{style}{severity}[{rule}]{style:#}: {cause} ({clause})"));
        }
        if self.state != row.state {
            self.state.clone_from(&row.state);
            notes.push(format!("{faint}state: {}{faint:#}", Printable(&row.state)));
        }

        let mut pieces = row.bytes.chunks(BYTES_PER_LINE);
        let (mut offset, mut acronym) = (row.offset.to_string(), row.acronym.as_str());
        for index in 0..pieces.len().max(notes.len()) {
            let bytes = pieces.next().unwrap_or_default();
            let line =
                columns(&offset, &notation::hex(bytes), &notation::column_row(bytes), acronym)
                    + notes.get(index).map_or("", String::as_str);
            writeln!(output, "{}", line.trim_end())?;
            (offset, acronym) = Default::default();
        }
        Ok(())
    }
}

fn columns(offset: &str, bytes: &str, notation: &str, acronym: &str) -> String {
    format!("{offset:>8}  {bytes:11}  {notation:23}  {acronym:5}  ")
}
