//! What a reader saw.

use crate::support::{numbered, play, play_pieces};

#[track_caller]
fn check(words: &str, cases: &[(&str, &str)]) {
    for (log, seen) in cases {
        assert_eq!(play(words, log), *seen, "{log:?} with {words:?}");
    }
}

#[test]
fn a_line_is_left_in_its_last_state() {
    for size in ["", "80x24"] {
        check(
            size,
            &[
                ("10%\r55%\r100%\n", "100%\n"),
                ("long state\rshort\n", "shortstate\n"),
                ("long state\r\x1b[Kshort\n", "short\n"),
                ("long state\x1b[2K\x1b[1Gshort\n", "short\n"),
                ("$ sl\x08 \x08\x08 \x08ls\r\n", "$ ls\n"),
                ("$ ct\x08\x1b[1@a\x1b[C x\r\n", "$ cat x\n"),
                ("$ caat\x08\x08\x1b[P\r\n", "$ cat\n"),
                ("abcdef\x1b[3D\x1b[99P\n", "abc\n"),
                ("abcdef\r\x1b[2X\n", "  cdef\n"),
                ("|\x08/\x08-\x08\\\x08ok\n", "ok\n"),
                ("a\tb\tc\n漢\td\n", "a       b       c\n漢      d\n"),
                ("-\x1b[9b\n", "----------\n"),
                ("ac\x08\x1b[4hb\x1b[4l\n", "abc\n"),
                ("e\u{301}x\rE\n", "Ex\n"),
                ("xe\u{301}\rX\n", "Xe\u{301}\n"),
                ("a\0\0\x07\x7fb\r\r\n", "ab\n"),
            ],
        );
    }
}

#[test]
fn trailing_blanks_and_empty_lines_are_dropped() {
    check(
        "",
        &[("", ""), ("\n\n", ""), ("\na  \n\nb\n \n\n", "\na\n\nb\n"), ("no end", "no end\n")],
    );
}

#[test]
fn a_long_line_is_not_broken_at_the_margin() {
    for length in [79, 80, 81, 160, 999, 1000, 1001, 5000, 100_000] {
        let line: String = "ab  漢".chars().cycle().take(length).chain(['.']).collect();
        for (size, before) in [("", ""), ("", "\x1b7"), ("80x24", ""), ("80x24", "\x1b7")] {
            let seen = play(size, format!("{before}{line}\nnext\n"));
            assert!(seen == format!("{line}\nnext\n"), "{length} {size} {before:?}");
        }
    }
}

#[test]
fn a_progress_bar_of_any_length_is_redrawn_where_the_size_is_unknown() {
    let bar = |c: &str| c.repeat(300);
    assert_eq!(play("", format!("{}\r{}\n", bar("."), bar("#"))), bar("#") + "\n");
}

#[test]
fn a_display_of_several_lines_leaves_its_last_state() {
    let before = numbered(300, "\n");
    let log = format!("{before}a 1%\nb 2%\n\x1b[2Aa 100%\nb 100%\n{before}");
    assert_eq!(play("", log), format!("{before}a 100%\nb 100%\n{before}"));
    check("", &[("a 1%\nb 2%\n\x1b[2F\x1b[Jdone\n", "done\n")]);
    let tall = format!("{}\x1b[60A{}", "waiting\n".repeat(60), "done\x1b[K\n".repeat(60));
    assert_eq!(play("", tall), "done\n".repeat(60));
}

#[test]
fn a_bare_line_feed_starts_a_line_unless_curses_sent_it() {
    check(
        "",
        &[
            ("a\nb\r\nc\nd", "a\nb\nc\nd\n"),
            ("\x1b[H\x1b[2Ja\nb\n", "a\nb\n"),
            ("\x1b[2;1Ha\nb\n", "\na\nb\n"),
            ("\x1b=\x1b[1;3Ha\nb\x1b>\r\nc\nd", "  a\n   b\nc\nd\n"),
            ("a\x1bDb\x1bEc", "a\n b\nc\n"),
        ],
    );
}

#[test]
fn each_screen_is_kept_as_it_stood_before_it_was_cleared_or_left() {
    for size in ["", "20x5"] {
        check(
            size,
            &[
                ("one\r\n\x1b[H\x1b[2Jtwo\r\n", "one\ntwo\n"),
                ("one\r\n\x1b[H\x1b[Jtwo\r\n", "one\ntwo\n"),
                ("one\r\n\x1b[3J\x1b[H\x1b[2J\x1b[2Jtwo\r\n", "one\ntwo\n"),
                ("one\r\n\x1bctwo\r\n", "one\ntwo\n"),
                ("$ vi\r\n\x1b[?1049h\x1b[Htext\x1b[?1049l$ exit\r\n", "$ vi\ntext\n$ exit\n"),
                ("$ vi\r\n\x1b7\x1b[?47h\x1b[Htext\x1b[2J\x1b[?47l\x1b8$\r\n", "$ vi\ntext\n$\n"),
                ("$ vi\r\n\x1b[?1049h\x1b[Hcut short", "$ vi\ncut short\n"),
                ("\x1b[?1049ha\x1b[2J\x1b[Hb\x1b[?1049l\x1b[?1049hc\x1bcd", "a\nb\nc\nd\n"),
                ("$ l\r\x1b[J$ ls\r\n", "$ ls\n"),
            ],
        );
    }
}

#[test]
fn lines_that_scroll_out_of_a_region_are_kept() {
    let lines = numbered(9, "\r\n");
    let seen = play("20x5", format!("\x1b[5;1Hstatus\x1b[1;4r{lines}"));
    assert_eq!(seen, numbered(9, "\n") + "\nstatus\n");
    let seen = play("20x5", format!("\x1b[?1049h{lines}\x1b[?1049l"));
    assert_eq!(seen, numbered(9, "\n"));
}

#[test]
fn a_status_line_like_that_of_apt_leaves_no_trace() {
    let mut log = numbered(150, "\r\n") + "\r\n\x1b7\x1b[0;23r\x1b8\x1b[1A";
    for n in 0..100 {
        log += &format!("line {n}\r\n\x1b7\x1b[24;0fProgress: {n}%\x1b8");
    }
    log += "\x1b7\x1b[0;24r\x1b8\x1b[Jend\r\n";
    for size in ["", "80x24"] {
        assert_eq!(play(size, &log), numbered(150, "\n") + &numbered(100, "\n") + "end\n");
    }
}

#[test]
fn the_last_screen_has_rows() {
    check(
        "screen 6x3",
        &[
            ("1\r\n2\r\n3\r\n4", "2\n3\n4\n"),
            ("abcdefgh", "abcdef\ngh\n"),
            ("abcde漢", "abcde\n漢\n"),
            ("\x1b[?7labcdefgh", "abcdeh\n"),
            ("a\x1b[?1049hb\x1b[?1049l", "a\n"),
            ("a\r\nb\r\nc\x1b[2;1H\x1b[1J", "\n\nc\n"),
            ("a\r\nb\r\nc\x1b[H\x1bMz", "z\na\nb\n"),
            ("a\r\nb\r\nc\x1b[2H\x1b[L", "a\n\nb\n"),
            ("a\r\nb\r\nc\x1b[2H\x1b[9M", "a\n"),
            ("\x1b[2;3r\x1b[?6ha\x1b[3Gb\x1b[9Ac", "\na bc\n"),
            ("\x1b[2;3r\x1b[?6h\x1b[4h\x1b[!p\x1b[Ha", "a\n"),
            ("漢字\x1b[2G\x1b[X\rab", "ab字\n"),
            ("\x1b[3g\x1b[3G\x1bH\ra\tb", "a b\n"),
            ("\x1b#8", "EEEEEE\nEEEEEE\nEEEEEE\n"),
        ],
    );
}

#[test]
fn a_screen_of_unknown_size_grows_to_what_is_addressed() {
    let seen = play("screen", "\x1b[999;999H\x1b[Htop\x1b[40;120Hx");
    assert_eq!(seen, format!("top{}{}x\n", "\n".repeat(39), " ".repeat(119)));
    assert_eq!(play("screen", "\x1b[8;2;3tabcdefg"), "def\ng\n");
}

#[test]
fn a_drawn_row_that_wraps_is_a_line_of_its_own() {
    check("4x3", &[("\x1b[2;1H+--+|ab|", "\n+--+\n|ab|\n")]);
}

#[test]
fn overstruck_text_reads_as_words() {
    check("", &[("N\x08NA\x08A _\x08x y\x08_ +\x08o _\x08B\x08B", "NA x y o B\n")]);
    check("", &[("名\x08名前\x08\x08前 _\x08漢__\x08\x08字.", "名前 漢字.\n")]);
    check("3x3", &[("a\x08ab\x08bc\x08cd\x08d", "abcd\n")]);
    check("ansi", &[("N\x08N _\x08x", "\x1b[1mN\x1b[0m \x1b[4mx\x1b[0m\n")]);
    // Inserting an underscore in a line editor.
    check("", &[("\r\n$ ab\x08_b\x08\r\n", "\n$ a_b\n")]);
}

#[test]
fn control_strings_and_unknown_sequences_leave_nothing() {
    check(
        "",
        &[
            ("a\x1b]0;títle\x07b\x1b]2;t\x1b\\c", "abc\n"),
            ("a\x1bkwindow\x1b\\b\x1b_G;AAAA\x1b\\c\x1b^p\x1b\\", "abc\n"),
            ("a\x1bPq#0~~\n-~~\x1b\\b\x1b]1337;File=:AA\nBB\x07c", "abc\n"),
            ("a\x1bPtmux;\x1b\x1b]0;t\x07\x1b\\b", "ab\n"),
            ("a\x1b]P0102030b\x1b]Rc", "abc\n"),
            ("a\x1b[>4;2m\x1b[?2004h\x1b[2 q\x1b[?1u\x1b[6nb", "ab\n"),
            ("\u{FEFF}a\u{9b}1mb", "ab\n"),
        ],
    );
}

#[test]
fn idle_input_releases_whole_lines_once() {
    let pieces = ["one\ntw", "o\n10%", "\r99%\nthree\n", "\x1b[2Jfour\n"].map(str::as_bytes);
    assert_eq!(play_pieces("", pieces, true), play("", pieces.concat()));
}
