//! The containers.

use std::io::Cursor;

use iso2022_term::{Player, is_timing};

use crate::support::{options, play, play_faulty, play_pieces};

const V2: &str = r#"{"version": 2, "width": 4, "height": 2, "title": "é"}
[0.5, "o", "ab\u001b(0q"]
[0.75, "i", "x"]
[1.25, "o", "q\u001b(Bé😀"]
"#;

const V3: &str = r#"{"version": 3, "term": {"cols": 4, "rows": 2, "type": "vt100"}}
# a comment
[0.5, "o", "abcdef"]
[0.25, "m", "mark"]
[0.25, "r", "6x3"]
[1, "x", "0"]
"#;

const TYPESCRIPT: &str = "Script started on 2024-05-01 10:00:00+00:00 \
    [TERM=\"vt100\" TTY=\"/dev/pts/1\" COLUMNS=\"4\" LINES=\"2\"]\nabcdef\
    \nScript done on 2024-05-01 10:00:09+00:00 [COMMAND_EXIT_CODE=\"0\"]\n";

fn ttyrec(frames: &[(u32, u32, &[u8])]) -> Vec<u8> {
    let frame = |&(seconds, micros, bytes): &(u32, u32, &[u8])| {
        let header = [1_000_000_000 + seconds, micros, bytes.len() as u32].map(u32::to_le_bytes);
        [header.as_flattened(), bytes].concat()
    };
    frames.iter().flat_map(frame).collect()
}

fn timed(words: &str, typescript: &str, timing: &'static str) -> (String, Vec<String>) {
    let (mut player, mut faults) = (Player::new(&options(words), Vec::new()), Vec::new());
    player.set_timing(Cursor::new(timing));
    player.feed(typescript.as_bytes(), &mut |fault| faults.push(fault.to_string())).unwrap();
    player.end_log(&mut |fault| faults.push(fault.to_string())).unwrap();
    (String::from_utf8(player.finish().unwrap()).unwrap(), faults)
}

fn events(cast: &str) -> Vec<&str> {
    cast.lines().skip(1).collect()
}

#[test]
fn the_size_comes_from_the_file_unless_it_is_given() {
    assert_eq!(play("screen", V2), "ab──\né😀\n");
    assert_eq!(play("screen 9x2", V2), "ab──é😀\n");
    assert_eq!(play("screen", TYPESCRIPT), "abcd\nef\n");
    assert_eq!(play("", V3), "abcdef\n");
}

#[test]
fn an_asciicast_reads_the_same_however_it_was_saved() {
    for cast in [V2, V3] {
        let crlf = cast.replace('\n', "\r\n");
        let marked = format!("\u{FEFF}{crlf}");
        let mut variants = vec![crlf.into_bytes(), cast.trim_end().into(), marked.clone().into()];
        variants.push(cast.replace('\n', "\r").into());
        for text in [cast, &marked] {
            variants.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            variants.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        for variant in variants {
            assert_eq!(play("cast", variant), play("cast", cast));
        }
    }
}

#[test]
fn a_cast_keeps_the_timing_and_the_other_events() {
    let cast = play("cast", V3);
    assert!(
        cast.starts_with(r#"{"version": 2, "width": 4, "height": 2, "env": {"TERM":"vt100"}}"#)
    );
    let wanted = [
        r#"[0.500000, "o", "abcdef"]"#,
        r#"[0.750000, "m", "mark"]"#,
        r#"[1.000000, "r", "6x3"]"#,
        r#"[2.000000, "x", "0"]"#,
    ];
    assert_eq!(events(&cast), wanted);
    assert_eq!(play("cast", &cast), cast);
}

#[test]
fn a_character_or_sequence_may_be_split_between_frames() {
    let log = ttyrec(&[(0, 0, b"a\xbd"), (1, 500_000, b"\xf1\x1b("), (3, 0, b"0q")]);
    assert_eq!(play("euc-jp", &log), "a書─\n");
    let wanted = [r#"[0.000000, "o", "a"]"#, r#"[1.500000, "o", "書"]"#, r#"[3.000000, "o", "─"]"#];
    assert_eq!(events(&play("cast euc-jp", &log)), wanted);
}

#[test]
fn a_recording_cut_short_gives_what_it_holds_and_the_offset() {
    let log = ttyrec(&[(0, 0, b"one\r\n"), (1, 0, b"two\r\n")]);
    for (end, seen) in [(20, "one\n"), (31, "one\ntw\n")] {
        let (text, faults) = play_faulty("", &log[..end]);
        assert_eq!((text.as_str(), faults.len()), (seen, 1));
        let start = format!("offset 17: the recording is cut short at offset {end}");
        assert!(faults[0].starts_with(&start), "{faults:?}");
    }
    let whole =
        "{\"version\":2,\"width\":9,\"height\":2}\n[1,\"o\",\"one \"]\n[2,\"o\",\"tw\\u006f\"]";
    for (dropped, seen) in [(1, "one two\n"), (2, "one two\n"), (4, "one tw\n"), (14, "one\n")] {
        let (text, faults) = play_faulty("", &whole[..whole.len() - dropped]);
        assert_eq!((text.as_str(), faults.len()), (seen, 1));
        assert!(faults[0].starts_with("line 3, offset 50: the recording is cut"), "{faults:?}");
    }
    let (text, faults) = play_faulty("", &TYPESCRIPT[..TYPESCRIPT.find("def").unwrap()]);
    assert_eq!(text, "abc\n");
    assert!(faults[0].starts_with("offset 101: the typescript ends"), "{faults:?}");
}

#[test]
fn reading_goes_on_after_damage() {
    let (text, faults) = play_faulty("", V2.replace(r#"[0.75, "i", "x"]"#, "rubbish"));
    assert_eq!(text, "ab──é😀\n");
    assert_eq!(faults, ["line 3, offset 81: this line is not an asciicast event"]);

    let (head, tail) = (ttyrec(&[(0, 0, b"a"), (0, 1, b"b")]), ttyrec(&[(2, 0, b"c")]));
    let (text, faults) = play_faulty("", [&head[..], b" stray bytes ", &tail].concat());
    assert_eq!((text.as_str(), faults.len()), ("ab stray bytes c\n", 1));
}

#[test]
fn what_only_resembles_a_recording_is_text() {
    for log in ["{\"version\": 2}\n", "{\n", "Script output\n", "{\"level\":\"info\"}\n[1]\n"] {
        assert_eq!(play("", log), log);
    }
    for zeros in 1..40 {
        assert_eq!(play("", "\0".repeat(zeros) + "U-Boot 2024.01\r\n"), "U-Boot 2024.01\n");
    }
}

#[test]
fn banners_are_left_out_wherever_the_input_is_cut() {
    let quoting = TYPESCRIPT.replace("abcdef", "Script done on Monday\r\n");
    let log = format!("{quoting}{TYPESCRIPT}");
    for size in 1..9 {
        assert_eq!(
            play_pieces(
                "80x24",
                [&log[..99]]
                    .map(str::as_bytes)
                    .into_iter()
                    .chain(log.as_bytes()[99..].chunks(size)),
                true
            ),
            "Script done on Monday\nabcdef\n"
        );
    }
    let putty = "=~=~=~=~=~=~=~=~=~=~=~= PuTTY log 2020.01.01 10:00:00 =~=~=~=~=~=~=~=~=~=~=~=\r\n";
    assert_eq!(play("", format!("{putty}login:")), "login:\n");
}

#[test]
fn a_timing_file_deals_the_output_out() {
    let (cast, faults) = timed("cast", TYPESCRIPT, "0.5 2\n1,25 4\n");
    assert_eq!(events(&cast), [r#"[0.500000, "o", "ab"]"#, r#"[1.750000, "o", "cdef"]"#]);
    assert_eq!(faults, [""; 0]);

    let advanced = "H 0.0 COLUMNS 9\nH 0.0 LINES 3\nH 0.0 OUTPUT_LOG f\nH 0.0 INPUT_LOG f\n\
        O 1.0 2\nI 1.0 1\nS 1.0 SIGWINCH ROWS=5 COLS=7\nO 1.0 3\nH 0.0 EXIT_CODE 0\n";
    let (cast, _) = timed("cast", TYPESCRIPT, advanced);
    assert!(cast.starts_with(r#"{"version": 2, "width": 9, "height": 3"#));
    let wanted = [
        r#"[1.000000, "o", "ab"]"#,
        r#"[2.000000, "i", "c"]"#,
        r#"[3.000000, "r", "7x5"]"#,
        r#"[4.000000, "o", "def"]"#,
    ];
    assert_eq!(events(&cast), wanted);
    assert!(is_timing(advanced.as_bytes()) && is_timing(b"0.5 2\n"));
    assert!(!is_timing(TYPESCRIPT.as_bytes()) && !is_timing(b"1 2\n") && !is_timing(b""));
}

#[test]
fn a_timing_file_that_does_not_fit_loses_no_text() {
    for (timing, message) in [
        ("0.5 2\n", "offset 100: the timing file ends here"),
        ("0.5 2\nwhat\n", "offset 100: line 2 of the timing file"),
        ("0.5 2\n0.5 99\n", "the recording is cut short"),
    ] {
        let (text, faults) = timed("", TYPESCRIPT, timing);
        assert_eq!((text.as_str(), faults.len()), ("abcdef\n", 1));
        assert!(faults[0].contains(message), "{faults:?}");
    }
}

#[test]
fn asciicast_1_is_read_however_it_is_laid_out_or_cut() {
    let cast = r#"{
  "version": 1, "width": 20, "height": 2, "title": "[a] \"{b}\\", "env": {"TERM": "xterm"},
  "stdout": [
    [
      0.5,
      "a], [\"\\"
    ],
    [0.25, "\u001b(0q\u001b(Bé"]
  ],
  "duration": 0.75
}
"#;
    let shown = "a], [\"\\─é\n";
    for cast in [cast.into(), cast.replace('\n', ""), cast.replace('\n', "\r\n")] {
        assert_eq!(play("", &cast), shown);
    }
    assert!(play("cast", cast).contains("[0.75"), "{}", play("cast", cast));
    assert_eq!(
        play_pieces("", cast.repeat(400).as_bytes().chunks(7), false).matches('é').count(),
        400
    );

    for (end, shown, line) in [("\\u001b(Bé", "a], [\"\\─\n", 8), ("\n  ],", shown, 8)] {
        let (text, faults) = play_faulty("", &cast[..cast.find(end).unwrap()]);
        assert_eq!(text, shown);
        assert!(faults[0].starts_with(&format!("line {line},")), "{faults:?}");
        assert!(faults[0].contains("cut short"), "{faults:?}");
    }
}
