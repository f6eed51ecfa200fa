//! Tells a program that draws on the whole screen from one that writes lines.
//!
//! It matters most for LF. In a log it starts a line, since the terminal driver would have added
//! CR. Curses turns the driver off, and sends a bare LF to move down within a column.

use crate::action::{Action, Mode};

/// After this many lines with no cursor addressing, the drawing is over.
const SCREENFUL: usize = 50;

#[derive(Clone, Copy, Debug, Default)]
pub struct LineMode {
    /// The bytes were taken behind a terminal driver, so any CR that it adds is in them.
    pub is_from_tty: bool,
    is_new_line_mode: bool,
    is_alternate: bool,
    has_margins: bool,
    after_return: bool,
    /// Counts down from the last cursor addressing.
    lines_left: usize,
}

impl LineMode {
    #[inline(always)]
    pub fn observe(&mut self, action: &Action) {
        match *action {
            Action::LineFeed => {
                self.is_from_tty |= self.after_return;
                self.lines_left = self.lines_left.saturating_sub(1);
            }
            // `clear` and its like go home, and then write lines.
            Action::Position { row: 0, column: 0 } => {}
            Action::Position { .. } | Action::Row(_) => self.lines_left = SCREENFUL,
            Action::Margins { top, end } => {
                self.has_margins = top > 0;
                self.lines_left = if top > 0 || end > 0 { SCREENFUL } else { self.lines_left };
            }
            // Curses sends one of these as it starts, and resets the keypad as it ends.
            Action::Set(Mode::Keypad, true) | Action::Set(Mode::Insert, false) => {
                self.is_from_tty = true;
            }
            Action::Set(Mode::Keypad, false) => self.lines_left = 0,
            Action::Set(Mode::NewLine, on) => self.is_new_line_mode = on,
            Action::Set(Mode::AlternateScreen, on) => {
                (self.is_alternate, self.lines_left) = (on, 0)
            }
            Action::Reset => *self = Self { is_from_tty: self.is_from_tty, ..Self::default() },
            _ => {}
        }
        self.after_return = matches!(action, Action::CarriageReturn);
    }

    pub fn is_drawing(&self) -> bool {
        self.is_alternate || self.has_margins || self.lines_left > 0
    }

    /// Whether LF goes to the start of the next line.
    pub fn feed_returns(&self) -> bool {
        self.is_new_line_mode || !(self.is_from_tty && self.is_drawing())
    }
}
