//! The fast path: lines that are only ever added to, or written over from their start.

use std::collections::VecDeque;
use std::mem;

use super::screen::Screen;
use super::setup::REACH;
use crate::action::{Action, Extent, Mode};
use crate::line::{Line, PART, Sink};
use crate::style::{BACKGROUND, Style};
use crate::{Size, limits};

const TAB: &str = "        ";

pub struct Scroll {
    size: Option<Size>,
    /// The complete lines that the cursor could still reach.
    held: VecDeque<Line>,
    /// How many of them have been written already.
    written: usize,
    line: Line,
    /// The cursor is at the start of `line`, not at its end.
    has_returned: bool,
    /// What `line` is being written over, since a CR.
    beneath: Line,
    pen: Style,
}

impl Scroll {
    pub fn new(size: Option<Size>) -> Self {
        Self {
            size,
            held: VecDeque::new(),
            written: 0,
            line: Line::default(),
            has_returned: false,
            beneath: Line::default(),
            pen: Style::default(),
        }
    }

    /// Goes on from a screen that [`Screen::is_plain`], and leaves it empty.
    pub fn take_over(screen: &mut Screen, size: Option<Size>) -> Self {
        let pen = screen.pen();
        let (held, written) = screen.take_lines();
        Self { held, written, pen, ..Self::new(size) }
    }

    /// Puts everything on an empty screen.
    pub fn hand_over(&mut self, screen: &mut Screen, sink: &mut dyn Sink) {
        for (index, line) in self.held.drain(..).enumerate() {
            screen.put(&line, index < self.written, true, sink);
        }
        screen.put(&self.beneath, false, false, sink);
        screen.resume(&self.pen, true);
        screen.put(&self.line, false, false, sink);
        screen.resume(&self.pen, self.has_returned);
    }

    /// Does `action` and returns true, or does nothing because it needs a screen.
    #[inline(always)]
    pub fn act(&mut self, action: Action, sink: &mut dyn Sink) -> bool {
        match action {
            Action::Print(text) if text.len() < PART && self.make_way() => {
                self.line.push(text, &self.pen);
            }
            Action::PrintWide(c) if self.make_way() => self.line.push_wide(c, &self.pen),
            Action::Rendition(_) | Action::Link(_) => self.pen.apply(action),
            Action::LineFeed | Action::NextLine if self.cover() => self.end_line(sink),
            Action::CarriageReturn if self.cover() => {
                self.has_returned = !self.line.text().is_empty();
            }
            Action::Tab(1) if !self.has_returned && self.beneath.text().is_empty() => {
                return self.tab();
            }
            Action::EraseLine(extent) => return self.erase(extent),
            Action::Set(Mode::Keypad | Mode::NewLine, _)
            | Action::Set(Mode::Autowrap, true)
            | Action::Set(Mode::Insert, false) => {}
            _ => return false,
        }
        true
    }

    /// `None` if the cursor is at the start of its line.
    pub fn line_to_cursor(&self) -> Option<&Line> {
        (!self.has_returned).then_some(&self.line)
    }

    pub fn line_above(&self) -> Option<&Line> {
        self.held.back()
    }

    /// Whether text can be added to `line`, which after a CR starts afresh.
    #[inline]
    fn make_way(&mut self) -> bool {
        if self.has_returned && self.is_one_row() {
            mem::swap(&mut self.line, &mut self.beneath);
            self.has_returned = false;
        }
        !self.has_returned && self.line.text().len() < PART
    }

    /// Completes `line` with what still shows of the one beneath, unless that is half a character.
    #[inline]
    fn cover(&mut self) -> bool {
        if !self.beneath.text().is_empty() && self.line.complete_from(&self.beneath) {
            self.beneath.clear();
        }
        self.beneath.text().is_empty()
    }

    fn is_one_row(&self) -> bool {
        2 * self.line.text().len() < self.columns() || self.line.width() < self.columns()
    }

    fn columns(&self) -> usize {
        self.size.map_or(limits::COLUMNS, |size| size.columns)
    }

    #[inline]
    fn end_line(&mut self, sink: &mut dyn Sink) {
        let is_full = self.held.len() >= self.size.map_or(REACH, |size| size.rows);
        let mut spare = is_full.then(|| self.held.pop_front()).flatten().unwrap_or_default();
        if is_full {
            match self.written.checked_sub(1) {
                Some(written) => self.written = written,
                None => sink.line(&spare),
            }
            spare.clear();
        }
        self.held.push_back(mem::replace(&mut self.line, spare));
        self.has_returned = false;
    }

    fn tab(&mut self) -> bool {
        let column = self.line.width();
        let blanks = &TAB[column % TAB.len()..];
        let fits = column + blanks.len() < self.columns();
        if fits {
            self.line.push(blanks, &Style::default());
        }
        fits
    }

    fn erase(&mut self, extent: Extent) -> bool {
        let paints = self.pen.background != BACKGROUND && self.size.is_some();
        match extent {
            _ if paints => return false,
            Extent::ToEnd if !self.has_returned => self.beneath.clear(),
            Extent::ToEnd | Extent::All if self.has_returned && self.is_one_row() => {
                self.line.clear();
                self.has_returned = false;
            }
            _ => return self.line.text().is_empty() && self.beneath.text().is_empty(),
        }
        true
    }

    /// Writes the complete lines.
    pub fn flush(&mut self, sink: &mut dyn Sink) {
        self.held.range(self.written..).for_each(|line| sink.line(line));
        self.written = self.held.len();
    }
}
