//! `iso2022 detect`, and the detection behind it.

use std::fs;

use iso2022::{Detector, detect};

use crate::support::{Folder, run, shared};

const JAPANESE: &str = "本日の営業は終了しました。またのご来店をお待ちしております。\n";
const KOREAN: &str = "오늘 영업은 끝났습니다. 다음에 또 방문해 주시기 바랍니다.\n";
const CHINESE: &str = "今天的营业已经结束，欢迎您下次再来，我们会为您提供更好的服务。\n";
const RUSSIAN: &str = "Сегодня магазин уже закрыт. Будем рады видеть вас снова завтра утром.\n";

fn encode(label: &str, text: &str) -> Vec<u8> {
    iso2022::encode(label, text).unwrap().bytes
}

fn name(bytes: impl AsRef<[u8]>) -> String {
    detect(bytes.as_ref()).label.to_string()
}

#[test]
fn each_code_is_told_by_a_sentence() {
    for (label, text) in [
        ("ISO-2022-JP", JAPANESE),
        ("ISO-2022-JP-1", "森鷗外"),
        ("ISO-2022-JP-2", "日本と한국"),
        ("ISO-2022-KR", KOREAN),
        ("ISO-2022-CN", CHINESE),
        ("UTF-8", JAPANESE),
        ("Shift_JIS", JAPANESE),
        ("EUC-JP", JAPANESE),
        ("EUC-KR", KOREAN),
        ("GBK", CHINESE),
        ("windows-1251", RUSSIAN),
    ] {
        let detection = detect(&encode(label, text));
        assert_eq!((detection.label.to_string(), detection.confident), (label.into(), true));
    }
    assert_eq!(name(b"\xFF\xFE\xE5\x65"), "UTF-16");
    assert_eq!(name(b"\x1B-L\xD4\xD0"), "iso-2022");
    assert_eq!(name("é \x1B(0lqk\x1B(B"), "xterm");
}

#[test]
fn colours_and_returns_to_ascii_are_no_evidence() {
    let log = "\x1B[1;31merror\x1B(B\x1B[m \x1B)B\x1B%G";
    assert_eq!(name(log), "US-ASCII");
    assert_eq!(name(format!("{log}é")), "UTF-8");
    assert_eq!(name([log.as_bytes(), &encode("EUC-JP", JAPANESE)].concat()), "EUC-JP");
}

#[test]
fn a_damaged_character_does_not_change_the_verdict() {
    for (label, text) in [("UTF-8", JAPANESE), ("Shift_JIS", JAPANESE), ("EUC-KR", KOREAN)] {
        let half = encode(label, &text.repeat(3));
        assert_eq!(name([&half[..], b"\xFF\n", &half].concat()), label);
    }
}

#[test]
fn a_lost_byte_in_japanese_or_odd_letters_in_korean_do_not_change_the_verdict() {
    let japanese = encode("EUC-JP", &JAPANESE.trim_end().repeat(2));
    for at in 0..japanese.len() {
        assert_eq!(name([&japanese[..at], &japanese[at + 1..], b"\n"].concat()), "EUC-JP", "{at}");
    }
    let korean = encode("EUC-KR", &KOREAN.repeat(4));
    let filled = b"\xA4\xD4\xA4\xB6\xA4\xD0\xA4\xD4".repeat(4);
    assert_eq!(name([korean, filled].concat()), "EUC-KR");
}

#[test]
fn a_few_high_bytes_do_not_outweigh_shifted_text_nor_a_stray_sequence_other_text() {
    let jis = [&encode("ISO-2022-JP", JAPANESE)[..], b"\x1B$BF|K\n\\8l\xA4\xA2 ok\x1B(B"].concat();
    assert_eq!(name(jis), "ISO-2022-JP");
    assert_eq!(
        name([&encode("ISO-2022-KR", KOREAN)[..], b"caf\xE9 cr\xE8me"].concat()),
        "ISO-2022-KR"
    );
    let stray = [b"\x1B$Babcdefgh ", &encode("Shift_JIS", JAPANESE)[..]].concat();
    assert_eq!(name(stray), "Shift_JIS");
}

#[test]
fn faults_under_a_wrong_label_bring_the_likely_one() {
    let sjis = encode("Shift_JIS", JAPANESE);
    run(&["decode", "-f", "euc-jp"], &sjis).exits(1).says("try -f Shift_JIS");
    run(&["convert", "-t", "euc-jp"], &sjis).exits(1).says("try -f Shift_JIS");
    let damaged = run(&["decode", "-f", "sjis"], [&sjis[..], b"\xFF"].concat()).exits(1);
    assert!(!damaged.stderr.contains("hint"), "{}", damaged.stderr);
}

#[test]
fn it_waits_through_ascii_and_where_the_stream_is_cut_makes_no_difference() {
    let ascii = "plain \x1B[m\n".repeat(20_000);
    let stream = [ascii.as_bytes(), &encode("ISO-2022-KR", &KOREAN.repeat(2000))].concat();
    for size in [1, 3, 4097] {
        let mut detector = Detector::new();
        ascii.as_bytes().chunks(size).for_each(|piece| detector.feed(piece));
        assert_eq!(detector.verdict(), None);
        stream[ascii.len()..].chunks(size).for_each(|piece| detector.feed(piece));
        assert_eq!(detector.verdict(), Some(detect(&stream)));
    }
    assert_eq!(name(stream), "ISO-2022-KR");
}

#[test]
fn the_label_comes_first_and_weak_evidence_is_said_to_be() {
    let folder = Folder::with(&[("a", b"x\x1B$BF|\x1B(B"), ("b", b"caf\xE9 noir")]);
    folder
        .run(&["detect", "a"], "")
        .exits(0)
        .quietly()
        .prints("ISO-2022-JP\tESC $ B, from byte 1\n");
    let rows = folder.run(&["detect", "--format", "json", "a", "b"], "").exits(0).says("-f").json();
    assert_eq!((&rows[1]["file"], &rows[1]["confident"]), (&"b".into(), &false.into()));
    run(&["detect"], "").exits(0).shows("US-ASCII");
}

#[test]
#[ignore = "needs the public test data"]
fn the_files_of_chardet() {
    let mut count = 0;
    for folder in fs::read_dir(shared("public/chardet")).unwrap().map(Result::unwrap) {
        let files = fs::read_dir(folder.path()).unwrap().map(|file| file.unwrap().path());
        for file in files.filter(|file| file.extension().is_some_and(|end| end != "utf8")) {
            assert_eq!(*name(fs::read(&file).unwrap()), folder.file_name(), "{}", file.display());
            count += 1;
        }
    }
    assert!(count >= 11);
}
