//! What a reader of terminal logs needs in order to recover from accidents.

use super::Decoder;
use crate::Set;

impl Decoder {
    /// The set in GL, unless it is the one that was there at the start.
    #[doc(hidden)] // No part of the interface.
    #[must_use]
    pub fn shifted_set(&self) -> Option<&'static Set> {
        let interpreter = self.scanner.interpreter();
        let (state, initial) = (interpreter.state(), &interpreter.setup().initial);
        state.set(state.gl).filter(|&set| Some(set) != initial.set(initial.gl))
    }

    /// Puts back the initial sets and shifts, as after a stray SO. A set that was designated as G1
    /// for SO to invoke stays there.
    #[doc(hidden)] // No part of the interface.
    pub fn unshift(&mut self) {
        self.scanner.interpreter_mut().unshift();
    }

    /// Goes on, in this decoder's code, from where `other` stands in a terminal's stream: with its
    /// place, and with what the stream has designated, invoked and saved.
    #[doc(hidden)] // No part of the interface.
    #[must_use]
    pub fn continuing(mut self, other: &Self) -> Self {
        let (scanner, other) = (&mut self.scanner, &other.scanner);
        scanner.interpreter_mut().continue_from(other.interpreter());
        (scanner.offset, scanner.line) = (other.offset, other.line);
        scanner.carry.clone_from(&other.carry);
        self
    }
}
