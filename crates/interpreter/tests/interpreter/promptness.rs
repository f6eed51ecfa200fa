//! The interpreter waits no longer than it must, and lets a faster reader in whenever it can.

use iso2022_interpreter::profiles::*;
use iso2022_interpreter::{Interpreter, Judge, MAX_LOOKAHEAD, Place, Profile, Setup};
use iso2022_parser::{Element, Shift};
use iso2022_registry::Glyph;

/// Reads and judges `input`, which must be whole steps, without saying that it is the last.
#[track_caller]
fn after(profile: &'static Profile, mut input: &[u8]) -> (Interpreter, Judge) {
    let setup = Setup::new(profile);
    let (mut interpreter, mut judge) = (Interpreter::new(setup), Judge::new(setup, false));
    while !input.is_empty() {
        let step = interpreter.step(input, false).expect("no more input is needed");
        let bytes = input.split_off(..step.length).unwrap();
        judge.observe(&step, bytes, &Place { span: 0..0, line: 1 }, interpreter.state(), &mut drop);
    }
    (interpreter, judge)
}

#[test]
fn a_whole_step_is_read_at_once() {
    after(&WHATWG, b"\x1b(J");
    after(&ISO_2022, b"\x1b%Ga\x1b%@");
}

#[test]
fn no_step_waits_for_more_than_the_lookahead() {
    for (profile, start, filler) in [(&ARIB, 0x95, b'a'), (&ISO_2022, 0x9B, b'1')] {
        let mut input = [filler; MAX_LOOKAHEAD];
        input[0] = start;
        assert!(Interpreter::new(Setup::new(profile)).step(&input, false).is_some());
    }
}

#[test]
fn plain_text_leaves_both_idle() {
    for profile in [&ISO_2022_JP, &WHATWG, &ISO_4873, &ISO646_IRV, &COMPOUND_TEXT, &EMACS, &VT100] {
        let (interpreter, judge) = after(profile, b"a");
        assert!(interpreter.is_idle() && judge.is_idle(), "{}", profile.name);
    }
    assert!(after(&EUC_JP, b"\x1b]0;").0.is_idle());
    assert!(!after(&ISO_2022, b"\x1b]0;").0.is_idle());
    assert!(!after(&WHATWG, b"\x1b(B").0.is_idle());
}

#[test]
fn a_character_of_a_plain_profile_can_be_peeked_at() {
    let peek = |profile, input| after(profile, b"").0.peek_graphic(input)?.event.glyph();
    assert_eq!(peek(&EUC_JP, b"a"), Some(Glyph::Char('a')));
    assert_eq!(peek(&EUC_JP, b"\xb0\xa1"), Some(Glyph::Char('亜')));
    assert_eq!(peek(&MARC_8, b"a"), None);
}

#[test]
fn controls_pass_unless_they_are_missing_or_could_overprint() {
    let passing = |profile| [b'\n', b'\r'].map(|byte| after(profile, b"").1.passes(byte));
    assert_eq!(passing(&ISO_2022), [true, true]);
    assert_eq!(passing(&ISO646_IRV), [true, false]);
    assert_eq!(passing(&COMPOUND_TEXT), [true, false]);
}

#[test]
fn a_shift_of_iso_4873_may_be_skipped_once_the_survey_has_seen_its_level() {
    let shifts = [Shift::Left(Element::G1), Shift::Single(Element::G2), Shift::Right(Element::G2)];
    let allowed = |profile, input| shifts.map(|shift| after(profile, input).1.allows(shift));
    assert_eq!(allowed(&ISO_4873_3, b""), [false, false, false]);
    assert_eq!(allowed(&ISO_4873_3, b"\x1b.A"), [false, true, false]);
    assert_eq!(allowed(&ISO_4873_3, b"\x1b.A\x1b}"), [false, true, true]);
    assert_eq!(allowed(&ISO_4873_2, b"\x1b.A\x1b}"), [false, true, false]);
}
