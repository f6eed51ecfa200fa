//! Messages on standard error, and text that is safe to show on a terminal.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write as _};
use std::path::Path;

use anstyle::Style;
use clap::error::ContextValue;

use crate::progress;
use crate::style::Palette;

/// Something failed.
pub fn error(text: impl Display) {
    say(palette().error, "error: ", text);
}

/// Something was lost or guessed.
pub fn warning(text: impl Display) {
    say(palette().warning, "warning: ", text);
}

/// What the user might try.
pub fn hint(text: impl Display) {
    say(palette().accent, "hint: ", text);
}

/// A summary.
pub fn note(text: impl Display) {
    say(Style::new(), "", text);
}

fn palette() -> Palette {
    Palette::for_stream(&io::stderr())
}

fn say(style: Style, kind: &str, text: impl Display) {
    let line = format!("iso2022: {style}{kind}{style:#}{}\n", Printable(text));
    // If standard error is gone there is nobody left to tell.
    progress::suspend(|| _ = io::stderr().write_all(line.as_bytes()));
}

/// Displays its content with escapes in place of anything that a terminal would act on.
#[derive(Clone, Copy, Debug)]
pub struct Printable<T>(pub T);

impl<T: Display> Display for Printable<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(Escaper(f), "{}", self.0)
    }
}

struct Escaper<'a, 'b>(&'a mut fmt::Formatter<'b>);

impl fmt::Write for Escaper<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|c| match c {
            _ if c.is_ascii_control() => write!(self.0, "\\x{:02X}", u32::from(c)),
            _ if is_active(c) => write!(self.0, "\\u{{{:X}}}", u32::from(c)),
            _ => self.0.write_char(c),
        })
    }
}

/// Whether `c` is a control, breaks the line, or reorders the text around it.
pub fn is_active(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// A path as text, with `\xNN` for each byte that is not UTF-8: old archives are full of those.
pub fn file_name(path: &Path) -> String {
    let mut name = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        name.push_str(chunk.valid());
        name.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
    }
    name
}

/// Displays as "1 fault" or "2 faults".
#[derive(Clone, Copy, Debug)]
pub struct Count<'a>(pub u64, pub &'a str);

impl Display for Count<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(count, noun) = *self;
        write!(f, "{count} {noun}{}", if count == 1 { "" } else { "s" })
    }
}

/// Escapes the arguments that a usage error quotes.
pub fn printable_usage(mut error: clap::Error) -> clap::Error {
    let quoted = error.context().filter_map(|(kind, value)| match value {
        ContextValue::String(text) if text.contains(is_active) => {
            Some((kind, Printable(text).to_string()))
        }
        _ => None,
    });
    for (kind, text) in quoted.collect::<Vec<_>>() {
        error.insert(kind, ContextValue::String(text));
        // The tip would quote the argument again.
        error.remove(clap::error::ContextKind::Suggested);
    }
    error
}
