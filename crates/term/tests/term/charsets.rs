//! Character sets, from the bytes to the screen.

use crate::support::{noise, numbered, play, play_faulty};

#[track_caller]
fn check(words: &str, cases: &[(&[u8], &str)]) {
    for (log, seen) in cases {
        assert_eq!(play(words, log).trim_end(), *seen, "{} with {words:?}", log.escape_ascii());
    }
}

fn encode(label: &str, text: &str) -> Vec<u8> {
    iso2022::encode(label, text).unwrap().bytes
}

#[test]
fn every_host_code_has_line_drawing() {
    for label in
        ["xterm", "vt100", "vt220", "linux", "euc-jp", "iso-2022-jp", "latin1", "koi8-r", "sjis"]
    {
        check(label, &[(b"\x1b(0lqk\x1b(Bq", "┌─┐q"), (b"\x1b)0\x0elqk\x0fq", "┌─┐q")]);
    }
}

#[test]
fn line_drawing_in_g1_leaves_the_code_of_the_host_in_gr() {
    for (label, text) in
        [("euc-jp", "書類ｶﾅ"), ("euc-kr", "한글"), ("iso-8859-5", "мир"), ("utf-8", "é")]
    {
        let text_bytes = encode(label, text);
        let log = [b"\x1b)0\x0ex\x0f", &text_bytes[..], b"\x0ex\x0f\x1b)B", &text_bytes].concat();
        assert_eq!(play(label, log), format!("│{text}│{text}\n"));
    }
}

#[test]
fn a_vt220_has_the_sets_of_dec() {
    check(
        "vt220",
        &[
            (b"\xe9\xd7\xf7", "éŒœ"),
            (b"\x1b(>ab\x1b(B", "αβ"),
            (b"\x1b(&4ABb\x1b(%=`\x1b(\"?a", "абБאα"),
            (b"\x1b(%5i\x1b(<i", "éé"),
            (b"\x1b+0\x1bOq\x8fq\x1boq\x0fq", "───q"),
            (b"\x1b[?42h\x1b(K[\\]\x1b(R{\x1b(C[\x1b(Q@\x1b(A#~", "ÄÖÜéÄà£~"),
            (b"\x1b(K[\x1b(=#\x1b(%6[", "ÄùÃ"),
            (b"\x9b1ma\x9d0;t\x9cb", "ab"),
        ],
    );
}

#[test]
fn the_linux_console_has_its_own_ways() {
    check(
        "linux",
        &[
            (b"\x0elqk\x0f\xe9", "┌─┐é"),
            (b"\x1b[11m\xda\xc4\xbf\x1b[10m\xe9", "┌─┐é"),
            (b"\x1b[0;10;1;11m\xb3\x1b[0;10m\xb3", "│³"),
            (b"\x1b[11m\x10\x18\x1b[10m\x10\x1b(K[", "►↑["),
            (b"\x1b[38;5;11m\xb3", "³"),
            (b"\x1b(U\xc9\xcd\x82\x1b(B\xe9", "╔═éé"),
            (b"\x1b%G\xc3\xa9\x0eq\x0f\x1b%@\xe9", "é─é"),
            (b"\x1b]P0000000\x0eq\x0f\x1b]R\x0eq", "──"),
        ],
    );
}

#[test]
fn saving_and_resetting_act_on_the_shift_state() {
    for label in ["", "vt100", "vt220", "euc-jp"] {
        check(
            &format!("screen {label}"),
            &[
                (b"\x1b(0\x1b7\x1b(B\x1b8q", "─"),
                (b"\x1b)0\x0e\x1b7\x0f\x1b8q", "─"),
                (b"\x1b(0\x1b[s\x1b(B\x1b[uq", "─"),
                (b"\x1b(0\x1b[?1048h\x1b(B\x1b[?1048lq", "─"),
                (b"\x1b(0\x1b8q", "q"),
                (b"\x1b[?1049h\x1b(0\x1b7\x1b[?1049lq", "q"),
                (b"\x1b(0\x1b[?25;1049h\x1b(B\x1b7\x1b[?1049lq", "─"),
                (b"\x1b7\x1b[?47h\x1b(0\x1b7\x1b[?47l\x1b8q\x1b[?47h\x1b8q", "─"),
                (b"\x1b(0\x1b7\x1bcq\x1b8q", "q"),
                (b"\x1b)0\x0e\x1b7\x1b[!pq\x1b8q", "q"),
            ],
        );
    }
}

#[test]
fn a_character_of_a_two_byte_set_is_two_columns_wide() {
    for label in ["euc-jp", "iso-2022-jp", "euc-kr", "sjis", "gbk", "big5"] {
        let log = [&encode(label, "○α")[..], b"x\x1b[5Gy\x1b[7Gz\n"].concat();
        assert_eq!(play(label, &log), "○αy z\n", "{label}");
        assert_eq!(play(label, [&encode(label, "○")[..], b"\t|"].concat()), "○      |\n");
    }
    let log = encode("euc-jp", "○○○");
    assert_eq!(play("euc-jp screen 5x2", &log), "○○\n○\n");
    assert!(play("euc-jp html", &log).contains(r#"<span class="w">○</span>"#));
    assert!(play("euc-jp cast", &log).contains("○ ○ ○ "));
    assert_eq!(play("", "○α\x1b[5Gy"), "○α  y\n");
}

#[test]
fn the_code_is_detected_however_late_it_shows() {
    let ascii = numbered(20_000, "\n");
    for (label, text) in [
        ("euc-jp", "設定ファイルを読み込んでいます。しばらくお待ちください。"),
        ("shift_jis", "設定ファイルを読み込んでいます。しばらくお待ちください。"),
        ("iso-2022-jp", "設定ファイル"),
        ("euc-kr", "설정 파일을 읽고 있습니다. 잠시만 기다려 주십시오."),
        ("latin1", "Die Größe der Datei ändert sich, bitte später prüfen."),
        ("utf-8", "é"),
    ] {
        let log = [b"\x1b)0", ascii.as_bytes(), b"\x1b[1m", &encode(label, text), b"\x0eq\x0f\n"];
        let seen = play("", log.concat());
        assert_eq!(seen.strip_prefix(&ascii), Some(&*format!("{text}─\n")), "{label}");
    }
    check("", &[(b"\x9b1mcaf\xe9\x9b0m\n", "café"), (b"\x1b[11m\xda\xc4\xbf\x1b[10m\n", "┌─┐")]);
}

#[test]
fn a_stray_shift_out_does_not_ruin_the_log() {
    for label in ["", "vt100", "vt220", "linux", "euc-jp", "euc-kr", "iso-2022-jp", "latin1"] {
        for designation in ["", "\x1b)0"] {
            let (seen, _) =
                play_faulty(label, format!("{designation}a\x0e\r\n{}", numbered(50, "\r\n")));
            assert!(seen.ends_with(&numbered(50, "\n")[7..]), "{label} {designation:?}: {seen}");
        }
    }
}

#[test]
fn a_few_bytes_of_binary_do_not_leave_a_set_designated() {
    for burst in [&b"\0\xff\x1b(0"[..], b"\x01\x1b$B", b"\x1b%/J\x1b(0\x01\x02\x03", b"\xff\x1b(z"]
    {
        let (seen, _) = play_faulty("", [burst, b"\nthe rest\n"].concat());
        assert!(seen.ends_with("\nthe rest\n"), "{}: {seen}", burst.escape_ascii());
    }
}

#[test]
fn a_box_may_take_several_lines_in_one_shift() {
    let rows = "lqqk\r\nx  x\r\nmqqj\r\n";
    for (begin, end) in [("\x1b)0\x0e", "\x0f"), ("\x1b(0", "\x1b(B")] {
        assert_eq!(play("", format!("{begin}{rows}{end}ok")), "┌──┐\n│  │\n└──┘\nok\n");
    }
}

#[test]
fn a_burst_of_binary_does_not_ruin_the_log() {
    for (given, label, text) in
        [("", "utf-8", "café 漢字"), ("euc-jp", "euc-jp", "漢字"), ("vt220", "ascii", "~")]
    {
        let after = format!("the quick brown fox, {text}\n").repeat(20);
        for seed in 0..200 {
            let burst = noise(seed, [300, 4000, 100_000][(seed % 2 + seed / 195) as usize]);
            let log = [b"before\n", &burst[..], b"\n\n", &encode(label, &after)].concat();
            let (seen, _) = play_faulty(given, log);
            let tail: Vec<_> = seen.lines().rev().take(6).collect();
            // The bytes at the edge of a burst may move the cursor, and so mix up a line or two.
            assert!(seen.ends_with(&after[after.len() / 4..]), "{label}, seed {seed}: {tail:#?}");
        }
    }
}
