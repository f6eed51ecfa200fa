//! The size of a screen that a log does not give.

use crate::{Assumption, Size, WidthEvidence, limits};

/// Programs find the corner by addressing a cell beyond any screen, such as 999;999.
pub const PROBE: usize = 250;

/// A margin that programs have drawn up to so many times is taken to be the real one.
const CONFIRMATIONS: u8 = 2;

/// A pane may be this low, so a log that opens with this many lines may have scrolled.
const FEWEST_ROWS: usize = 8;

/// 80x24, or what the log has shown instead.
pub struct SizeGuess {
    pub size: Size,
    evidence: WidthEvidence,
    /// How often a program has shown that the margin is there.
    touches: u8,
    /// Whether the width has had any effect on the output.
    matters: bool,
    /// More lines have come than the screen may hold, so which row each is on is a guess too.
    pub has_scrolled: bool,
    /// Whether a program has cleared the screen or addressed a row.
    has_drawn: bool,
    pub has_kept_text: bool,
}

impl SizeGuess {
    pub const fn new() -> Self {
        Self {
            size: Size::VT100,
            evidence: WidthEvidence::Usual,
            touches: 0,
            matters: false,
            has_scrolled: false,
            has_drawn: false,
            has_kept_text: false,
        }
    }

    pub fn set_columns(&mut self, columns: usize, evidence: WidthEvidence) {
        if columns != self.size.columns {
            (self.size.columns, self.touches) = (columns.clamp(2, limits::COLUMNS), 0);
        }
        self.evidence = evidence;
    }

    pub fn widen(&mut self, columns: usize, evidence: WidthEvidence) {
        if columns > self.size.columns {
            self.set_columns(columns, evidence);
            self.matters = true;
        }
    }

    /// Takes note of a cell that a program has addressed.
    pub fn address(&mut self, row: usize, column: usize) {
        if row < PROBE && column < PROBE {
            self.widen(column + 1, WidthEvidence::Address);
            self.size.rows = self.size.rows.max(row + 1);
        }
    }

    /// Takes note that a program addresses a row while the cursor is on `row`.
    pub const fn leave_row(&mut self, row: usize) {
        self.has_scrolled |= !self.has_drawn && row >= FEWEST_ROWS;
        self.has_drawn = true;
    }

    pub const fn clear_screen(&mut self) {
        (self.has_scrolled, self.has_drawn) = (false, true);
    }

    /// Text has ended at the margin. That says nothing of a margin that was put where text ended.
    pub fn stop_at_margin(&mut self) {
        if !matches!(self.evidence, WidthEvidence::Address | WidthEvidence::LongestRow) {
            self.touch_margin();
        }
    }

    pub const fn touch_margin(&mut self) {
        self.touches = self.touches.saturating_add(1);
    }

    pub const fn rely_on(&mut self) {
        self.matters = true;
    }

    pub const fn is_confirmed(&self) -> bool {
        self.touches >= CONFIRMATIONS
    }

    pub fn assumptions(&self) -> Vec<Assumption> {
        let width = self.matters.then_some(Assumption::Width(self.size.columns, self.evidence));
        width.into_iter().chain(self.has_kept_text.then_some(Assumption::KeptText)).collect()
    }
}
