//! The behaviour of a profile that needs code.
//!
//! A dialect can *intercept* the bytes at a step's start before ISO 2022 reads them, and can
//! *note* each step once it is read. An intercept that asks for more input changes nothing.

mod arib;
mod compound_text;
mod console;
mod dicom;
mod emacs;
mod hangul;
mod marc8;
mod parameters;
mod repair;
mod terminal;
mod videotex;
mod whatwg;
mod windows;

pub(crate) use compound_text::MAX_DIRECTIONS;
pub(crate) use console::Font;
pub use dicom::dicom_setup;
pub(crate) use emacs::Composition;
pub use hangul::composing_letters;
pub use marc8::{MARC8_CONTROLS, character_reference};
pub(crate) use repair::{FIRST_BYTES as REPAIRABLE, Repair};
pub use repair::{starts_in_kanji_run, stripped_designation};
pub(crate) use terminal::{Memory as TerminalMemory, Saved};
pub(crate) use videotex::Videotex;

use crate::step::Incomplete;
use crate::{Cause, Dialect, Interpreter, Step};

/// A dialect's own step, or `None` to leave the bytes to ISO 2022.
type Intercepted<'a> = Result<Option<Step<'a>>, Incomplete>;

/// Every [`Cause::Private`], for saved state to find its message again.
pub(crate) const PRIVATE_CAUSES: [Cause; 9] = [
    parameters::CUT_SHORT,
    compound_text::BAD_SEGMENT,
    compound_text::SHORT_SEGMENT,
    compound_text::TOO_DEEP,
    compound_text::NOT_BEGUN,
    compound_text::UNDIRECTED,
    emacs::UNENDED,
    whatwg::UNKNOWN_ESCAPE,
    whatwg::NOT_IN_STATE,
];

/// What the dialects remember between steps.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Memory {
    /// WHATWG: the last step was a designation.
    pub designated: bool,
    /// Compound Text: how many directions are open, once any has been.
    pub directions: Option<u8>,
    /// Emacs: the composition being read.
    pub composition: emacs::Composition,
    /// ARIB: how often RPC wants the next character.
    pub repeat: Option<u8>,
    pub repair: Repair,
    pub terminal: terminal::Memory,
}

impl Interpreter {
    #[inline]
    pub(crate) fn intercept<'a>(&mut self, input: &'a [u8], last: bool) -> Intercepted<'a> {
        if self.setup.repair
            && let Some(step) = self.repair(input, last)?
        {
            return Ok(Some(step));
        }
        match self.setup.profile.dialect {
            _ if self.setup.terminal => self.terminal(input, last),
            Dialect::Whatwg => self.whatwg(input, last).map(Some),
            Dialect::CompoundText => self.compound_text(input, last),
            Dialect::Marc8 => self.marc8(input, last),
            Dialect::Emacs => self.emacs(input, last),
            Dialect::Arib => self.arib(input, last),
            Dialect::Videotex => self.videotex(input, last),
            _ if self.setup.profile.composes_hangul => self.composed_syllable(input, last),
            _ if self.setup.profile.vendors && input[0] >= 0x7F => self.windows(input, last),
            _ => self.dicom(input),
        }
    }

    #[inline]
    pub(crate) fn dialect_note(&mut self, step: &Step) {
        if self.memory.repair == Repair::AtStart {
            self.memory.repair = Repair::Unused;
        }
        match self.setup.profile.dialect {
            _ if self.setup.terminal => self.note_terminal(step),
            Dialect::Emacs => self.memory.composition.note(step),
            Dialect::Videotex => self.videotex.note(step),
            _ => {}
        }
    }

    #[inline(always)]
    pub(crate) fn dialect_is_idle(&self) -> bool {
        match self.setup.profile.dialect {
            _ if matches!(self.memory.repair, Repair::AtStart | Repair::InSpeltRun) => false,
            _ if self.setup.terminal => self.terminal_is_idle(),
            Dialect::Whatwg => !self.memory.designated,
            Dialect::CompoundText => self.memory.directions != Some(0),
            Dialect::Emacs => self.memory.composition == emacs::Composition::None,
            Dialect::Arib | Dialect::Videotex => false,
            _ => true,
        }
    }

    pub(crate) fn dialect_cut_short(&self) -> Option<Cause> {
        self.segment_cut_short().or_else(|| self.memory.composition.cut_short())
    }
}
