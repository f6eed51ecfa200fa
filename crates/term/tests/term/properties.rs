//! What holds for any input.

use iso2022::{Convert, Decoder};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::support::{noise, play_faulty, play_pieces};

const LINES: &[&str] = &[
    "word",
    " ",
    "漢字",
    "e\u{301}",
    "a long run of words",
    "\n",
    "\r\n",
    "\n",
    "\r\n",
    "\r",
    "\t",
    "\x1b[K",
    "\x1b[2K",
    "\x1b[31m",
    "\x1b[44m",
    "\x1b[m",
    "\x1b]8;;http://a\x07",
    "\x1b]8;;\x07",
];

const SCREEN: &[&str] = &[
    "\x08",
    "_",
    "\x1b[A",
    "\x1b[3A",
    "\x1b[B",
    "\x1b[5C",
    "\x1b[D",
    "\x1b[H",
    "\x1b[3;7H",
    "\x1b[30;90H",
    "\x1b[J",
    "\x1b[1J",
    "\x1b[2J",
    "\x1b[1K",
    "\x1b[2@",
    "\x1b[2P",
    "\x1b[X",
    "\x1b[2L",
    "\x1b[2M",
    "\x1b[2S",
    "\x1b[T",
    "\x1b[99b",
    "\x1b[2;3r",
    "\x1b[r",
    "\x1b7",
    "\x1b8",
    "\x1bM",
    "\x1bc",
    "\x1b[!p",
    "\x1b[4h",
    "\x1b[?6h",
    "\x1b[?7l",
    "\x1b[?3h",
    "\x1b[?1049h",
    "\x1b[?1049l",
    "\x1b[?47h",
    "\x1b[8;1;2t",
    "\x1b[8;3;5t",
    "\x1b[8;9;30t",
    "\x1b(0",
    "\x0e",
    "\x1b$B!{",
    "\x1b(B",
    "\x1b]0;",
    "\x1bP",
    "\x1b[",
    "\x1b",
    "\x1b[Z",
    "\x1bH",
    "\x1b#8",
    "\x0f",
    "\x1b[s",
    "\x1b[u",
    "\x01",
    "\x02\x03",
    "\u{301}",
];

fn log(pieces: Vec<&'static str>) -> impl Strategy<Value = String> {
    prop::collection::vec(select(pieces), 0..120).prop_map(|pieces| pieces.concat())
}

fn any_log() -> impl Strategy<Value = String> {
    log([LINES, SCREEN].concat())
}

fn size() -> impl Strategy<Value = &'static str> {
    select(&["", "screen", "2x1", "7x4", "7x4 screen", "40x3"][..])
}

fn without_sgr(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |text, piece| {
        let rest = piece.trim_start_matches(|c| matches!(c, '0'..='9' | ';'));
        text + rest.strip_prefix('m').expect("only SGR")
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(2022),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_fast_path_agrees_with_the_screen(
        lines in log(LINES.into()),
        more in log([LINES, &["\x1b[A", "\x1b[D"]].concat()),
        size in select(&["ansi", "ansi 40x3", "ansi 90x30"][..]),
    ) {
        // Saving the cursor needs a screen, and has no effect of its own.
        let log = lines + &more;
        let on_screen = format!("\x1b7{}", log.replace('\n', "\n\x1b7"));
        prop_assert_eq!(play_faulty(size, log).0, play_faulty(size, on_screen).0);
    }

    #[test]
    fn the_decoder_passes_through_colours_as_the_interpreter_does(log in any_log(), seed: u64) {
        let log = [log.as_bytes(), &noise(seed, 3), log.as_bytes()].concat();
        let decode = |mut decoder: Decoder| {
            let (mut text, mut places) = (Vec::new(), Vec::new());
            decoder.append(&log, true, &mut text, &mut |fault| places.push((fault.span, fault.line)));
            (text, places)
        };
        let decoder = Decoder::new(&"xterm".parse().unwrap());
        prop_assert_eq!(decode(decoder.clone()), decode(decoder.kernel(None)));
    }

    #[test]
    fn a_chunk_boundary_changes_nothing(log in any_log(), size in size(), step in 1..9_usize) {
        // The first part settles the format and the code, so that the rest is not gathered up.
        let head = format!("{}{}", "é".repeat(40), "\0".repeat(iso2022_term::limits::EVIDENCE));
        let pieces = [head.as_bytes()].into_iter().chain(log.as_bytes().chunks(step));
        let words = format!("ansi {size}");
        prop_assert_eq!(play_pieces(&words, pieces, false), play_faulty(&words, head.clone() + &log).0);
    }

    #[test]
    fn ansi_has_no_control_but_sgr_and_line_feed(
        log in any_log(),
        size in size(),
        seed in any::<u64>(),
        idles in any::<bool>(),
    ) {
        let log = [log.as_bytes(), &noise(seed, 200)].concat();
        let text = without_sgr(&play_pieces(&format!("ansi {size}"), log.chunks(16), idles));
        prop_assert!(!text.contains(|c: char| c.is_control() && c != '\n'));
    }

    #[test]
    fn a_transcript_is_its_own_transcript(log in any_log(), size in size()) {
        let text = play_faulty(size, log).0;
        prop_assert_eq!(&play_faulty("", &text).0, &text);
    }
}
