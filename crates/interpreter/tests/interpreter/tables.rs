//! The tables of profiles.

use std::collections::BTreeSet;

use iso2022_interpreter::profiles::*;
use iso2022_interpreter::{Cause, Level, Profile, State, version_faults};
use iso2022_parser::Element::{G2, G3};
use iso2022_registry::Set;
use iso2022_registry::sets::IR_100;

#[test]
fn each_profile_cites_the_document_that_defines_it() {
    let sources: &[(&str, &[&Profile])] = &[
        ("ISO/IEC 646:1991", &[&VERSION, &ISO646_IRV]),
        ("ISO/R 646:1967", &[&SIX_BIT]),
        ("ANSI X3.4", &[&US_ASCII]),
        ("ISO/IEC 4873:1991", &[&ISO_4873, &ISO_4873_3]),
        ("ISO/IEC 2022:1994, as EUC", &[&EUC_JP, &EUC_KR]),
        ("ISO/IEC 6937", &[&ISO_6937]),
        ("ISO/IEC 10646", &[&UTF_8]),
        ("ITU-T T.61", &[&T_61]),
        ("RFC 1468", &[&ISO_2022_JP, &CP50221]),
        ("RFC 1554", &[&ISO_2022_JP_2, &JIS7, &JIS8]),
        ("RFC 1557", &[&ISO_2022_KR]),
        ("RFC 1922", &[&ISO_2022_CN, &ISO_2022_CN_EXT]),
        ("RFC 2237", &[&ISO_2022_JP_1, &ISO_2022_JP_EXT]),
        ("JIS X 0213", &[&ISO_2022_JP_3, &ISO_2022_JP_2004, &EUC_JIS_2004]),
        ("WHATWG", &[&WHATWG, &FOREIGN]),
        ("Compound Text", &[&COMPOUND_TEXT]),
        ("DICOM", &[&DICOM]),
        ("MARC 21", &[&MARC_8]),
        ("GNU Emacs", &[&EMACS]),
        ("ARIB STD-B24", &[&ARIB]),
        ("DEC STD 070", &[&VT100, &VT220]),
        ("console_codes", &[&LINUX]),
        ("XTerm", &[&XTERM]),
    ];
    for &(source, profiles) in sources {
        for profile in profiles {
            assert!(profile.source.starts_with(source), "{}: {}", profile.name, profile.source);
        }
    }
}

#[test]
fn each_profile_has_a_name_of_its_own_for_saved_state_to_tell_it_by() {
    let unlisted = [&VERSION, &RIGHT_HALF, &FOREIGN, &SIX_BIT, &DICOM, &DICOM_PN, &DICOM_TEXT];
    let mut names = BTreeSet::from([""]);
    for profile in ALL.iter().chain(&unlisted) {
        assert!(names.insert(profile.name), "{profile:?}");
    }
}

#[test]
fn euc_has_no_controls_in_columns_08_and_09() {
    let has = |profile: &Profile| [0x7F, 0x80].map(|it| profile.has_control(&profile.initial, it));
    assert_eq!([has(&EUC_KR), has(&ISO_8859_1)], [[true, false], [true, true]]);
}

#[test]
fn empty_g2_and_g3_are_a_fault_above_level_1_only() {
    let empty = Set::empty(IR_100.kind());
    let state = State::EIGHT_BIT.with(G2, empty).with(G3, empty);
    let is_fault = |level| version_faults(&state, Some(level)).any(|it| it == Cause::EmptyG2G3);
    assert_eq!([Level::One, Level::Two].map(is_fault), [false, true]);
}
