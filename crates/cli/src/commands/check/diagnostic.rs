//! Findings as a compiler would show them.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;

use iso2022::Finding;

use crate::message::Printable;
use crate::output::Output;
use crate::{finding, notation};

/// Further findings of one rule are only counted.
const SHOWN_PER_RULE: u64 = 3;

/// How far back a finding can point and still be shown in context.
const HISTORY: usize = 16 << 10;

/// The bytes shown before a fault, and in all.
const BEFORE: u64 = 8;
const SHOWN: u64 = 22;

/// The findings of one input.
#[derive(Debug)]
pub struct Diagnostics<'a> {
    file: &'a str,
    limit: u64,
    counts: BTreeMap<&'static str, u64>,
    /// The bytes just before the chunk that is being checked, which starts at `offset`.
    history: Vec<u8>,
    offset: u64,
}

impl<'a> Diagnostics<'a> {
    pub fn new(file: &'a str, all: bool) -> Self {
        let limit = if all { u64::MAX } else { SHOWN_PER_RULE };
        Self { file, limit, counts: BTreeMap::new(), history: Vec::new(), offset: 0 }
    }

    /// Moves past a chunk that has been checked.
    pub fn remember(&mut self, chunk: &[u8]) {
        let kept = &chunk[chunk.len().saturating_sub(HISTORY)..];
        self.history.drain(..(self.history.len() + kept.len()).saturating_sub(HISTORY));
        self.history.extend_from_slice(kept);
        self.offset += chunk.len() as u64;
    }

    /// Shows a finding that was made while `chunk` was checked, unless its rule has had its turn.
    pub fn show(&mut self, finding: &Finding, chunk: &[u8], output: &mut Output) -> io::Result<()> {
        let fault = &finding.fault;
        let count = self.counts.entry(fault.rule.name()).or_default();
        *count += 1;
        if *count > self.limit {
            return Ok(());
        }
        let palette = output.palette();
        let (style, strong, accent) =
            (finding::style(finding, palette), palette.strong, palette.accent);
        let (severity, rule, cause) = (finding.severity, fault.rule.name(), Printable(fault));
        writeln!(output, "{style}{severity}[{rule}]{style:#}{strong}: {cause}{strong:#}")?;
        let (file, line, offset) = (Printable(self.file), fault.line, fault.span.start);
        writeln!(output, " {accent}-->{accent:#} {file}:{line}, offset {offset}")?;
        if let Some([codes, names, marks]) = self.excerpt(&fault.span, chunk) {
            writeln!(output, "  {accent}|{accent:#} {codes}")?;
            writeln!(output, "  {accent}|{accent:#} {names}")?;
            writeln!(output, "  {accent}|{accent:#} {style}{marks}{style:#}")?;
        }
        writeln!(output, "  {accent}={accent:#} clause: {}", fault.clause())?;
        writeln!(output, "  {accent}={accent:#} help: {}\n", fault.help())
    }

    /// The bytes around `span` in hexadecimal, by their ASCII names, and marked.
    fn excerpt(&self, span: &Range<u64>, chunk: &[u8]) -> Option<[String; 3]> {
        let known = self.offset - self.history.len() as u64;
        let first = span.start.saturating_sub(BEFORE).max(known);
        if first > span.start {
            return None;
        }
        let bytes = self.history.iter().chain(chunk).skip((first - known) as usize);
        let [mut codes, mut names, mut marks] = [const { String::new() }; 3];
        for (offset, &byte) in (first..first + SHOWN).zip(bytes) {
            let name = notation::ascii_name(byte);
            let width = name.len().max(2);
            // An empty span stands before a byte, or at the end.
            let mark = if span.contains(&offset) || offset == span.start { "^" } else { " " };
            codes += &format!("{:width$} ", format!("{byte:02X}"));
            names += &format!("{name:width$} ");
            marks += &format!("{} ", mark.repeat(width));
        }
        if !marks.contains('^') {
            marks += "^ the end";
        }
        Some([codes, names, marks].map(|line| line.trim_end().into()))
    }

    /// Tells how many findings were not shown.
    pub fn sum_up(&self, output: &mut Output) -> io::Result<()> {
        for (rule, &count) in self.counts.iter().filter(|&(_, &count)| count > self.limit) {
            let hidden = count - self.limit;
            writeln!(output, "[{rule}]: {hidden} more, {count} in all; --all shows each")?;
        }
        Ok(())
    }
}
