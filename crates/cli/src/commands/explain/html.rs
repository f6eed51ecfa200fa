//! A trace as one page that needs no script and no other file.

use std::fmt::{self, Display};
use std::io::{self, Write};

use iso2022::{Label, Row, Set};

use super::View;
use crate::message::Printable;
use crate::notation;
use crate::output::Output;

const HEAD: &str = include_str!("head.html");

const TABLE: &str = "<table><thead><tr><th>Offset<th>Bytes<th>Text<th>Token<th>Meaning\
                     <th>State after it<tbody>";

#[derive(Debug, Default)]
pub struct Page {
    /// The sets so far, in the order in which they got their colours.
    sets: Vec<&'static Set>,
    /// The state is shown only when it changes.
    state: String,
    started: bool,
}

impl Page {
    /// Steps of the golden angle keep any number of hues apart.
    fn hue(&mut self, set: &'static Set) -> usize {
        let index = self.sets.iter().position(|&known| known == set).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        });
        (210 + index * 137) % 360
    }
}

impl View for Page {
    fn start(&mut self, output: &mut Output, file: &str, label: &Label) -> io::Result<()> {
        let (file, label) = (Html(file), Html(label));
        if std::mem::replace(&mut self.started, true) {
            writeln!(output, "</table>")?;
        } else {
            writeln!(output, "{HEAD}<title>{file}, explained</title>\n<main>")?;
        }
        self.state.clear();
        writeln!(output, "<h1>{file} <small>read as {label}</small></h1>\n{TABLE}")
    }

    fn row(&mut self, output: &mut Output, row: &Row) -> io::Result<()> {
        match row.set {
            Some(set) => write!(output, "<tr class=set style=--hue:{}>", self.hue(set))?,
            None => write!(output, "<tr>")?,
        }
        write!(output, "<td>{}<td>", row.offset)?;
        for byte in row.bytes.chunks(1) {
            let (hex, position) = (notation::hex(byte), notation::column_row(byte));
            write!(output, "<b>{hex}<i>{position}</i></b>")?;
        }
        write!(output, "<td>")?;
        if !row.text.chars().all(char::is_control) {
            write!(output, "<bdi>{}</bdi>", Html(&row.text))?;
        }
        write!(output, "<td>{}<td>{}", Html(&row.acronym), Html(&row.meaning))?;
        for found in &row.findings {
            let (severity, fault) = (found.severity, &found.fault);
            let (rule, cause) = (fault.rule.name(), Html(fault));
            let (clause, help) = (Html(fault.clause()), Html(fault.help()));
            write!(output, "<p class={severity}><strong>{severity}[{rule}]</strong> {cause}")?;
            write!(output, " <small>{clause}: {help}</small></p>")?;
        }
        write!(output, "<td>")?;
        if self.state != row.state {
            self.state.clone_from(&row.state);
            write!(output, "{}", Html(&row.state))?;
        }
        writeln!(output)
    }

    fn finish(&mut self, output: &mut Output) -> io::Result<()> {
        if !self.started {
            return Ok(());
        }
        // The legend is known last; the style sheet puts it first.
        writeln!(output, "</table>\n</main>\n<ul aria-label=Sets>")?;
        for set in self.sets.clone() {
            writeln!(output, "<li style=--hue:{}>{}", self.hue(set), Html(set))?;
        }
        writeln!(output, "</ul>")
    }
}

/// Displays its content as the text of an element.
struct Html<T>(T);

impl<T: Display> Display for Html<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printable(&self.0).to_string().chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            _ => c.fmt(f),
        })
    }
}
