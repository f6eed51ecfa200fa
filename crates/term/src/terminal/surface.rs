//! Where actions take effect.
//!
//! Most logs only ever add to their last line, and [`Scroll`] does that without a screen. It holds
//! back a screenful, which it hands to the [`Screen`] at the first action that needs one. When the
//! log has gone back to plain lines for a while, the screen hands them back.

use std::borrow::Cow;

use super::screen::Screen;
use super::scroll::Scroll;
use super::setup::Setup;
use crate::action::Action;
use crate::line::{Discard, Line, Sink};
use crate::line_mode::LineMode;
use crate::{Assumption, Size};

pub struct Surface {
    setup: Setup,
    mode: LineMode,
    scroll: Scroll,
    /// Made when first needed, and kept for its saved cursor.
    screen: Option<Box<Screen>>,
    is_on_screen: bool,
    /// Lines since the last action that needed a screen.
    quiet_lines: usize,
    /// Whether the cursor has gone up since the screen took over.
    redraws: bool,
}

impl Surface {
    pub fn new(setup: Setup) -> Self {
        let mut mode = LineMode::default();
        mode.is_from_tty = setup.is_from_tty;
        let mut surface = Self {
            setup,
            mode,
            scroll: Scroll::new(setup.size),
            screen: None,
            is_on_screen: false,
            quiet_lines: 0,
            redraws: false,
        };
        if setup.last_screen {
            surface.on_screen(&mut Discard, |_, _| {});
        }
        surface
    }

    /// The size, if it is not a guess.
    pub const fn size(&self) -> Option<Size> {
        self.setup.size
    }

    #[inline]
    pub fn is_drawing(&self) -> bool {
        self.mode.is_drawing()
    }

    #[inline(always)]
    pub fn act(&mut self, action: Action, sink: &mut dyn Sink) {
        self.mode.observe(&action);
        if self.is_on_screen || !self.scroll.act(action, sink) {
            self.act_on_screen(action, sink);
        }
    }

    fn act_on_screen(&mut self, action: Action, sink: &mut dyn Sink) {
        let mode = self.mode;
        self.on_screen(sink, |screen, sink| screen.act(action, &mode, sink));
        match action {
            Action::Print(_) | Action::PrintWide(_) | Action::Rendition(_) | Action::Link(_) => {}
            Action::CarriageReturn | Action::Tab(_) | Action::EraseLine(_) => {}
            Action::LineFeed if self.setup.last_screen || mode.is_drawing() => {}
            Action::LineFeed => self.count_quiet_line(),
            Action::Resize(size) => self.setup.size = Some(size),
            Action::Up(_) | Action::ReverseIndex | Action::Restore | Action::Position { .. } => {
                (self.quiet_lines, self.redraws) = (0, true);
            }
            _ => self.quiet_lines = 0,
        }
    }

    /// The screen, whether or not it is in use.
    #[inline]
    pub fn screen(&mut self) -> &mut Screen {
        self.screen.get_or_insert_with(|| Box::new(Screen::new(&self.setup)))
    }

    /// Hands the lines to the screen, and has it do `job`.
    #[inline]
    pub fn on_screen(&mut self, sink: &mut dyn Sink, job: impl FnOnce(&mut Screen, &mut dyn Sink)) {
        let sink = if self.setup.last_screen { &mut Discard } else { sink };
        let screen = self.screen.get_or_insert_with(|| Box::new(Screen::new(&self.setup)));
        if !self.is_on_screen {
            (self.is_on_screen, self.quiet_lines, self.redraws) = (true, 0, false);
            self.scroll.hand_over(screen, sink);
        }
        job(screen, sink);
    }

    /// Wraps the cursor's line at `columns`, and goes on doing so until it ends.
    pub fn set_margin(&mut self, columns: usize, sink: &mut dyn Sink) {
        self.on_screen(sink, |screen, sink| screen.set_margin(columns, sink));
    }

    pub fn become_pc(&mut self, sink: &mut dyn Sink) {
        self.on_screen(sink, Screen::become_pc);
    }

    fn screen_in_use(&self) -> Option<&Screen> {
        self.screen.as_deref().filter(|_| self.is_on_screen)
    }

    /// Whether `action` draws beyond a margin that is only a guess.
    #[inline]
    pub fn overflows_guess(&self, action: Action) -> bool {
        self.is_on_screen
            && self.setup.size.is_none()
            && (self.mode.is_drawing() || self.setup.last_screen)
            && self.screen_in_use().is_some_and(|screen| screen.overflows_guess(action))
    }

    /// The cursor's line, from its start, through any wraps, up to the cursor.
    pub fn line_to_cursor(&self) -> Cow<'_, Line> {
        match self.screen_in_use() {
            Some(screen) => Cow::Owned(screen.grid().line_to_cursor()),
            None => self.scroll.line_to_cursor().map_or_else(Cow::default, Cow::Borrowed),
        }
    }

    /// The start of the line before the cursor's, if that is within reach.
    pub fn line_above(&self) -> Option<Cow<'_, Line>> {
        match self.screen_in_use() {
            Some(screen) => screen.grid().line_above().map(Cow::Owned),
            None => self.scroll.line_above().map(Cow::Borrowed),
        }
    }

    fn count_quiet_line(&mut self) {
        self.quiet_lines += 1;
        let Some(screen) = &mut self.screen else { return };
        if self.quiet_lines > screen.rows() && screen.is_plain() {
            self.scroll = Scroll::take_over(screen, self.setup.size);
            self.is_on_screen = false;
        }
    }

    pub fn flush(&mut self, sink: &mut dyn Sink) {
        match &mut self.screen {
            _ if self.setup.last_screen => {}
            Some(_) if self.is_on_screen && (self.redraws || self.mode.is_drawing()) => {}
            Some(screen) if self.is_on_screen => screen.flush(sink),
            _ => self.scroll.flush(sink),
        }
    }

    /// Writes all that is left. Returns what the screen assumed, if that had any effect.
    pub fn finish(mut self, sink: &mut dyn Sink) -> Vec<Assumption> {
        if !self.is_on_screen {
            self.act(Action::NextLine, sink);
        }
        match self.screen.as_mut().filter(|_| self.is_on_screen) {
            Some(screen) if self.setup.last_screen => screen.grid().write_rows(sink),
            Some(screen) => screen.write_rest(sink),
            None => self.scroll.flush(sink),
        }
        self.screen.map_or_else(Vec::new, |screen| screen.assumptions())
    }
}
