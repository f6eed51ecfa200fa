//! The parts of saved state.

use iso2022_interpreter::snapshot::{Source, Stored};
use iso2022_interpreter::{Cause, Coding, Exit, Interpreter, Setup, State, profiles};
use iso2022_parser::Element;
use iso2022_registry::sets::{IR_1, IR_6};

fn source(bytes: &[u8]) -> Source<'_> {
    Source { bytes, setup: Setup::new(&profiles::ISO_2022) }
}

fn stored(value: &impl Stored) -> Vec<u8> {
    let mut bytes = Vec::new();
    value.write(&mut |byte| bytes.push(byte));
    bytes
}

#[test]
fn a_number_is_leb128() {
    for (number, bytes) in [(127, &[0x7F][..]), (128, &[0x80, 1]), (624_485, &[0xE5, 0x8E, 0x26])] {
        assert_eq!((&stored(&number)[..], source(bytes).read::<u64>()), (bytes, Some(number)));
    }
    assert_eq!(source(&stored(&(1_u64 << 62))).read(), Some(1_u64 << 62));
    assert_eq!(source(&stored(&u64::MAX)).read::<u64>(), None);
}

#[test]
fn a_cause_keeps_its_message() {
    for (profile, input) in [
        (&profiles::WHATWG, &b"\x1b"[..]),
        (&profiles::COMPOUND_TEXT, b"\x9b]"),
        (&profiles::UTF_16BE, b"a"),
    ] {
        let cause = Interpreter::new(Setup::new(profile)).step(input, true).unwrap().cause.unwrap();
        assert_eq!(source(&stored(&cause)).read::<Cause>(), Some(cause));
    }
}

#[test]
fn a_state_that_no_stream_leads_to_is_refused() {
    let is_restored = |state| {
        let (mut interpreter, mut bytes) = (Interpreter::new(source(&[]).setup), Vec::new());
        *interpreter.state_mut() = state;
        interpreter.write(&mut |byte| bytes.push(byte));
        Interpreter::read_from(&mut source(&bytes)).is_some()
    };
    let usual = State::EIGHT_BIT;
    assert!(is_restored(State { coding: Coding::Opaque(None), exit: Exit::After(1), ..usual }));
    for state in [
        State { gr: Some(Element::G0), ..usual },
        usual.with(Element::G1, &IR_1),
        State { c0: &IR_6, ..usual },
        State { exit: Exit::After(1), ..usual },
        State { coding: Coding::Opaque(None), exit: Exit::After(0), ..usual },
    ] {
        assert!(!is_restored(state), "{state:?}");
    }
}
