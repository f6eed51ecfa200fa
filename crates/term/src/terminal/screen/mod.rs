//! Drives the emulator, and writes out whatever is about to leave its screen.
//!
//! Margins and origin mode are kept here too, since only they tell which row will scroll away.

mod fit;

use std::collections::VecDeque;
use std::mem;
use std::ops::Range;

use alacritty_terminal::term::TermMode;
use alacritty_terminal::term::cell::Flags;
use alacritty_terminal::vte::ansi::{
    Handler, LineClearMode, NamedMode, NamedPrivateMode, TabulationClearMode,
};

use super::grid::Grid;
use super::overstrike::Strike;
use super::setup::{REACH, Setup};
use super::size_guess::SizeGuess;
use crate::action::{Action, Extent, Mode};
use crate::line::{self, Discard, Line, Sink, natural_width};
use crate::line_mode::LineMode;
use crate::style::{BACKGROUND, Style};
use crate::{Size, WidthEvidence, limits};

pub struct Screen {
    grid: Grid,
    /// `None` if the size is known.
    guess: Option<SizeGuess>,
    /// Whether the screen grows beyond the guess while lines are written.
    is_elastic: bool,
    /// An elastic screen keeps its width until the line ends, because that is known to have wrapped.
    has_margin: bool,
    /// The screen is that of ANSI.SYS.
    is_pc: bool,
    /// While a program may choose 132 columns, the width to go back to.
    usual_columns: Option<usize>,
    region: Range<usize>,
    origin: bool,
    saved_origin: bool,
    has_saved: bool,
    has_own_tabs: bool,
    /// [`Grid::written`] of the normal screen, while the alternate one is shown.
    written_behind: usize,
    /// The cursor came to its row by being addressed, not by a line feed.
    is_addressed: bool,
    /// The column that was addressed then, or 0 once the text has wrapped.
    addressed_column: usize,
    last: Option<(char, usize)>,
    strike: Option<Strike>,
}

impl Screen {
    pub fn new(setup: &Setup) -> Self {
        let rows = if setup.is_elastic() { REACH } else { Size::VT100.rows };
        let size = setup.size.unwrap_or(Size { rows, ..Size::VT100 });
        Self {
            grid: Grid::new(size),
            guess: setup.size.is_none().then(SizeGuess::new),
            is_elastic: setup.is_elastic(),
            has_margin: false,
            is_pc: false,
            usual_columns: None,
            region: 0..size.rows,
            origin: false,
            saved_origin: false,
            has_saved: false,
            has_own_tabs: false,
            written_behind: 0,
            is_addressed: false,
            addressed_column: 0,
            last: None,
            strike: None,
        }
    }

    pub fn act(&mut self, action: Action, line_mode: &LineMode, sink: &mut dyn Sink) {
        let strike = self.strike.take();
        self.fit(action, line_mode, sink);
        let (row, column) = (self.grid.row(), self.grid.column());
        let columns = self.grid.size().columns;
        let term = &mut self.grid.term;
        match action {
            Action::Print(text) => {
                self.strike = strike;
                self.print_text(text, line_mode, sink);
            }
            Action::PrintWide(c) => {
                self.strike = strike;
                self.print(c, 2, line_mode, sink);
            }
            Action::Repeat(count) => {
                if let Some((c, width)) = self.last {
                    (0..count).for_each(|_| self.print(c, width, line_mode, sink));
                }
            }
            Action::Rendition(_) | Action::Link(_) => {
                let mut pen = self.pen();
                pen.apply(action);
                pen.paint(self.grid.pen());
            }

            Action::LineFeed | Action::NextLine | Action::Index => {
                let returns = action == Action::NextLine
                    || (action == Action::LineFeed && line_mode.feed_returns());
                self.index(line_mode, sink);
                self.grid.go_to(self.grid.row(), if returns { 0 } else { column });
                self.is_addressed &= self.grid.column() > 0;
                self.has_margin = false;
            }
            Action::ReverseIndex => {
                term.reverse_index();
                self.grid.written = self.grid.written.min(row);
            }
            Action::CarriageReturn => term.carriage_return(),
            Action::Backspace => {
                term.backspace();
                self.strike = strike.map(|s| Strike { backspaces: s.backspaces + 1, ..s });
            }
            Action::Tab(count) => term.move_forward_tabs(count.min(columns) as u16),
            Action::BackTab(count) => {
                term.move_backward_tabs(count.min(columns) as u16);
                self.grid.go_to(row, self.grid.column());
            }
            Action::Up(count) => {
                let top = if row >= self.region.start { self.region.start } else { 0 };
                self.grid.go_to(row.saturating_sub(count).max(top), column);
            }
            Action::Down(count) => {
                let bottom = if row < self.region.end { self.region.end - 1 } else { usize::MAX };
                self.grid.go_to((row + count).min(bottom), column);
            }
            Action::Left(count) => term.move_backward(count),
            // A PC has wrapped as soon as a row is full.
            Action::Right(count) if self.is_pc && term.grid().cursor.input_needs_wrap => {
                self.make_room(columns + 1, 1, line_mode, sink);
                self.grid.term.move_forward(count);
            }
            Action::Right(count) => term.move_forward(count),
            Action::Column(column) => self.grid.go_to(row, column),
            Action::Row(row) => self.address(row, column),
            Action::Position { row, column } => self.address(row, column),
            Action::Save => {
                term.save_cursor_position();
                (self.saved_origin, self.has_saved) = (self.origin, true);
            }
            // The cursor was saved before the log began, or this is noise.
            Action::Restore if self.is_elastic && !self.has_saved => {}
            Action::Restore => {
                term.restore_cursor_position();
                (self.origin, self.is_addressed) = (self.saved_origin, false);
            }

            Action::EraseLine(extent) => self.erase_line(extent, line_mode),
            Action::EraseScreen(extent) => self.erase_screen(extent, line_mode, sink),
            Action::EraseCharacters(n)
            | Action::InsertCharacters(n)
            | Action::DeleteCharacters(n) => {
                let count = n.min(columns - column);
                match action {
                    Action::EraseCharacters(_) => term.erase_chars(count),
                    Action::InsertCharacters(_) => term.insert_blank(count),
                    _ => term.delete_chars(count),
                }
                self.grid.mend();
            }
            Action::InsertLines(count) => {
                term.insert_blank_lines(count);
                self.grid.written = self.grid.written.min(row);
            }
            Action::DeleteLines(count) => {
                // Deleting the top line is one of the ways in which curses scrolls.
                if row == 0 && self.region.start == 0 {
                    self.grid.lose(&self.region, count.min(self.grid.used_rows()), sink);
                }
                self.grid.term.delete_lines(count.min(self.region.end.saturating_sub(row)));
                self.grid.written =
                    if row == 0 { self.grid.written } else { self.grid.written.min(row) };
            }
            Action::ScrollUp(count) => {
                self.grid.lose(&self.region, count, sink);
                self.grid.term.scroll_up(count);
            }
            Action::ScrollDown(count) => {
                term.scroll_down(count);
                self.grid.written = self.grid.written.min(self.region.start);
            }

            Action::Margins { top, end } => {
                let rows = self.grid.size().rows;
                let end = if end == 0 { rows } else { end.min(rows) };
                if top + 1 < end {
                    self.set_region(top..end);
                    self.address(0, 0);
                }
            }
            Action::SetTab | Action::ClearTab | Action::ClearTabs => {
                match action {
                    Action::SetTab => term.set_horizontal_tabstop(),
                    Action::ClearTab => term.clear_tabs(TabulationClearMode::Current),
                    _ => term.clear_tabs(TabulationClearMode::All),
                }
                self.has_own_tabs = true;
            }
            Action::Set(mode, on) => self.set(mode, on, sink),
            Action::Resize(size) => {
                (self.guess, self.is_elastic) = (None, false);
                self.usual_columns = self.usual_columns.and(Some(size.columns));
                self.resize(size, sink);
            }
            Action::AlignmentPattern => {
                self.clear(sink);
                self.grid.term.decaln();
            }
            Action::SoftReset => self.soft_reset(sink),
            Action::Reset => {
                self.switch_screen(false, sink);
                self.clear(sink);
                self.grid.term.reset_state();
                self.soft_reset(sink);
                self.has_own_tabs = false;
            }
        }
    }

    fn resize(&mut self, size: Size, sink: &mut dyn Sink) {
        let keeps_region = self.guess.is_some() && self.region != (0..self.rows());
        self.grid.resize(size, sink);
        let region = self.region.clone();
        self.set_region(if keeps_region && region.end <= size.rows {
            region
        } else {
            0..size.rows
        });
    }

    fn set_region(&mut self, region: Range<usize>) {
        let cursor = self.grid.cursor().clone();
        self.grid.term.set_scrolling_region(region.start + 1, Some(region.end));
        self.grid.term.grid_mut().cursor = cursor;
        self.region = region;
    }

    fn address(&mut self, row: usize, column: usize) {
        let row =
            if self.origin { (self.region.start + row).min(self.region.end - 1) } else { row };
        self.grid.go_to(row, column);
        (self.is_addressed, self.addressed_column) = (true, column);
    }

    #[inline]
    fn print_text(&mut self, mut text: &str, line_mode: &LineMode, sink: &mut dyn Sink) {
        loop {
            if self.strike.is_none_or(|strike| strike.backspaces == 0)
                && let Some(last) = self.grid.print_run(&mut text)
            {
                (self.last, self.strike) = (Some((last.character, last.width)), Some(last));
            }
            let mut rest = text.chars();
            let Some(c) = rest.next() else { return };
            self.print(c, natural_width(c), line_mode, sink);
            text = rest.as_str();
        }
    }

    fn print(&mut self, mut c: char, mut width: usize, line_mode: &LineMode, sink: &mut dyn Sink) {
        if width == 0 {
            return self.grid.mark(c);
        }
        self.last = Some((c, width));
        let mut emphasis = Flags::empty();
        if let Some(under) = self.strike
            && let Some((result, flags)) = under.combine(c, line_mode.is_from_tty)
        {
            width = if result == c { width } else { under.width };
            (c, emphasis) = (result, flags);
            self.grid.go_to(under.row, under.column);
        }
        let next = self.grid.next_column();
        if next + width > self.grid.size().columns {
            self.make_room(next + width, width, line_mode, sink);
        }
        let column = self.grid.print(c, width);
        let row = self.grid.row();
        if !emphasis.is_empty() {
            self.grid.cell_mut(row, column).flags |= emphasis;
        }
        self.strike = Some(Strike { character: c, width, row, column, emphasis, backspaces: 0 });
    }

    /// Deals with a character that would end at column `end`, beyond the margin.
    fn make_room(&mut self, end: usize, width: usize, line_mode: &LineMode, sink: &mut dyn Sink) {
        let (row, columns) = (self.grid.row(), self.grid.size().columns);
        if self.stretches(line_mode) && columns < limits::COLUMNS {
            self.stretch(end, sink);
            return self.grid.go_to(self.grid.row(), end - width);
        }
        if !self.grid.autowraps() {
            return self.grid.go_to(row, columns - width);
        }
        self.guess.iter_mut().filter(|_| columns < limits::COLUMNS).for_each(SizeGuess::rely_on);
        // Curses and art also wrap to get to the next row, which does not make one line of the two.
        let is_art = self.is_pc && (self.guess.is_none() || self.grid.has_graphics(row));
        if !(is_art || self.is_addressed && line_mode.is_drawing()) {
            let is_full = self.grid.cursor().input_needs_wrap;
            let last = self.grid.cell_mut(row, columns - 1);
            last.flags.insert(Flags::WRAPLINE);
            last.flags.set(Flags::LEADING_WIDE_CHAR_SPACER, !is_full && last.c == ' ');
        }
        self.index(line_mode, sink);
        self.grid.go_to(self.grid.row(), 0);
        self.addressed_column = 0;
    }

    /// Moves down a row, and scrolls at the bottom margin.
    fn index(&mut self, line_mode: &LineMode, sink: &mut dyn Sink) {
        let size = self.grid.size();
        let at_margin = |screen: &Self| screen.grid.row() + 1 == screen.region.end;
        let can_grow = self.is_elastic && size.rows < REACH && self.region == (0..size.rows);
        if at_margin(self) && can_grow && !line_mode.is_drawing() {
            self.resize(Size { rows: REACH, ..size }, sink);
        }
        if at_margin(self) {
            self.grid.lose(&self.region, 1, sink);
        }
        // A colour that is left on at the end of a line of a log is not meant for the next row.
        self.with_background(line_mode.is_drawing(), |grid| grid.term.linefeed());
    }

    /// Runs `erase`, which leaves the pen's background only if it `paints`.
    fn with_background(&mut self, paints: bool, erase: impl FnOnce(&mut Grid)) {
        let background = self.grid.pen().bg;
        self.grid.pen().bg = if paints { background } else { BACKGROUND };
        erase(&mut self.grid);
        self.grid.pen().bg = background;
    }

    fn erase_line(&mut self, extent: Extent, line_mode: &LineMode) {
        let mode = match extent {
            Extent::ToEnd => LineClearMode::Right,
            Extent::FromStart => LineClearMode::Left,
            Extent::All => LineClearMode::All,
        };
        let has_margin = !self.is_elastic || line_mode.is_drawing();
        self.with_background(has_margin, |grid| grid.term.clear_line(mode));
        self.grid.mend_at_cursor();
    }

    fn erase_screen(&mut self, extent: Extent, line_mode: &LineMode, sink: &mut dyn Sink) {
        let (row, rows) = (self.grid.row(), self.rows());
        // A prompt or a progress display that happens to be on the top row is not a screen.
        let (is_whole, erased) = match extent {
            Extent::ToEnd => (self.is_addressed && row + self.grid.column() == 0, row + 1..rows),
            Extent::FromStart => (self.is_addressed && row + 1 == rows, 0..row),
            Extent::All => (true, 0..rows),
        };
        if is_whole {
            self.write_before_erasing(sink);
        }
        let paints = is_whole || !self.is_elastic || line_mode.is_drawing();
        self.with_background(paints, |grid| grid.erase_rows(erased));
        if extent != Extent::All {
            self.erase_line(extent, line_mode);
        } else if self.is_pc {
            self.address(0, 0);
        }
    }

    /// Writes out a screen that is about to be erased whole.
    fn write_before_erasing(&mut self, sink: &mut dyn Sink) {
        self.grid.write_all(sink);
        self.grid.written = 0;
        self.guess.iter_mut().for_each(SizeGuess::clear_screen);
    }

    /// Writes the screen out and erases it, with the cursor at home and no margins.
    fn clear(&mut self, sink: &mut dyn Sink) {
        self.write_before_erasing(sink);
        self.grid.erase_rows(0..self.rows());
        self.set_region(0..self.rows());
        self.address(0, 0);
    }

    fn set(&mut self, mode: Mode, on: bool, sink: &mut dyn Sink) {
        let term = &mut self.grid.term;
        match (mode, on) {
            (Mode::Insert, true) => term.set_mode(NamedMode::Insert.into()),
            (Mode::Insert, false) => term.unset_mode(NamedMode::Insert.into()),
            (Mode::Autowrap, true) => term.set_private_mode(NamedPrivateMode::LineWrap.into()),
            (Mode::Autowrap, false) => term.unset_private_mode(NamedPrivateMode::LineWrap.into()),
            (Mode::Origin, _) => {
                self.origin = on;
                self.address(0, 0);
            }
            (Mode::Columns132, _) => {
                self.clear(sink);
                if let Some(guess) = &mut self.guess {
                    guess.set_columns(
                        if on { 132 } else { Size::VT100.columns },
                        WidthEvidence::Usual,
                    );
                    let size = guess.size;
                    self.resize(size, sink);
                } else if let Some(usual) = self.usual_columns {
                    // A terminal that ignored this kept its width, so the screen never gets narrower.
                    let columns = if on { usual.max(132) } else { usual };
                    self.resize(Size { columns, ..self.grid.size() }, sink);
                }
            }
            (Mode::Allow132, true) => {
                _ = self.usual_columns.get_or_insert(self.grid.size().columns)
            }
            (Mode::Allow132, false) => self.usual_columns = None,
            (Mode::AlternateScreen, _) => self.switch_screen(on, sink),
            (Mode::NewLine | Mode::Keypad, _) => {}
        }
    }

    /// The screens share one cursor, and each has its own saved one.
    fn switch_screen(&mut self, alternate: bool, sink: &mut dyn Sink) {
        if alternate == self.grid.is_alternate() {
            return;
        }
        self.grid.write_all(sink);
        let (cursor, saved) = (self.grid.cursor().clone(), &self.grid.term.grid().saved_cursor);
        if alternate {
            // The emulator saves the cursor as it switches; only mode 1049 should.
            self.grid.term.grid_mut().cursor = saved.clone();
            self.grid.term.swap_alt();
            self.with_background(false, |grid| grid.erase_rows(0..grid.size().rows));
            self.written_behind = mem::take(&mut self.grid.written);
        } else {
            self.grid.term.swap_alt();
            self.grid.written = self.written_behind.min(self.grid.used_rows());
        }
        self.grid.term.grid_mut().cursor = cursor;
    }

    fn soft_reset(&mut self, sink: &mut dyn Sink) {
        self.set(Mode::Insert, false, sink);
        self.set(Mode::Autowrap, true, sink);
        self.set_region(0..self.rows());
        (self.origin, self.saved_origin) = (false, false);
        Style::default().paint(self.grid.pen());
        self.grid.term.grid_mut().saved_cursor = Default::default();
    }

    pub fn become_pc(&mut self, sink: &mut dyn Sink) {
        (self.is_pc, self.is_elastic) = (true, false);
        if let Some(guess) = &self.guess {
            self.resize(Size { columns: guess.size.columns, ..self.grid.size() }, sink);
        }
    }

    /// Starts a new line after the blanks with which a shell has ended unfinished output.
    pub fn end_padded_line(&mut self, sink: &mut dyn Sink) {
        let row = self.grid.row();
        if row > 0 && self.grid.wraps(row - 1) && self.grid.is_blank(row) {
            let last = self.grid.size().columns - 1;
            self.grid.cell_mut(row - 1, last).flags.remove(Flags::WRAPLINE);
        } else {
            self.act(Action::NextLine, &LineMode::default(), sink);
        }
    }

    pub const fn grid(&self) -> &Grid {
        &self.grid
    }

    pub fn rows(&self) -> usize {
        self.grid.size().rows
    }

    pub fn pen(&self) -> Style {
        Style::of(&self.grid.cursor().template)
    }

    /// Whether nothing is left that a list of lines could not hold.
    pub fn is_plain(&self) -> bool {
        let (mode, bottom) = (self.grid.term.mode(), self.rows() - 1);
        (self.grid.row(), self.grid.column()) == (bottom, 0)
            && self.region == (0..self.rows())
            && mode.contains(TermMode::LINE_WRAP)
            && !mode.intersects(TermMode::INSERT | TermMode::ALT_SCREEN)
            && !(self.is_pc || self.origin || self.has_own_tabs || self.grid.starts_inside_line())
            && self.grid.is_blank(bottom)
            && !(0..bottom).any(|row| self.grid.wraps(row) && self.grid.is_blank(row + 1))
    }

    pub fn take_lines(&mut self) -> (VecDeque<Line>, usize) {
        self.grid.take_lines()
    }

    /// Prints a line that the fast path held.
    pub fn put(&mut self, line: &Line, is_written: bool, ends: bool, sink: &mut dyn Sink) {
        let line_mode = LineMode::default();
        let sink = if is_written { &mut Discard } else { sink };
        for (text, style) in line.spans(line.text().len()) {
            style.paint(self.grid.pen());
            self.grid.pen().flags.remove(Flags::WIDE_CHAR);
            text.chars().for_each(|c| self.print(c, line::width(c, style), &line_mode, sink));
        }
        if ends {
            self.act(Action::NextLine, &line_mode, sink);
        }
        if is_written {
            self.grid.mark_written();
        }
    }

    /// Goes on from where the fast path stood on its last line.
    pub fn resume(&mut self, pen: &Style, has_returned: bool) {
        pen.paint(self.grid.pen());
        if has_returned {
            self.grid.term.carriage_return();
            self.strike = None;
        }
    }

    /// Writes the complete lines above the cursor.
    pub fn flush(&mut self, sink: &mut dyn Sink) {
        let last = (0..self.grid.row()).rev().find(|&row| !self.grid.wraps(row));
        let end = last.map_or(0, |row| row + 1);
        self.grid.write(0..end, sink);
        self.grid.written = self.grid.written.max(end);
    }

    pub fn write_rest(&mut self, sink: &mut dyn Sink) {
        self.grid.write_all(sink);
    }
}
