//! What a CR in the middle of a line did, on a terminal whose width is not known.
//!
//! A progress display sends CR to write over its line. A line editor and a shell send it once the
//! line has wrapped, and then it only goes to the start of the last row.

use super::lookahead::Piece;
use crate::line::Line;
use crate::redraw::{NARROWEST, is_redraw};
use crate::{Size, limits};

/// A prompt ends within this many characters.
const LONGEST_PROMPT: usize = 160;

/// More blanks than this at the end of a line are there to cover an earlier one.
const MOST_BLANKS_AT_WRAP: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Return {
    /// It went to the start of the line.
    ToStart,
    /// The line had wrapped at this width.
    AfterWrap(usize),
    /// A shell had filled a row of this width with blanks, to get below any unfinished output.
    AfterPadding { columns: usize, has_output: bool },
    /// It may have done either, so both the line and what follows are kept.
    Uncertain,
}

/// A quick test of whether [`judge`] could say anything but [`Return::ToStart`].
pub fn is_doubtful(line: &Line) -> bool {
    let text = line.text();
    text.ends_with(' ') || text.len() > Size::VT100.columns || prompt(text).is_some()
}

/// Whether `line` is a command that may have wrapped at `columns`.
pub fn is_long_command(line: &Line, columns: usize) -> bool {
    line.text().len() > columns && line.width() > columns && prompt(line.text()).is_some()
}

/// What came before a CR.
pub struct Before<'a> {
    pub line: &'a Line,
    /// The length of a logger's stamp at its start.
    pub stamp: usize,
    /// Whether its last character was printed just before the CR.
    pub is_fresh: bool,
}

/// Judges a CR between `before` and `next`. `known` is the width that earlier lines have shown.
pub fn judge(before: &Before, next: &Piece, known: Option<usize>) -> Return {
    let (text, width) = (&before.line.text()[before.stamp..], before.line.width() - before.stamp);
    let inked = text.trim_end_matches(' ');
    let blanks = if before.is_fresh { text.len() - inked.len() } else { 0 };
    if let Some(verdict) = padding(inked, blanks, next) {
        return verdict;
    }

    // A line editor forces the wrap by printing one more character: a blank, or the one that it
    // prints again after the CR.
    let columns = width.saturating_sub(1);
    let has_blank = (1..=MOST_BLANKS_AT_WRAP).contains(&blanks) && !inked.is_empty();
    let repeats =
        before.is_fresh && next.text.chars().next().is_some_and(|first| text.ends_with(first));
    if let Some(known) = known
        && columns.is_multiple_of(known)
        && (blanks > 0 || repeats)
        && columns > 0
        && before.stamp == 0
    {
        return Return::AfterWrap(known);
    }
    let margin = before.stamp + columns;
    let wrap =
        if margin <= limits::COLUMNS { Return::AfterWrap(margin) } else { Return::Uncertain };
    let is_cleared = next.width > 0 && next.text.trim_start().is_empty() && next.width >= columns;
    match prompt(text) {
        _ if is_cleared => Return::ToStart,
        Some(prompt) if prompt.len() >= inked.len() || is_prompt_redrawn(prompt, text, next) => {
            Return::ToStart
        }
        Some(_) if has_blank || (repeats && columns >= NARROWEST) => wrap,
        Some(_) if width > known.unwrap_or(Size::VT100.columns) => {
            known.filter(|_| before.stamp == 0).map_or(Return::Uncertain, Return::AfterWrap)
        }
        _ if next.erases || next.width == 0 || inked.is_empty() => Return::ToStart,
        // A display that is redrawn has a number or a sign that changes.
        _ if is_redraw(text, &next.text) && !(has_blank && is_words(text)) => Return::ToStart,
        None if has_blank && columns >= NARROWEST && next.width <= width => {
            let wraps_again = next.width == width
                && next.text.ends_with(' ')
                && blanks <= 2
                && !next.text.ends_with("   ");
            let is_usual = matches!(columns, 40 | 80 | 100 | 120 | 132);
            match blanks {
                _ if wraps_again || (is_usual && blanks <= 2) => wrap,
                // The next piece is padded to cover this one.
                _ if next.width == width && next.text.ends_with("   ") => Return::ToStart,
                _ => Return::Uncertain,
            }
        }
        _ if width > known.unwrap_or(Size::VT100.columns)
            && next.width + text.len() - inked.len() < width =>
        {
            Return::Uncertain
        }
        _ => Return::ToStart,
    }
}

/// zsh and fish print a mark and blanks, a row in all, and after CR write over the mark's place.
fn padding(inked: &str, blanks: usize, next: &Piece) -> Option<Return> {
    let mark = inked.chars().next_back()?;
    let is_fish = next.text.strip_prefix(mark) == Some(" ");
    let mark_width = if is_fish { 1 } else { next.width };
    let covers_mark = is_fish || matches!(&*next.text, " " | "  " | "   ");
    let columns = blanks + mark_width;
    (covers_mark && (NARROWEST..=limits::COLUMNS).contains(&columns))
        .then(|| Return::AfterPadding { columns, has_output: inked.chars().count() > mark_width })
}

fn is_words(text: &str) -> bool {
    text.chars().all(|c| c == ' ' || c.is_alphabetic())
}

fn is_prompt_redrawn(prompt: &str, text: &str, next: &Piece) -> bool {
    // The second is readline's search, and the last a status line that only looks like a prompt.
    next.text.starts_with(prompt.trim_end())
        || next.text.starts_with('(') && next.text.contains("-search)")
        || prompt.trim_end().contains(' ') && is_redraw(text, &next.text)
}

/// The start of `line` up to the sign and the blank that end a shell's prompt.
fn prompt(line: &str) -> Option<&str> {
    let head = &line.as_bytes()[..line.len().min(4 * LONGEST_PROMPT + 1)];
    let may_end =
        |&at: &usize| matches!(head[at - 1], b'#'..=b'%' | b'>' | 0x80..) && head[at] == b' ';
    let blank = (1..head.len()).filter(may_end).find(|&at| {
        let mut back = line[..at].chars().rev();
        match (back.next(), back.next().unwrap_or(' ')) {
            (Some('$' | '❯' | '➜' | '»' | 'λ'), _) => true,
            // These also end a percentage, a bar and an arrow.
            (Some('%'), before) => !before.is_ascii_digit(),
            (Some('#' | '>'), before) => !matches!(before, '#' | '=' | '-' | '[' | '|'),
            _ => false,
        }
    })?;
    (line[..blank].chars().count() <= LONGEST_PROMPT).then(|| &line[..=blank])
}
