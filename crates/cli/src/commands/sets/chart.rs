//! Code charts.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use iso2022::registry::{Glyph, Set};
use unicode_width::UnicodeWidthStr;

use crate::message::is_active;
use crate::output::Output;

/// A character as it can stand alone in a cell.
pub fn symbol(glyph: Glyph) -> String {
    let text: String = glyph.chars().collect();
    match text.as_str() {
        " " => "SP".into(),
        "\u{A0}" => "NBSP".into(),
        "\u{AD}" => "SHY".into(),
        "\u{200C}" => "ZWNJ".into(),
        "\u{200D}" => "ZWJ".into(),
        "\u{200E}" => "LRM".into(),
        "\u{200F}" => "RLM".into(),
        _ if text.contains(is_active) => "\u{FFFD}".into(),
        _ if text.width() == 0 => format!("◌{text}"),
        _ => text,
    }
}

/// Draws columns of sixteen rows, as the standards do. `marked` cells get an asterisk.
pub fn columns(
    output: &mut Output,
    columns: RangeInclusive<u8>,
    cell: impl Fn(u8) -> Option<String>,
    marked: &[u8],
) -> io::Result<()> {
    const WIDTH: usize = 6;
    let palette = output.palette();
    let rule = |left: char, middle: &str, right: char| {
        format!("    {left}{}{right}", vec!["─".repeat(WIDTH); columns.len()].join(middle))
    };
    let heads: String = columns.clone().map(|column| format!("   {column:02}  ")).collect();
    writeln!(output, "    {}\n{}", heads.trim_end(), rule('┌', "┬", '┐'))?;
    for row in 0..16 {
        write!(output, " {row:02} │")?;
        for byte in columns.clone().map(|column| column << 4 | row) {
            let (style, mark) =
                if marked.contains(&byte) { (palette.warning, "*") } else { Default::default() };
            let text = cell(byte).unwrap_or_default();
            let left = WIDTH.saturating_sub(text.width()) / 2;
            let right = WIDTH.saturating_sub(left + text.width() + mark.len());
            write!(output, "{:left$}{style}{text}{mark}{style:#}{:right$}│", "", "")?;
        }
        writeln!(output)?;
    }
    writeln!(output, "{}", rule('└', "┴", '┘'))
}

/// Draws a multiple-byte set row by row, sixteen cells to a line.
pub fn rows(output: &mut Output, set: &Set) -> io::Result<()> {
    let (strong, faint) = (output.palette().strong, output.palette().faint);
    let digits = 2 * usize::from(set.shape().width);
    let characters: Vec<_> = set.characters().collect();
    for row in characters.chunk_by(|(a, _), (b, _)| a >> 8 == b >> 8) {
        let [.., plane, number, _] = row[0].0.to_be_bytes().map(|byte| byte.saturating_sub(0x20));
        let plane = if digits > 4 { format!("Plane {plane}, row") } else { "Row".into() };
        let heads: String = (0..16).map(|cell| format!("  {cell:X}")).collect();
        writeln!(output, "\n{strong}{plane} {number}{strong:#}")?;
        writeln!(output, "{:digits$}{faint}{heads}{faint:#}", "")?;
        for line in row.chunk_by(|(a, _), (b, _)| a >> 4 == b >> 4) {
            let start = line[0].0 & !0x0F;
            let cells = (start..start + 16).map(|code| {
                let text = set.glyph(code).map(symbol).unwrap_or_default();
                format!("{text}{:1$}", "", 3_usize.saturating_sub(text.width()))
            });
            let cells: String = cells.collect();
            writeln!(output, "{faint}{start:0digits$X}{faint:#}  {}", cells.trim_end_matches(' '))?;
        }
    }
    Ok(())
}
