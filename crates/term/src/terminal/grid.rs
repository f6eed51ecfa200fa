//! The emulator's cells, and the record of which rows have been written out.

use std::collections::VecDeque;
use std::mem;
use std::ops::Range;

use alacritty_terminal::event::VoidListener;
use alacritty_terminal::grid::{Cursor, Dimensions};
use alacritty_terminal::index::{Column, Line as RowIndex, Point};
use alacritty_terminal::term::cell::{Cell, Flags};
use alacritty_terminal::term::{Config, Term, TermMode};
use alacritty_terminal::vte::ansi::Handler;

use super::overstrike::Strike;
use crate::line::{Line, PART, Sink, natural_width};
use crate::style::{BACKGROUND, FOREGROUND, Style};
use crate::{Size, limits};

/// Stands in for a narrow character while the emulator gives it two cells.
const STAND_IN: char = '\u{3000}';

impl Dimensions for Size {
    fn total_lines(&self) -> usize {
        self.rows
    }

    fn screen_lines(&self) -> usize {
        self.rows
    }

    fn columns(&self) -> usize {
        self.columns
    }
}

/// The emulator keeps no history: a row is written out just before it would be lost.
pub struct Grid {
    pub term: Term<VoidListener>,
    /// How many rows at the top are unchanged since they were written out.
    pub written: usize,
    /// The rows that have gone of a line that goes on.
    start: Line,
    /// Whether some of that line has been passed on as a part.
    is_open: bool,
    has_wide: bool,
}

impl Grid {
    pub fn new(size: Size) -> Self {
        let config = Config { scrolling_history: 0, ..Config::default() };
        let term = Term::new(config, &size, VoidListener);
        Self { term, written: 0, start: Line::default(), is_open: false, has_wide: false }
    }

    #[inline]
    pub fn size(&self) -> Size {
        Size { columns: self.term.columns(), rows: self.term.screen_lines() }
    }

    pub fn is_alternate(&self) -> bool {
        self.term.mode().contains(TermMode::ALT_SCREEN)
    }

    #[inline]
    pub fn cursor(&self) -> &Cursor<Cell> {
        &self.term.grid().cursor
    }

    #[inline]
    pub fn pen(&mut self) -> &mut Cell {
        &mut self.term.grid_mut().cursor.template
    }

    #[inline]
    pub fn row(&self) -> usize {
        self.cursor().point.line.0 as usize
    }

    #[inline]
    pub fn column(&self) -> usize {
        self.cursor().point.column.0
    }

    /// Where the next character would start if the row had no end.
    #[inline]
    pub fn next_column(&self) -> usize {
        self.column() + usize::from(self.cursor().input_needs_wrap)
    }

    #[inline]
    pub fn autowraps(&self) -> bool {
        self.term.mode().contains(TermMode::LINE_WRAP)
    }

    #[inline]
    pub fn go_to(&mut self, row: usize, column: usize) {
        self.term.goto(row.min(limits::ROWS) as i32, column);
    }

    fn cells(&self, row: i32) -> &[Cell] {
        &self.term.grid()[RowIndex(row)][..]
    }

    pub fn cell_mut(&mut self, row: usize, column: usize) -> &mut Cell {
        &mut self.term.grid_mut()[Point::new(RowIndex(row as i32), Column(column))]
    }

    /// Prints a character that fits on the row, and returns its column.
    #[inline]
    pub fn print(&mut self, c: char, width: usize) -> usize {
        let (row, column) = (self.row(), self.column());
        self.written = self.written.min(row);
        if width == 1 {
            self.term.input(c);
        } else {
            self.has_wide = true;
            self.term.input(STAND_IN);
            self.cell_mut(row, column).c = c;
        }
        if self.has_wide && self.term.mode().contains(TermMode::INSERT) {
            self.mend();
        }
        column
    }

    /// Prints the start of `text`, for as long as that only fills cells of the cursor's row, which is
    /// several times faster than the emulator's way. Returns the last character printed.
    #[inline]
    pub fn print_run(&mut self, text: &mut &str) -> Option<Strike> {
        let (row, start, columns) = (self.row(), self.next_column(), self.size().columns);
        // No character has more columns than bytes.
        let end = columns.min(start + text.len());
        let pen = &self.cursor().template;
        let (fg, bg, flags) = (pen.fg, pen.bg, pen.flags);
        if start == end || pen.extra.is_some() || self.term.mode().contains(TermMode::INSERT) {
            return None;
        }
        let cells = &mut self.term.grid_mut()[RowIndex(row as i32)][Column(start)..Column(end)];
        if cells[0].flags.intersects(Flags::WIDE_CHAR | Flags::WIDE_CHAR_SPACER) {
            return None;
        }
        let fill = |cell: &mut Cell, c, layout| {
            *cell = Cell { c, fg, bg, flags: flags | layout, extra: None }
        };
        let (mut used, mut last) = (0, None);
        while let Some(c) = text.chars().next() {
            if c.is_ascii() && used < cells.len() {
                let room = &text.as_bytes()[..text.len().min(cells.len() - used)];
                let count = room.iter().position(|byte| !byte.is_ascii()).unwrap_or(room.len());
                for (cell, &byte) in cells[used..].iter_mut().zip(&room[..count]) {
                    fill(cell, byte.into(), Flags::empty());
                }
                (used, last, *text) =
                    (used + count, Some((room[count - 1].into(), 1)), &text[count..]);
                continue;
            }
            let width = natural_width(c);
            match (width, &mut cells[used..]) {
                (1, [cell, ..]) => fill(cell, c, Flags::empty()),
                (2, [head, tail, ..]) => {
                    fill(head, c, Flags::WIDE_CHAR);
                    fill(tail, ' ', Flags::WIDE_CHAR_SPACER);
                    self.has_wide = true;
                }
                _ => break,
            }
            (used, last, *text) = (used + width, Some((c, width)), &text[c.len_utf8()..]);
        }
        let ((character, width), end) = (last?, start + used);
        self.written = self.written.min(row);
        let cursor = &mut self.term.grid_mut().cursor;
        (cursor.point.column.0, cursor.input_needs_wrap) = (end.min(columns - 1), end == columns);
        if self.has_wide && self.cells(row as i32).get(end).is_some_and(is_tail) {
            self.cell_mut(row, end).flags.remove(Flags::WIDE_CHAR_SPACER);
        }
        let (column, emphasis) = (end - width, Flags::empty());
        Some(Strike { character, width, row, column, emphasis, backspaces: 0 })
    }

    /// Adds a combining mark to the character before the cursor.
    pub fn mark(&mut self, mark: char) {
        let cells = self.cells(self.row() as i32);
        let near = &cells[self.column().saturating_sub(2)..=self.column()];
        if near.iter().all(|cell| cell.zerowidth().is_none_or(|m| m.len() < limits::MARKS)) {
            self.term.input(mark);
        }
    }

    /// Blanks any wide character on the cursor's row that has lost a half, as xterm does.
    pub fn mend(&mut self) {
        if !self.has_wide {
            return;
        }
        let row = self.cursor().point.line;
        let cells = &mut self.term.grid_mut()[row][..];
        let mut after_head = false;
        for column in 0..cells.len() {
            let has_tail = cells.get(column + 1).is_some_and(is_tail);
            let cell = &mut cells[column];
            if is_tail(cell) && !after_head {
                cell.flags.remove(Flags::WIDE_CHAR_SPACER);
            } else if cell.flags.contains(Flags::WIDE_CHAR) && !has_tail {
                cell.clear_wide();
            }
            after_head = cell.flags.contains(Flags::WIDE_CHAR);
        }
    }

    /// Mends the row if a wide character next to the cursor has lost a half.
    #[inline]
    pub fn mend_at_cursor(&mut self) {
        let (cells, column) = (self.cells(self.row() as i32), self.column());
        let is_head = |cell: &Cell| cell.flags.contains(Flags::WIDE_CHAR);
        let is_torn = |at: usize| {
            cells.get(at).is_some_and(is_head) != cells.get(at + 1).is_some_and(is_tail)
        };
        if self.has_wide && (is_torn(column) || column > 0 && is_torn(column - 1)) {
            self.mend();
        }
    }

    /// The cursor's line, from its first row on the screen up to the cursor.
    pub fn line_to_cursor(&self) -> Line {
        let mut line = Line::default();
        for row in self.first_row_of(self.row())..self.row() {
            read(self.cells(row as i32), &mut line);
        }
        let cells = &self.cells(self.row() as i32)[..self.next_column()];
        read(cells, &mut line);
        (used(cells)..cells.len()).for_each(|_| line.push_char(' ', &Style::default()));
        line
    }

    /// Erases the cursor's line and returns it, if the cursor is at its end.
    pub fn take_cursor_line(&mut self) -> Option<Line> {
        let row = self.row();
        if self.wraps(row) || self.used_columns(row) > self.next_column() {
            return None;
        }
        let (line, first) = (self.line_to_cursor(), self.first_row_of(row));
        Style::default().paint(self.pen());
        self.erase_rows(first..row + 1);
        self.go_to(first, 0);
        Some(line)
    }

    /// The first row of the line before the cursor's.
    pub fn line_above(&self) -> Option<Line> {
        let row = self.first_row_of(self.first_row_of(self.row()).checked_sub(1)?);
        let mut line = Line::default();
        read(self.cells(row as i32), &mut line);
        Some(line)
    }

    /// The row on which the line that is on `row` starts.
    fn first_row_of(&self, row: usize) -> usize {
        (0..row).rev().find(|&above| !self.wraps(above)).map_or(0, |above| above + 1)
    }

    pub fn used_columns(&self, row: usize) -> usize {
        used(self.cells(row as i32))
    }

    /// Whether any of the first `columns` cells of `row` holds a character.
    pub fn has_text(&self, row: usize, columns: usize) -> bool {
        self.cells(row as i32).iter().take(columns).any(|cell| cell.c != ' ')
    }

    /// Whether `row` has box drawing, blocks or a coloured background.
    pub fn has_graphics(&self, row: usize) -> bool {
        self.cells(row as i32)
            .iter()
            .any(|cell| matches!(cell.c, '─'..='▟') || cell.bg != BACKGROUND)
    }

    /// Whether the line on `row` goes on in the next.
    pub fn wraps(&self, row: usize) -> bool {
        wraps(self.cells(row as i32))
    }

    /// Whether the top row goes on with a line that has scrolled away.
    pub fn starts_inside_line(&self) -> bool {
        self.is_open || !self.start.text().is_empty()
    }

    /// The number of rows down to the last that shows anything.
    pub fn used_rows(&self) -> usize {
        (0..self.size().rows).rev().find(|&row| !self.is_blank(row)).map_or(0, |row| row + 1)
    }

    pub fn is_blank(&self, row: usize) -> bool {
        self.cells(row as i32).iter().all(is_blank)
    }

    /// Writes out those of `rows` that have not been.
    pub fn write(&mut self, rows: Range<usize>, sink: &mut dyn Sink) {
        for row in rows.start.max(self.written)..rows.end {
            self.write_row(row as i32, sink);
        }
    }

    fn write_row(&mut self, row: i32, sink: &mut dyn Sink) {
        let cells = &self.term.grid()[RowIndex(row)][..];
        read(cells, &mut self.start);
        if !wraps(cells) {
            self.end_line(sink);
        } else if self.start.text().len() >= PART {
            sink.part(&self.start);
            self.start.clear();
            self.is_open = true;
        }
    }

    fn end_line(&mut self, sink: &mut dyn Sink) {
        sink.line(&self.start);
        self.start.clear();
        self.is_open = false;
    }

    /// Notes that everything above the cursor was written before it came to the screen.
    pub fn mark_written(&mut self) {
        self.start.clear();
        (self.written, self.is_open) = (self.row(), false);
    }

    /// Writes out everything that is on the screen.
    pub fn write_all(&mut self, sink: &mut dyn Sink) {
        let used = self.used_rows();
        self.write(0..used, sink);
        self.written = self.written.max(used);
        if self.starts_inside_line() {
            self.end_line(sink);
        }
    }

    /// Writes every row as a line of its own, whether or not it has been written.
    pub fn write_rows(&self, sink: &mut dyn Sink) {
        let mut line = Line::default();
        for row in 0..self.size().rows {
            line.clear();
            read(self.cells(row as i32), &mut line);
            sink.line(&line);
        }
    }

    /// Empties the screen. Returns the lines above the cursor, and how many have been written.
    pub fn take_lines(&mut self) -> (VecDeque<Line>, usize) {
        let (mut lines, mut written, mut line) = (VecDeque::new(), 0, Line::default());
        for row in 0..self.row() {
            read(self.cells(row as i32), &mut line);
            if !self.wraps(row) {
                lines.push_back(mem::take(&mut line));
                written += usize::from(row < self.written);
            }
        }
        Style::default().paint(self.pen());
        self.erase_rows(0..self.size().rows);
        self.go_to(0, 0);
        self.written = 0;
        (lines, written)
    }

    pub fn erase_rows(&mut self, rows: Range<usize>) {
        if !rows.is_empty() {
            self.term.grid_mut().reset_region(RowIndex::from(rows.start)..RowIndex::from(rows.end));
        }
    }

    /// Writes out the top `count` rows of `region`, which are about to scroll away.
    pub fn lose(&mut self, region: &Range<usize>, count: usize, sink: &mut dyn Sink) {
        self.write(region.start..region.end.min(region.start + count), sink);
        if self.written > region.start {
            self.written = self.written.min(region.end).saturating_sub(count).max(region.start);
        }
    }

    /// Resizes the screen, and writes out what no longer fits. The scroll region is reset.
    pub fn resize(&mut self, size: Size, sink: &mut dyn Sink) {
        let old = self.size();
        let pen = mem::take(self.pen());
        if size.rows < old.rows {
            let excess = self.used_rows().max(self.row() + 1).saturating_sub(size.rows);
            self.lose(&(0..old.rows), excess, sink);
            let grid = self.term.grid_mut();
            grid.scroll_up(&(RowIndex(0)..RowIndex::from(old.rows)), excess);
            for cursor in [&mut grid.cursor, &mut grid.saved_cursor] {
                cursor.point.line = (cursor.point.line - excess).max(RowIndex(0));
            }
        }
        self.term.resize(Size { rows: size.rows, ..old });
        if size.columns != old.columns {
            self.reflow(size, sink);
        }
        *self.pen() = pen;
    }

    fn reflow(&mut self, size: Size, sink: &mut dyn Sink) {
        if self.is_alternate() {
            self.term.resize(size);
            let cursor = self.cursor().clone();
            for row in 0..size.rows {
                self.go_to(row, 0);
                self.mend();
            }
            self.term.grid_mut().cursor = cursor;
            return;
        }
        // Blank rows keep their number when they are reflowed.
        self.written = self.written.min(self.row());
        self.erase_rows(0..self.written);
        self.term.grid_mut().update_history(size.rows * limits::COLUMNS);
        self.term.resize(size);
        // The emulator pushes rows off the top even if there are empty ones at the bottom. Dropping
        // those and growing again brings the others back.
        let empty = size.rows - self.used_rows().max(self.row() + 1);
        let rows = size.rows - empty.min(self.term.grid().history_size());
        self.term.resize(Size { rows, ..size });
        self.term.resize(size);
        let pushed = self.term.grid().history_size();
        for row in self.written..pushed {
            self.write_row(row as i32 - pushed as i32, sink);
        }
        self.written = self.written.saturating_sub(pushed);
        self.term.grid_mut().update_history(0);
    }
}

fn wraps(cells: &[Cell]) -> bool {
    cells.last().is_some_and(|cell| cell.flags.contains(Flags::WRAPLINE))
}

fn is_tail(cell: &Cell) -> bool {
    cell.flags.contains(Flags::WIDE_CHAR_SPACER)
}

#[inline]
fn is_blank(cell: &Cell) -> bool {
    cell.c == ' '
        && matches!(cell.bg, BACKGROUND)
        && !cell.flags.contains(Flags::INVERSE)
        && cell.zerowidth().is_none_or(<[char]>::is_empty)
}

/// Whether `cell` has the default style, and neither marks nor a link. `layout` is all its flags.
#[inline(always)]
fn is_plain(cell: &Cell, layout: Flags) -> bool {
    cell.flags == layout
        && matches!((cell.fg, cell.bg, &cell.extra), (FOREGROUND, BACKGROUND, None))
}

/// The number of cells up to the last that has been used or that wraps.
#[inline]
fn used(cells: &[Cell]) -> usize {
    let is_used = |cell: &Cell| cell.c != ' ' || !is_plain(cell, Flags::empty());
    cells.iter().rposition(is_used).map_or(0, |at| at + 1)
}

/// Adds the used cells of a row to `line`.
fn read(cells: &[Cell], line: &mut Line) {
    let mut rest = &cells[..used(cells)];
    while let [cell, after @ ..] = rest {
        rest = after;
        if cell.flags.intersects(Flags::WIDE_CHAR_SPACER | Flags::LEADING_WIDE_CHAR_SPACER) {
            continue;
        }
        let is_widened = cell.flags.contains(Flags::WIDE_CHAR) && natural_width(cell.c) == 1;
        if is_widened {
            line.push_wide(cell.c, &Style::of(cell));
        } else {
            line.push_char(cell.c, &Style::of(cell));
        }
        cell.zerowidth().into_iter().flatten().for_each(|&mark| line.push_alike(mark));
        // Most cells look like the one before, and most of those are plain.
        let (fg, bg, flags) = (cell.fg, cell.bg, cell.flags.difference(Flags::WIDE_CHAR));
        rest = if is_widened || cell.extra.is_some() {
            rest
        } else if (fg, bg) == (FOREGROUND, BACKGROUND) {
            read_alike(rest, line, flags, is_plain)
        } else {
            read_alike(rest, line, flags, |cell, flags| {
                cell.flags == flags && cell.extra.is_none() && cell.fg == fg && cell.bg == bg
            })
        };
    }
}

/// Adds the characters that start `cells`, have these `flags` and are alike. Returns the rest.
#[inline(always)]
fn read_alike<'a>(
    mut cells: &'a [Cell],
    line: &mut Line,
    flags: Flags,
    is_alike: impl Fn(&Cell, Flags) -> bool,
) -> &'a [Cell] {
    let mut ascii = [0; 64];
    loop {
        cells = match cells {
            [tail, head, rest @ ..]
                if is_tail(tail)
                    && is_alike(head, flags | Flags::WIDE_CHAR)
                    && natural_width(head.c) == 2 =>
            {
                line.push_alike(head.c);
                rest
            }
            [cell, ..] if !is_alike(cell, flags) => return cells,
            [cell, rest @ ..] if !cell.c.is_ascii() => {
                line.push_alike(cell.c);
                rest
            }
            [] => return cells,
            _ => {
                let alike =
                    cells.iter().take_while(|cell| cell.c.is_ascii() && is_alike(cell, flags));
                let count =
                    ascii.iter_mut().zip(alike).map(|(to, cell)| *to = cell.c as u8).count();
                line.push_ascii(&ascii[..count]);
                &cells[count..]
            }
        };
    }
}
