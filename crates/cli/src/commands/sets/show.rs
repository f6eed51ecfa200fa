//! `iso2022 sets show`

use std::io::{self, Write};

use anyhow::Result;
use iso2022::registry::{Control, Glyph, Kind, Set, Shape, Size};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::{Record, chart, designation};
use crate::message::Printable;
use crate::notation;
use crate::options::Definitions;
use crate::outcome::Outcome;
use crate::output::{Destination, Format, Output};

/// Draw a set's code chart, with the escape sequences that designate it
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  iso2022 sets show 21
  iso2022 sets show 'ESC - L' --names")]
pub struct Args {
    /// An ISO-IR number, a name, an escape sequence, or a file that defines a set
    #[arg(required = true)]
    set: Vec<String>,
    /// Also list every character with its code point and Unicode name
    #[arg(long)]
    names: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    definitions: Definitions,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        // `sets show ESC - A` needs no quotes.
        let set = super::find(&self.set.join(" "), &self.definitions.load()?)?;
        self.destination.write(|output| {
            match self.format {
                Format::Json => output.json_line(&Contents::from(set))?,
                Format::Text => {
                    heading(output, set)?;
                    body(output, set, self.names)?;
                }
            }
            Ok(Outcome::Clean)
        })
    }
}

fn heading(output: &mut Output, set: &'static Set) -> io::Result<()> {
    let strong = output.palette().strong;
    writeln!(output, "{strong}{}{strong:#}", Printable(set))?;
    let kind = match set.kind() {
        Kind::Graphic(_) => "graphic set",
        Kind::C0 | Kind::C1 => "control set",
        Kind::Function => "single control function",
        Kind::CodingSystem { standard_return: true } => "coding system, left by ESC % @",
        Kind::CodingSystem { standard_return: false } => "coding system without standard return",
    };
    writeln!(output, "  Kind     {} {kind}", set.kind())?;
    let names: Vec<_> = [set.id()].into_iter().chain(set.aliases()).collect();
    writeln!(output, "  Names    {}", Printable(names.join(", ")))?;
    if set.newest() != set {
        writeln!(output, "  Newest   {}", set.newest())?;
    }
    for sequence in designation::all(set) {
        let (role, bytes) = (&sequence.role, notation::column_row(&sequence.bytes));
        writeln!(output, "  {role:8} {sequence:18} {bytes}")?;
    }
    Ok(())
}

fn body(output: &mut Output, set: &Set, names: bool) -> io::Result<()> {
    match set.kind() {
        Kind::Graphic(_) if !set.is_mapped() => {
            return writeln!(output, "\nNo mapping to Unicode is known for this set.");
        }
        Kind::Graphic(Shape { width: 1, size }) => single_byte(output, set, size)?,
        Kind::Graphic(_) => chart::rows(output, set)?,
        Kind::C0 | Kind::C1 => return controls(output, set),
        Kind::Function | Kind::CodingSystem { .. } => return Ok(()),
    }
    if names {
        writeln!(output)?;
        for (code, glyph) in set.characters() {
            writeln!(output, "  {}  {}", place(set, code), describe(glyph))?;
        }
    }
    Ok(())
}

fn single_byte(output: &mut Output, set: &Set, size: Size) -> io::Result<()> {
    // A 96-set is never G0, so its standard shows it in the right half.
    let columns = if size == Size::Chars96 { 10..=15 } else { 2..=7 };
    let cell = |byte: u8| set.glyph((byte & 0x7F).into()).map(chart::symbol);
    let differences = irv_differences(set).unwrap_or_default();
    writeln!(output)?;
    chart::columns(output, columns, cell, &differences)?;
    if !differences.is_empty() {
        writeln!(output, "\n* differs from the IRV of ISO/IEC 646:1991")?;
    }
    for byte in differences {
        let held = set.glyph(byte.into()).map_or_else(|| "unused".into(), describe);
        let (position, irv) = (notation::position(byte), char::from(byte));
        writeln!(output, "  {position:4}  {irv} → {held}")?;
    }
    Ok(())
}

/// Where `set` differs from the IRV, if it is near enough to be meant as a version of ISO 646.
fn irv_differences(set: &Set) -> Option<Vec<u8>> {
    let differences: Vec<_> = iso2022::iso646::differences(set).collect();
    let letters_changed = differences.iter().filter(|byte| byte.is_ascii_alphabetic()).count();
    (set.kind() == Kind::graphic(Size::Chars94, 1) && letters_changed < 13).then_some(differences)
}

fn controls(output: &mut Output, set: &Set) -> io::Result<()> {
    let Some(controls) = set.controls() else {
        return writeln!(output, "\nThe control functions of this set are not known.");
    };
    let columns = if set.kind() == Kind::C0 { 0..=1 } else { 8..=9 };
    writeln!(output)?;
    chart::columns(output, columns, |byte| Some(set.control(byte)?.acronym.into()), &[])?;
    writeln!(output)?;
    for Control { byte, acronym, name, category, .. } in controls {
        let category = category.map(|category| category.to_string()).unwrap_or_default();
        let line = format!("{}  {acronym:5} {name:32} {category}", notation::column_row(&[*byte]));
        writeln!(output, "  {}", line.trim_end())?;
    }
    Ok(())
}

/// The bytes of `code` in column/row notation, in the half where the chart shows them.
fn place(set: &Set, code: u32) -> String {
    let Shape { size, width } = set.shape();
    let code = if (size, width) == (Size::Chars96, 1) { code | 0x80 } else { code };
    notation::column_row(&code.to_be_bytes()[4 - usize::from(width)..])
}

fn describe(glyph: Glyph) -> String {
    let names = glyph.chars().map(|c| match unicode_names2::name(c) {
        Some(name) => format!("U+{:04X} {name}", u32::from(c)),
        None => format!("U+{:04X}", u32::from(c)),
    });
    let symbol = chart::symbol(glyph);
    let gap = 3_usize.saturating_sub(symbol.width()).max(1);
    format!("{symbol}{:gap$}{}", "", names.collect::<Vec<_>>().join(", "))
}

/// A set and what it holds, in JSON.
#[derive(Debug, Serialize)]
struct Contents {
    #[serde(flatten)]
    set: Record,
    characters: Vec<Character>,
    controls: Vec<ControlRecord>,
    differs_from_irv: Option<Vec<String>>,
}

#[derive(Debug, Serialize)]
struct Character {
    position: String,
    code: u32,
    text: String,
}

#[derive(Debug, Serialize)]
struct ControlRecord {
    position: String,
    acronym: &'static str,
    name: &'static str,
    category: Option<String>,
}

impl From<&'static Set> for Contents {
    fn from(set: &'static Set) -> Self {
        let characters = set.characters().map(|(code, glyph)| Character {
            position: place(set, code),
            code,
            text: glyph.chars().collect(),
        });
        let controls = set.controls().unwrap_or_default().iter().map(|control| ControlRecord {
            position: notation::column_row(&[control.byte]),
            acronym: control.acronym,
            name: control.name,
            category: control.category.map(|category| category.to_string()),
        });
        Self {
            set: set.into(),
            characters: characters.collect(),
            controls: controls.collect(),
            differs_from_irv: irv_differences(set)
                .map(|bytes| bytes.into_iter().map(notation::position).collect()),
        }
    }
}
