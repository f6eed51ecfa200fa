//! Findings as `check` and `explain` present them.

use anstyle::Style;
use iso2022::{Finding, Severity};
use serde::Serialize;

use crate::style::Palette;

/// A finding in JSON.
#[derive(Debug, Serialize)]
pub struct Record<'a> {
    file: &'a str,
    offset: u64,
    length: u64,
    line: u64,
    rule: &'static str,
    severity: &'static str,
    clause: &'static str,
    message: String,
    help: &'static str,
}

impl<'a> Record<'a> {
    pub fn new(file: &'a str, finding: &Finding) -> Self {
        let fault = &finding.fault;
        Self {
            file,
            offset: fault.span.start,
            length: fault.span.end - fault.span.start,
            line: fault.line,
            rule: fault.rule.name(),
            severity: if is_error(finding) { "error" } else { "warning" },
            clause: fault.clause(),
            message: fault.to_string(),
            help: fault.help(),
        }
    }
}

pub fn is_error(finding: &Finding) -> bool {
    finding.severity == Severity::Error
}

pub fn style(finding: &Finding, palette: Palette) -> Style {
    if is_error(finding) { palette.error } else { palette.warning }
}
