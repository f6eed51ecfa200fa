//! Turns actions into the lines that a reader saw.
//!
//! Most actions go straight to the [`Surface`]. Two depend on where the margin was, which a log may
//! not say: a CR in the middle of a line, and drawn text that passes the guessed margin. Those wait
//! in a [`Lookahead`] until what follows them shows what they did.

mod grid;
mod lookahead;
mod overstrike;
mod returns;
mod screen;
mod scroll;
mod setup;
mod size_guess;
mod stamp;
mod surface;

use std::mem;

use self::lookahead::{Lookahead, ends_piece};
use self::returns::{Before, Return};
pub use self::setup::Setup;
use self::surface::Surface;
use crate::action::{Action, Extent};
use crate::assumption::Assumptions;
use crate::line::Sink;
use crate::style::conceals;
use crate::{Assumption, Size, WidthEvidence};

pub struct Terminal {
    surface: Surface,
    /// Whether renditions are kept. Plain text needs them only once some text is concealed.
    is_styled: bool,
    /// A CR has come, and has not been performed. Before LF it needs no judging.
    has_return: bool,
    /// Whether the last action, apart from that CR and renditions, printed text.
    has_printed: bool,
    waiting: Option<Waiting>,
    ahead: Lookahead,
    /// The width that a shell or a line editor has shown.
    known_width: Option<usize>,
    /// Where the last command wrapped.
    last_wrap: Option<usize>,
    /// The cursor stays below a line that is being kept, until the next line starts.
    stays_below: bool,
    assumptions: Assumptions,
}

/// What the actions in the lookahead are waiting behind.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Waiting {
    Return,
    Overflow,
}

impl Terminal {
    pub fn new(setup: Setup) -> Self {
        Self {
            surface: Surface::new(setup),
            is_styled: setup.is_styled,
            has_return: false,
            has_printed: false,
            waiting: None,
            ahead: Lookahead::default(),
            known_width: None,
            last_wrap: None,
            stays_below: false,
            assumptions: Assumptions::default(),
        }
    }

    #[inline(always)]
    pub fn act(&mut self, action: Action, sink: &mut dyn Sink) {
        if !self.is_styled {
            match action {
                Action::Rendition(parameters) if conceals(parameters) => self.is_styled = true,
                Action::Rendition(_) | Action::Link(_) => return,
                _ => {}
            }
        }
        self.act_on_any(action, sink);
    }

    /// As [`act`](Self::act), compiled for the commonest action.
    pub fn print(&mut self, text: &str, sink: &mut dyn Sink) {
        self.step_or_wait(Action::Print(text), sink);
    }

    #[inline(never)]
    fn act_on_any(&mut self, action: Action, sink: &mut dyn Sink) {
        self.step_or_wait(action, sink);
    }

    #[inline(always)]
    fn step_or_wait(&mut self, action: Action, sink: &mut dyn Sink) {
        if self.waiting.is_some() || !self.step(action, sink) {
            self.wait(action, sink);
        }
    }

    /// Adds to what [`finish`](Self::finish) returns.
    pub fn assume(&mut self, assumption: Assumption) {
        self.assumptions.note(assumption);
    }

    /// From here on, the screen is that of a PC under DOS.
    pub fn become_pc(&mut self, sink: &mut dyn Sink) {
        self.surface.become_pc(sink);
    }

    /// Performs `action`, or returns false because it has to wait.
    #[inline(always)]
    fn step(&mut self, action: Action, sink: &mut dyn Sink) -> bool {
        match action {
            Action::Rendition(_) | Action::Link(_) => {
                self.surface.act(action, sink);
                return true;
            }
            Action::CarriageReturn if !self.surface.is_drawing() => {
                self.has_return = true;
                return true;
            }
            Action::LineFeed | Action::NextLine => {
                self.stays_below = false;
                if mem::take(&mut self.has_return) {
                    self.surface.act(Action::CarriageReturn, sink);
                }
            }
            _ if self.has_return && !self.perform_return(sink) => return false,
            Action::Print(_) | Action::PrintWide(_) if self.surface.overflows_guess(action) => {
                self.waiting = Some(Waiting::Overflow);
                return false;
            }
            Action::Up(_)
            | Action::Column(_)
            | Action::EraseLine(Extent::All | Extent::FromStart)
                if !self.surface.is_drawing() =>
            {
                self.has_printed = false;
                self.act_within_line(action, sink);
                return true;
            }
            _ => {}
        }
        self.has_printed = matches!(action, Action::Print(_) | Action::PrintWide(_));
        self.surface.act(action, sink);
        true
    }

    /// Performs the CR that has come, unless it has to be judged.
    fn perform_return(&mut self, sink: &mut dyn Sink) -> bool {
        self.has_return = false;
        let line = self.surface.line_to_cursor();
        if returns::is_doubtful(&line) || stamp::length(line.text()).is_some() {
            self.waiting = Some(Waiting::Return);
            return false;
        }
        self.surface.act(Action::CarriageReturn, sink);
        true
    }

    #[inline(never)]
    fn wait(&mut self, action: Action, sink: &mut dyn Sink) {
        self.ahead.push(action);
        if self.ahead.is_full() || (self.waiting == Some(Waiting::Return) && ends_piece(&action)) {
            self.catch_up(false, sink);
        }
    }

    /// Performs what waits, as far as enough has followed it, or all of it if `is_all`.
    fn catch_up(&mut self, is_all: bool, sink: &mut dyn Sink) {
        while let Some(waiting) = self.waiting {
            let has_piece = || self.ahead.actions().any(|action| ends_piece(&action));
            if !(is_all || self.ahead.is_full() || (waiting == Waiting::Return && has_piece())) {
                return;
            }
            self.waiting = None;
            match waiting {
                Waiting::Return => self.judge_return(sink),
                Waiting::Overflow => {
                    self.surface
                        .on_screen(sink, |screen, sink| screen.settle_overflow(&self.ahead, sink));
                    self.ahead.pop().inspect(|text| self.surface.act(text.action(), sink));
                    self.has_printed = true;
                }
            }
            while let Some(held) = self.ahead.pop() {
                if !self.step(held.action(), sink) {
                    self.ahead.put_back(held);
                    break;
                }
            }
        }
    }

    fn judge_return(&mut self, sink: &mut dyn Sink) {
        let next = self.ahead.piece();
        // A line that is drawn again with its stamp had that from the program.
        if stamp::length(&next.text).is_some() {
            return self.surface.act(Action::CarriageReturn, sink);
        }
        let (stamp, line) = (self.stamp(), self.surface.line_to_cursor());
        let before = Before { line: &line, stamp: stamp.unwrap_or(0), is_fresh: self.has_printed };
        let verdict = returns::judge(&before, &next, self.known_width);
        let width = line.width();
        let is_guess = self.surface.size().is_none();
        match verdict {
            Return::AfterPadding { columns, has_output } => {
                if is_guess {
                    self.learn_width(columns, WidthEvidence::Padding);
                }
                if has_output && self.surface.size().is_none_or(|size| width > size.columns) {
                    if is_guess {
                        self.assumptions.note(Assumption::Width(columns, WidthEvidence::Padding));
                    }
                    self.surface.on_screen(sink, |screen, sink| screen.end_padded_line(sink));
                }
            }
            Return::AfterWrap(columns) if is_guess => {
                // A prompt after unfinished output wraps late, so one line does not change the width.
                let is_repeated = self.last_wrap.replace(columns) == Some(columns);
                if self.known_width.is_none_or(|known| known != columns && is_repeated) {
                    self.learn_width(columns, WidthEvidence::Wrap);
                }
                self.surface.set_margin(columns, sink);
            }
            Return::Uncertain if is_guess => self.keep_line(sink),
            _ => {
                if let Some(stamp) = stamp {
                    return self.surface.act(Action::Column(stamp), sink);
                }
            }
        }
        self.surface.act(Action::CarriageReturn, sink);
    }

    /// Performs an action whose effect depends on a stamp, or on whether the line has wrapped.
    fn act_within_line(&mut self, action: Action, sink: &mut dyn Sink) {
        if let Action::Up(_) = action {
            let columns = self.known_width.unwrap_or(Size::VT100.columns);
            if self.surface.size().is_none()
                && returns::is_long_command(&self.surface.line_to_cursor(), columns)
            {
                match self.known_width {
                    Some(columns) => self.surface.set_margin(columns, sink),
                    None => self.keep_line(sink),
                }
            }
            if self.stays_below {
                return;
            }
        } else if let Some(stamp) = self.stamp() {
            let column = self.surface.line_to_cursor().width();
            let actions = match action {
                Action::Column(column) => &[Action::Column(stamp + column)][..],
                Action::EraseLine(Extent::All) => &[
                    Action::Column(stamp),
                    Action::EraseLine(Extent::ToEnd),
                    Action::Column(column),
                ],
                _ => &[
                    Action::Column(stamp),
                    Action::EraseCharacters(column.saturating_sub(stamp) + 1),
                    Action::Column(column),
                ],
            };
            return actions.iter().for_each(|&action| self.surface.act(action, sink));
        }
        self.surface.act(action, sink);
    }

    /// The width of the stamp on the cursor's line, if the line above has one too.
    fn stamp(&mut self) -> Option<usize> {
        let line = self.surface.line_to_cursor();
        let length = stamp::length(line.text())?;
        let is_one_row = self.surface.size().is_none_or(|size| line.width() <= size.columns);
        let above = self.surface.line_above();
        let above = above.as_ref().map_or(line.text(), |above| above.text());
        let has_blank = above[..stamp::length(above).filter(|_| is_one_row)?].ends_with(' ');
        let length = if has_blank { length } else { line.text()[..length].trim_end().len() };
        self.assumptions.note(Assumption::TimeStamps);
        Some(length)
    }

    fn learn_width(&mut self, columns: usize, evidence: WidthEvidence) {
        self.known_width = Some(columns);
        self.surface.screen().learn_width(columns, evidence);
    }

    fn keep_line(&mut self, sink: &mut dyn Sink) {
        self.assumptions.note(Assumption::KeptText);
        self.stays_below = true;
        self.surface.act(Action::NextLine, sink);
    }

    /// Writes the complete lines, unless the program is likely to go back and change them.
    pub fn flush(&mut self, sink: &mut dyn Sink) {
        if self.waiting == Some(Waiting::Overflow) {
            self.catch_up(true, sink);
        }
        self.surface.flush(sink);
    }

    /// Writes all that is left, and returns what had to be assumed.
    pub fn finish(mut self, sink: &mut dyn Sink) -> Vec<Assumption> {
        self.catch_up(true, sink);
        self.surface.finish(sink).into_iter().for_each(|assumed| self.assumptions.note(assumed));
        self.assumptions.0
    }
}
