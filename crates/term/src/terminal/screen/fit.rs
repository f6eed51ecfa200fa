//! Fits a screen of unknown size to what is shown on it.

use super::Screen;
use crate::action::{Action, Mode};
use crate::line::Sink;
use crate::line_mode::LineMode;
use crate::terminal::lookahead::{Lookahead, width};
use crate::terminal::size_guess::{PROBE, SizeGuess};
use crate::{Assumption, Size, WidthEvidence, limits};

/// An editor's line numbers take no more columns than this.
const GUTTER: usize = 8;

/// How many actions after a long row are searched for one that would write over its end.
const NEAR: usize = 64;

impl Screen {
    /// Makes the screen the size that `action` implies.
    #[inline]
    pub(super) fn fit(&mut self, action: Action, mode: &LineMode, sink: &mut dyn Sink) {
        if self.guess.is_some() {
            self.fit_guess(action, mode, sink);
        }
    }

    fn fit_guess(&mut self, action: Action, mode: &LineMode, sink: &mut dyn Sink) {
        let column = self.grid.column();
        let (last_row, last_column) = match action {
            Action::Position { row, column } => (Some(row), column),
            Action::Row(row) => (Some(row), 0),
            Action::Margins { end, .. } => (Some(end.saturating_sub(1)), 0),
            Action::Set(Mode::AlternateScreen, true) => (Some(0), 0),
            Action::Column(column) => (None, column),
            // Art for the PC goes right by any amount to reach the margin.
            Action::Right(count) if !self.is_pc => (None, column + count),
            Action::Tab(1) if self.stretches(mode) => return self.stretch((column | 7) + 1, sink),
            Action::Print(_) | Action::PrintWide(_) | Action::EraseLine(_)
                if self.is_addressed
                    && self.guess.as_ref().is_some_and(|guess| guess.has_scrolled) =>
            {
                return self.keep_scrolled_lines(sink);
            }
            // With autowrap off, all that is beyond the margin would be lost.
            Action::Print(_) | Action::PrintWide(_)
                if !self.grid.autowraps() && !self.stretches(mode) =>
            {
                return self.widen(self.grid.next_column() + width(action), sink);
            }
            _ => return,
        };
        let mut size = self.grid.size();
        if mode.is_drawing() {
            let unwrapped = match action {
                Action::Position { row, column } => self.width_without_wraps(row, column),
                _ => 0,
            };
            let is_at_margin = self.grid.next_column() == size.columns;
            let Some(guess) = &mut self.guess else { return };
            if is_at_margin && size.columns == guess.size.columns {
                guess.stop_at_margin();
            }
            guess.address(last_row.unwrap_or(0), last_column);
            guess.widen(unwrapped, WidthEvidence::LongestRow);
            size = guess.size;
        } else if let (Some(guess), Some(_)) = (&self.guess, last_row) {
            size.rows = guess.size.rows;
        } else if last_column < PROBE && !self.has_margin {
            size.columns = size.columns.max(last_column + 1);
        }
        if let Some(guess) = &mut self.guess {
            guess.has_scrolled |= self.grid.row() >= size.rows;
            if self.is_elastic && last_row.is_some() {
                guess.leave_row(self.grid.row());
            }
        }
        if size != self.grid.size() {
            self.resize(size, sink);
        }
    }

    /// Before text is printed at an addressed cell, writes out the lines that it might be printed
    /// over only because the height is guessed.
    fn keep_scrolled_lines(&mut self, sink: &mut dyn Sink) {
        let row = self.grid.row();
        if let Some(guess) = &mut self.guess
            && row + 1 < self.grid.used_rows()
            && !self.grid.is_alternate()
        {
            (guess.has_scrolled, guess.has_kept_text) = (false, true);
            self.grid.write_all(sink);
            self.grid.erase_rows(0..self.grid.size().rows);
        }
    }

    /// As drawing starts, long lines are wrapped at the guessed margin. If the cell that is then
    /// addressed shows that they had not wrapped, this is the width that they need.
    fn width_without_wraps(&self, row: usize, column: usize) -> usize {
        let Some(columns) = self.guess.as_ref().map(|guess| guess.size.columns) else { return 0 };
        if self.grid.size().columns <= columns {
            return 0;
        }
        let widths = (0..=self.grid.row()).map(|row| self.grid.used_columns(row));
        let wraps: usize = widths.clone().map(|width| width.saturating_sub(1) / columns).sum();
        let wrapped_cursor = (self.grid.row() + wraps, self.grid.column() % columns);
        let is_overwritten = wraps > 0 && row >= self.grid.row() && (row, column) < wrapped_cursor;
        widths.max().filter(|&width| is_overwritten && width <= PROBE).unwrap_or(0)
    }

    /// Whether a line that reaches the margin moves the margin.
    pub(super) fn stretches(&self, mode: &LineMode) -> bool {
        self.is_elastic && !self.has_margin && !mode.is_drawing()
    }

    /// Widens an elastic screen so that it has this column.
    pub(super) fn stretch(&mut self, column: usize, sink: &mut dyn Sink) {
        let size = self.grid.size();
        if column >= size.columns && size.columns < limits::COLUMNS {
            self.resize(Size { columns: size.columns * 2, ..size }.limited(), sink);
        }
    }

    fn widen(&mut self, columns: usize, sink: &mut dyn Sink) {
        self.widen_by(columns, WidthEvidence::LongestRow, sink);
    }

    fn widen_by(&mut self, columns: usize, evidence: WidthEvidence, sink: &mut dyn Sink) {
        let (size, next) = (self.grid.size(), self.grid.next_column());
        let Some(guess) = self.guess.as_mut().filter(|_| columns > size.columns) else { return };
        guess.widen(columns, evidence);
        if size.columns < limits::COLUMNS {
            self.resize(Size { columns, ..size }.limited(), sink);
            if next == size.columns && self.grid.next_column() <= next {
                self.grid.go_to(self.grid.row(), next);
            }
        }
    }

    /// Whether `action` prints beyond a margin that is only a guess.
    #[inline]
    pub fn overflows_guess(&self, action: Action) -> bool {
        let room = self.grid.size().columns - self.grid.next_column();
        let may_overflow = match action {
            Action::Print(text) => text.len() > room,
            _ => matches!(action, Action::PrintWide(_)),
        };
        may_overflow
            && self.guess.as_ref().is_some_and(|guess| !guess.is_confirmed())
            && self.grid.autowraps()
            && width(action) > room
    }

    /// Lets the text that comes next wrap, unless what follows shows a wider screen, or a wrap would
    /// cost text.
    pub fn settle_overflow(&mut self, ahead: &Lookahead, sink: &mut dyn Sink) {
        self.widen_by(ahead.columns_addressed, WidthEvidence::Address, sink);
        let (piece, columns, below) =
            (ahead.piece(), self.grid.size().columns, self.grid.row() + 1);
        let end = self.grid.next_column() + piece.width;
        let tail = end.saturating_sub(columns);
        if tail == 0 {
            return;
        }
        // Text that fills whole rows, or goes from one side of a frame to the other, was meant to wrap.
        let room = columns - self.grid.next_column();
        let is_meant = end.is_multiple_of(columns) || crosses_frame(&piece.text, room);
        self.guess.iter_mut().filter(|_| is_meant).for_each(SizeGuess::touch_margin);
        if is_meant || end > PROBE || self.is_pc {
            return;
        }
        let covers_text = below < self.region.end && self.grid.has_text(below, tail);
        let rest = || ahead.actions().skip(piece.length).take(NEAR);
        let is_covered = rest().zip(rest().skip(1)).find_map(|pair| match pair {
            // vim prints one character past the margin, and then addresses it.
            (Action::Position { row, column }, next) if row == below => {
                Some(tail > 1 && column < tail && !matches!(next, Action::Position { .. }))
            }
            (Action::Position { row, .. }, _) if row < below => Some(false),
            (Action::EraseScreen(_), _) => Some(false),
            _ => None,
        });
        // A line that is left to wrap starts near the left, unlike a menu or a status.
        let returns_to_tail = matches!(rest().next(), Some(Action::Position { row, column }) if row == below && column <= tail);
        let is_placed = self.is_addressed && self.addressed_column > GUTTER && !returns_to_tail;
        if is_placed || covers_text || is_covered == Some(true) {
            self.widen(end, sink);
        }
    }

    /// Takes `columns` for the width of the screen while programs draw.
    pub fn learn_width(&mut self, columns: usize, evidence: WidthEvidence) {
        if let Some(guess) = &mut self.guess {
            guess.set_columns(columns, evidence);
        }
    }

    /// Wraps at `columns` until the line ends.
    pub fn set_margin(&mut self, columns: usize, sink: &mut dyn Sink) {
        self.guess.iter_mut().for_each(SizeGuess::rely_on);
        self.has_margin = true;
        let size = Size { columns, ..self.grid.size() }.limited();
        if size != self.grid.size() {
            // Reflowing drops blanks at the end of a line, so the line is printed anew.
            let (line, pen) = (self.grid.take_cursor_line(), self.pen());
            self.resize(size, sink);
            if let Some(line) = line {
                self.put(&line, false, false, sink);
            }
            self.resume(&pen, false);
        }
    }

    pub fn assumptions(&self) -> Vec<Assumption> {
        self.guess.as_ref().map_or_else(Vec::new, SizeGuess::assumptions)
    }
}

/// Whether `text` has the side of a frame both before and after its first `room` characters.
fn crosses_frame(text: &str, room: usize) -> bool {
    let is_frame = |c: char| matches!(c, '─'..='▟' | '|' | '+');
    let mut sides = text.chars().skip(room.saturating_sub(1));
    // A rule that goes on past the margin is only longer than the guess.
    let (right, left) = (sides.next(), sides.next());
    let is_rule = right == left && matches!(left, Some('─' | '═' | '━'));
    room > 0 && !is_rule && [right, left].into_iter().all(|side| side.is_some_and(is_frame))
}
