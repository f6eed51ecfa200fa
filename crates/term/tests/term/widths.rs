//! Logs that do not say how wide their terminal was.

use iso2022_term::{Assumption, WidthEvidence, render};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::support::{numbered, options, play};

fn assumed(words: &str, log: &str) -> Vec<Assumption> {
    render(log.as_bytes(), &options(words)).assumptions
}

/// How a line editor gets to the next row once one is full.
#[derive(Clone, Copy, Debug)]
enum Editor {
    /// A blank and CR, as readline does for a typed key.
    Typed,
    /// The next character, CR, and that character again, as it does for recalled text.
    Recalled,
    /// A blank, CR and EL, as zsh does.
    Erasing,
    /// It leaves that to the terminal.
    Passive,
}

/// What `editor` sends to show `line` on a terminal of this width.
fn edited(line: &str, columns: usize, editor: Editor) -> String {
    let mut sent = String::new();
    for (index, c) in line.chars().enumerate() {
        match editor {
            _ if index == 0 || index % columns != 0 => {}
            Editor::Typed => sent += " \r",
            Editor::Recalled => sent.extend([c, '\r']),
            Editor::Erasing => sent += " \r\x1b[K",
            Editor::Passive => {}
        }
        sent.push(c);
    }
    sent + "\r\n"
}

/// What zsh sends before its prompt.
fn zsh_padding(columns: usize) -> String {
    format!("\x1b[1m\x1b[7m%\x1b[27m\x1b[1m\x1b[0m{}\r \r\r\x1b[J", " ".repeat(columns - 1))
}

const COMMAND: &str = "me@box:~$ rsync --archive --delete --exclude=cache /srv/www/site/ \
    backup:/srv/backup/site/ --log-file=/var/log/site-backup.log --bwlimit=5000 --partial";

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(2022),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_session_that_only_prints_and_wraps_is_its_own_transcript(
        columns in 20..200_usize,
        editor in select(&[Editor::Typed, Editor::Recalled, Editor::Erasing, Editor::Passive][..]),
        prompt in select(&["$ ", "me@box:~/src$ ", "[root@db /]# ", "box% ", ">>> "][..]),
        steps in prop::collection::vec(("( ?[a-z0-9/=.-]{1,12}){1,40}", "[a-z]{1,300}", any::<bool>()), 1..5),
        start in select(&["", "\x1b7"][..]),
    ) {
        let (mut log, mut seen) = (start.to_owned(), String::new());
        for (command, output, is_finished) in steps {
            let line = format!("{prompt}{}", command.trim());
            let (end, mark) = if is_finished { ("\r\n", "") } else { ("", "%") };
            log += &format!("{}{output}{end}", edited(&line, columns, editor));
            if !is_finished || matches!(editor, Editor::Erasing) {
                log += &zsh_padding(columns);
            }
            seen += &format!("{line}\n{output}{mark}\n");
        }
        prop_assert_eq!(play("", &log), seen, "{:?}", log);
    }

    #[test]
    fn every_printed_character_is_kept_even_with_no_prompt(
        columns in 16..200_usize,
        lines in prop::collection::vec("([a-z]{6,12} ){1,50}[a-z]", 1..5),
        words in select(&["", "screen"][..]),
    ) {
        // The last screen has only 24 rows.
        let lines = if words.is_empty() { &lines[..] } else { &lines[..1] };
        prop_assume!(words.is_empty() || lines[0].len() < 10 * columns.min(80));
        let log: String = lines.iter().map(|line| edited(line, columns, Editor::Typed)).collect();
        let inked = |text: &str| text.split_whitespace().collect::<String>();
        prop_assert_eq!(inked(&play(words, &log)), inked(&lines.concat()), "{:?}", log);
    }
}

#[test]
fn the_width_that_was_assumed_is_told() {
    let width = |columns, evidence| [Assumption::Width(columns, evidence)];
    assert_eq!(assumed("", &edited(COMMAND, 57, Editor::Typed)), width(57, WidthEvidence::Wrap));
    assert_eq!(
        assumed("", &format!("out{}$ ", zsh_padding(91))),
        width(91, WidthEvidence::Padding)
    );
    assert_eq!(assumed("", "\x1b[2;120Hx"), width(120, WidthEvidence::Address));
    let rows = format!("\x1b[2H{}", "x".repeat(160));
    assert_eq!(assumed("", &rows), width(80, WidthEvidence::Usual));
    assert_eq!(assumed("57x24", &edited(COMMAND, 57, Editor::Typed)), []);
    assert_eq!(assumed("", &format!("{COMMAND}\r\n10%\r99%\r\n\x1b[5;5Hx")), []);
}

#[test]
fn a_wrapped_command_can_be_edited_on_its_first_row() {
    let log =
        edited(COMMAND, 100, Editor::Typed).replace("\r\n", "\x1b[A\r\x1b[10CR\r\n\r\nok\r\n");
    let seen = format!("before\n{}\nok\n", COMMAND.replacen("rsync", "Rsync", 1));
    assert_eq!(play("", format!("before\r\n{log}")), seen);
}

#[test]
fn both_pieces_are_kept_where_the_width_is_uncertain() {
    for edit in ["\x1b[A\x1b[3Cx", "\r\x1b[A\x1b[3Cx"] {
        let log = format!("before\r\n{COMMAND}{edit}\r\n");
        assert_eq!(play("", &log), format!("before\n{COMMAND}\n   x\n"));
        assert_eq!(assumed("", &log), [Assumption::KeptText]);
    }
    let long = "word ".repeat(20) + "end";
    assert_eq!(play("", format!("{long}\rtail\n")), format!("{long}\ntail\n"));
}

#[test]
fn a_display_that_ends_in_blanks_is_still_redrawn() {
    let states: [&[&str]; 6] = [
        &["Receiving objects:   9% (9/100) ", "Receiving objects: 100% (100/100) "],
        &["| waiting for the other side ", "/ waiting for the other side "],
        &["9/10 layers of the image pulled ", "10/10 layers of the image pulled "],
        &["compiling the first of the files ", "\x1b[Klinking"],
        &["compiling a.c                    ", "linking                          "],
        &["me@box:~/some/long/path$ git st ", "me@box:~/some/long/path$ git status"],
    ];
    for states in states {
        let log = states.join("\r") + "\n";
        assert_eq!(play("", &log), play("200x24", &log), "{log:?}");
        assert_eq!(assumed("", &log), []);
    }
}

#[test]
fn unfinished_output_keeps_its_line() {
    let fish = format!("\x1b[2m⏎\x1b[m{}\r⏎ \r\x1b[K", " ".repeat(39));
    for size in ["", "40x10"] {
        for length in [1, 38, 39, 40, 41, 100] {
            let output = "x".repeat(length);
            assert_eq!(
                play(size, format!("{output}{}$ ls", zsh_padding(40))),
                format!("{output}%\n$ ls\n")
            );
            assert_eq!(play(size, format!("{output}{fish}> ls")), format!("{output}⏎\n> ls\n"));
        }
        assert_eq!(play(size, format!("a\r\n{}$ ls", zsh_padding(40))), "a\n$ ls\n");
    }
}

#[test]
fn a_drawn_row_is_not_wrapped_over_other_text() {
    let long = "0123456789".repeat(11);
    let logs = [
        format!("\x1b[2;1Hbelow\x1b[1;1H{long}"),
        format!("\x1b[2;1H\x1b[1;1H{long}\x1b[2;1Hbelow"),
        format!("\x1b[H{long}\x1b[2;1Hbelow"),
        format!("\x1b[?1049h\x1b[H{long}\r\nbelow\x1b[9;110H"),
        format!("\x1b[?7l\x1b[2;1H\x1b[H{long}\r\nbelow"),
    ];
    for log in logs {
        for words in ["", "screen"] {
            assert_eq!(play(words, &log), format!("{long}\nbelow\n"), "{words} {log:?}");
        }
    }
}

#[test]
fn curses_still_wraps_from_row_to_row_at_80_columns() {
    let row = |c: &str| c.repeat(80);
    let log = format!("\x1b[2;1H{}{}\x1b[2;1H{}{}", row("a"), row("b"), row("c"), "d".repeat(5));
    assert_eq!(play("", &log), play("80x24", &log));
}

#[test]
fn a_program_may_choose_132_columns() {
    let wide = "x".repeat(132);
    let screen =
        |modes: &str| play("screen", format!("\x1b[8;24;80t{modes}{wide}")).lines().count();
    assert_eq!(screen("\x1b[?40h\x1b[?3h"), 1);
    assert_eq!(screen("\x1b[?3h"), 2);
    assert_eq!(screen("\x1b[?40h\x1b[?3h\x1b[?3l"), 2);
}

#[test]
fn moving_about_in_a_command_is_no_wrap() {
    let log = "me@box:~/some/long/path$ cat c\r\nCargo.lock  Cargo.toml  colors.pl\x1b[A\r\x1b[25Ccat C\r\n";
    assert_eq!(play("", log), play("80x24", log));
}

#[test]
fn lines_are_not_written_over_because_the_height_is_guessed() {
    for lines in [8, 23, 24, 40] {
        let log = numbered(lines, "\r\n") + "\x1b[2;1Hstatus\x1b[K";
        assert_eq!(play("", &log), numbered(lines, "\n") + "status\n");
        assert_eq!(assumed("", &log), [Assumption::KeptText]);
    }
}

#[test]
fn lines_on_a_cleared_screen_are_written_over() {
    for clear in ["\x1b[H\x1b[J", "\x1b[2J", "\x1bc"] {
        let log = format!("{clear}{}\x1b[2;1Hstatus\x1b[K", numbered(20, "\r\n"));
        assert_eq!(play("", &log), play("80x24", &log));
        assert_eq!(assumed("", &log), []);
    }
}

#[test]
fn a_menu_near_the_right_is_not_wrapped_and_a_frame_is() {
    let menu: String =
        (1..5).map(|row| format!("\x1b[{row};70Ha - an uncursed scroll {row}")).collect();
    assert_eq!(play("", &menu), play("120x24", &menu));
    let sides: String = (2..5).map(|row| format!("\x1b[{row};80Hxx")).collect();
    let frame = format!("\x1b(0{sides}{sides}");
    assert_eq!(play("", &frame), play("80x24", &frame));
}

#[test]
fn an_erased_line_is_not_kept() {
    assert_eq!(play("", format!("{}\x1b[2K\x1b[Gdone\n", "word ".repeat(20))), "done\n");
}
