//! Bad input meets a limit, and the text after it is kept.

use iso2022_term::limits;

use crate::support::{numbered, play_faulty};

#[test]
fn an_unterminated_string_ends_with_its_line() {
    let lines = numbered(50, "\n");
    for opener in ["\x1b]0;", "\x1b]52;", "\x1bP", "\x1b_", "\x1b^", "\x1bX", "\x1bk"] {
        for end in ["", "\x1b[1m"] {
            let (text, faults) = play_faulty("", format!("a{opener}lost\n{lines}{end}z"));
            assert_eq!(text, format!("a\n{lines}z\n"), "{opener:?}");
            assert!(faults[0].starts_with("line 1: a control string is not"), "{faults:?}");
        }
    }
}

#[test]
fn a_string_with_no_line_end_stops_at_its_limit() {
    for (opener, limit) in [("\x1b]", limits::TEXT_STRING), ("\x1bP", limits::DATA_STRING)] {
        let (text, faults) = play_faulty("", format!("a{opener}{}after", "x".repeat(limit)));
        assert_eq!((text.as_str(), faults.len()), ("aafter\n", 1));
    }
}

#[test]
fn a_huge_repeat_count_is_cut() {
    let (text, faults) = play_faulty("", "x\x1b[99999999999999999999b\nafter");
    assert_eq!(text, "x".repeat(limits::REPEAT + 1) + "\nafter\n");
    assert_eq!(faults, ["line 1: a repeat count is cut to the limit of 10000"]);
}

#[test]
fn other_huge_counts_stop_at_the_edge_of_the_screen() {
    for function in "@ABCDEFGHILMPSTXZadefr".chars() {
        for size in ["", "20x5"] {
            let (text, _) = play_faulty(size, format!("\x1b[4294967299;0{function}\r\nafter"));
            assert!(text.ends_with("after\n") && text.len() < 200, "{function}: {text:?}");
        }
    }
}

#[test]
fn a_huge_screen_is_cut() {
    let cast = "{\"version\":2,\"width\":4000000000,\"height\":1e30}\n\
        [1,\"r\",\"99999x99999\"]\n[2,\"o\",\"\\u001b[8;9999;9999t\\u001b7after\"]";
    let (text, faults) = play_faulty("", cast);
    assert_eq!((text.as_str(), faults.len()), ("after\n", 3));
    assert!(faults.iter().all(|fault| fault.ends_with("is taken as 1000x500")), "{faults:?}");
}

#[test]
fn marks_do_not_pile_up_on_a_cell() {
    let (text, _) = play_faulty("", format!("\x1b7e{} after", "\u{301}".repeat(100_000)));
    assert_eq!(text, format!("e{} after\n", "\u{301}".repeat(limits::MARKS)));
}

#[test]
fn an_overlong_sequence_is_ignored_to_its_end() {
    assert_eq!(play_faulty("", format!("a\x1b[{}mb", "1;".repeat(5000))).0, "ab\n");
}
