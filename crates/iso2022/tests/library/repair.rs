//! Where the line is drawn between Japanese that has lost its ESCs and plain text.

use iso2022::{Decoder, looks_stripped};

use crate::reading::read;
use crate::support::label;

const KANA: &str = "$\"";
const COMMON: &str = "0!";
const RARE: &str = "P!";

#[test]
#[rustfmt::skip]
fn a_run_is_judged_by_its_share_of_kana_and_common_kanji() {
    for (rare, kana, common, end, is_japanese) in [
        // With a return to ASCII, half of it must be common.
        (1, 0, 1, "(B", true),
        (2, 0, 1, "(B", false),
        (0, 0, 1, "(B)", true),
        // With none, it needs four characters, all common, and a third of them kana.
        (0, 4, 0, "\n", true),
        (0, 3, 0, "\n", false),
        (1, 4, 0, "\n", false),
        (0, 2, 4, "\n", true),
        (0, 2, 5, "\n", false),
        (0, 1, 3, "\n", false),
        (0, 0, 125, "\n", false),
        // Of a longer run 126 characters are seen, and three quarters of those must be common.
        (31, 0, 200, "\n", true),
        (32, 0, 200, "\n", false),
    ] {
        let text = ["$B", &RARE.repeat(rare), &KANA.repeat(kana), &COMMON.repeat(common), end];
        let text = text.concat();
        assert_eq!(looks_stripped(text.as_bytes()), is_japanese, "{text}");
    }
}

#[test]
fn a_variable_before_a_bracket_is_no_kanji() {
    assert!(looks_stripped(b"$BA1(B"));
    assert!(!looks_stripped(b"$BA1(B)") && !looks_stripped(b"$BA_(B,"));
}

#[test]
fn a_designation_is_recognised_only_where_it_could_not_be_text() {
    for (name, input, text) in [
        ("iso-2022-jp", &b"\x1b(K(B["[..], "(BÄ"),
        ("iso-2022-jp", b"$B$B$\"(B", "ぢあ"),
        ("iso-2022-jp-2", b"\x1b$A(J", "ㄊ"),
        ("iso-2022", b"\x1b-R\xc2$", "$\u{301}"),
        ("iso-2022-kr", b"$)C and no shift", "$)C and no shift"),
    ] {
        assert_eq!(read(Decoder::new(&label(name)).repair(true), input), text);
    }
}
