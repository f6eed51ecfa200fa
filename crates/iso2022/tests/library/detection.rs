//! The detector's hints, and `auto` on text that changes code.

use fastrand::Rng;
use iso2022::{Convert, Decoder, Hints, Parity, detect};

use crate::support::{assert_same, in_pieces, label, whole};

const JAPANESE: &str = "本日の営業は終了しました。またのご来店をお待ちしております。\n";
const KOREAN: &str = "오늘 영업은 끝났습니다. 다음에 또 방문해 주시기 바랍니다.\n";
const RUSSIAN: &str = "Сегодня магазин уже закрыт. Будем рады видеть вас снова завтра утром.\n";
const GERMAN: &str = "Wir müssen das Geschäft heute früher schließen.\n";

fn encode(label: &str, text: &str) -> Vec<u8> {
    let encoded = iso2022::encode(label, text).unwrap();
    assert_eq!(encoded.faults, 0, "{text} in {label}");
    encoded.bytes
}

#[track_caller]
fn assert_reads(bytes: &[u8], text: &str) {
    let decoded = iso2022::decode("auto", bytes).unwrap();
    assert_eq!((&*decoded.text, decoded.faults), (text, 0), "{:?}", detect(bytes));
}

#[test]
fn a_chart_is_read_in_the_one_code_that_has_all_its_characters() {
    for (name, set) in [
        ("EUC-JP", "87"),
        ("Shift_JIS", "87"),
        ("EUC-JP", "159"),
        ("EUC-KR", "149"),
        ("latin1", "100"),
    ] {
        let glyphs = iso2022::Set::by_name(set).unwrap().characters().map(|(_, glyph)| glyph);
        let characters: Vec<char> = glyphs.flat_map(|glyph| glyph.chars()).collect();
        for gap in ["", " "] {
            let row = |row: &[char]| row.iter().map(|c| format!("{gap}{c}")).collect::<String>();
            let chart = characters.chunks(16).map(row).collect::<Vec<_>>().join("\n");
            let bytes = iso2022::encode(name, &chart).unwrap().bytes;
            assert_reads(&bytes, &iso2022::decode(name, &bytes).unwrap().text);
        }
    }
}

#[test]
fn signs_ruled_lines_and_half_width_katakana_are_told() {
    for (name, text) in [
        ("windows-1252", "It costs £5, or £40 for ten.\n"),
        ("windows-1252", "Total: £ 12.50\n"),
        ("windows-1252", "delay 12 µs, gap 3µm\n"),
        ("windows-1252", "It is 21°C outside, at 52° north.\n"),
        ("windows-1252", "© 1999 Acme®. It’s “free” – ½ price!\n"),
        ("windows-1252", "José Müller, Søren Åberg and François Lefèvre\n"),
        ("IBM437", "╔══════╦═══╗\n║ Name ║ 1 ║\n╚══════╩═══╝\n"),
        ("IBM437", "├── src\n│   └── main.c\n"),
        ("IBM437", "░░▒▒▓▓██ Welcome ██▓▓▒▒░░\n"),
        ("IBM866", "┌──────┐\n│ Меню │\n└──────┘\n"),
        ("EUC-KR", "┌────┐\n│ 메뉴 │\n└────┘\n"),
        ("EUC-JP", "┏━━━━┓\n┃お知らせ┃\n┗━━━━┛\n"),
        ("Shift_JIS", "┌──┬──┐\n│名前│住所│\n└──┴──┘\n"),
        ("GBK", "┌──┬──┐\n│姓名│地址│\n└──┴──┘\n"),
        ("Big5", "┌──┬──┐\n│姓名│地址│\n└──┴──┘\n"),
        ("Shift_JIS", "ﾔﾏﾀﾞ ﾀﾛｳ 1200\nｶ)ｻｸﾗｼｮｳｼﾞ 800\n"),
        ("EUC-JP", "ﾔﾏﾀﾞ ﾀﾛｳ 1200\nｶ)ｻｸﾗｼｮｳｼﾞ 800\n"),
        ("UTF-8", "Բարեւ"),
        ("UTF-8", "ok 👍"),
    ] {
        assert_reads(&encode(name, text), text);
    }
}

#[test]
fn a_repeated_word_is_no_more_evidence() {
    assert!(!detect(&b"caf\xE9\n".repeat(100)).confident);
}

#[test]
fn hints_settle_what_the_bytes_cannot() {
    let latin_1 = label("latin1");
    assert_eq!(Hints::new().declared(Some(&latin_1)).detect(b"\xc6\xfc").label, latin_1);
    let name = |hints: Hints, bytes: &[u8]| hints.detect(bytes).label.to_string();
    let (korean, latin2, ruled) = (label("euc-kr"), label("iso-8859-2"), b"\xB3");
    let word = encode("gbk", "安全");
    assert_eq!(name(Hints::new(), &word), "GBK");
    assert_eq!(name(Hints::new().declared(Some(&korean)), &word), "EUC-KR");
    assert_eq!(name(Hints::new(), b"tr\xE8s"), "windows-1252");
    assert_eq!(name(Hints::new().nearby(Some(&latin2)), b"pe\xE8"), "ISO-8859-2");
    assert_eq!(name(Hints::new().terminal(true), ruled), "IBM437");
    // A label gives way to plain evidence.
    assert_eq!(name(Hints::new().declared(Some(&latin2)), &encode("koi8-r", RUSSIAN)), "KOI8-R");
    assert_eq!(name(Hints::new().declared(Some(&latin2)), &encode("latin1", GERMAN)), "ISO-8859-2");
}

#[test]
fn any_code_can_follow_any_other() {
    let parts = [
        ("utf-8", JAPANESE),
        ("utf-8", GERMAN),
        ("euc-jp", JAPANESE),
        ("shift_jis", JAPANESE),
        ("iso-2022-jp", JAPANESE),
        ("euc-kr", KOREAN),
        ("windows-1251", RUSSIAN),
        ("koi8-r", RUSSIAN),
        ("windows-1252", GERMAN),
    ];
    for ((one, first), (other, second)) in parts.iter().flat_map(|a| parts.map(|b| (a, b))) {
        for count in [1, 1500] {
            let bytes =
                [encode(one, first).repeat(count), encode(other, second), encode(one, first)];
            let decoded = iso2022::decode("auto", &bytes.concat()).unwrap().text;
            let end = decoded.strip_prefix(&first.repeat(count));
            assert_eq!(end, Some(&*format!("{second}{first}")), "{count} {one}, then {other}");
        }
    }
}

#[test]
fn names_and_rare_words_do_not_change_the_code() {
    for words in [
        "弥勒、弥勒菩薩",
        "硝酸銅、硝酸銅(II)",
        "群馬県吾妻郡嬬恋村鎌原、群馬県吾妻郡嬬恋村鎌原高峰高原",
    ] {
        for count in [1, 5] {
            let text = [JAPANESE.repeat(20), format!("{words}\n").repeat(count)].concat();
            assert_reads(&encode("euc-jp", &text), &text);
        }
    }
    let text = [RUSSIAN.repeat(20), "1200 кБ     500 кБ\n".repeat(20)].concat();
    assert_reads(&encode("koi8-r", &text), &text);
}

#[test]
fn a_change_is_said_and_may_come_inside_a_line() {
    let line =
        [&b"> "[..], &encode("euc-jp", "これは引用です。"), &encode("iso-2022-jp", JAPANESE)];
    assert_reads(&line.concat(), &format!("> これは引用です。{JAPANESE}"));
    let log = ["[情報です] ".as_bytes(), &encode("shift_jis", JAPANESE)].concat().repeat(3);
    assert_reads(&log, &format!("[情報です] {JAPANESE}").repeat(3));

    let detection = detect(&[JAPANESE.as_bytes(), &encode("euc-jp", JAPANESE)].concat());
    assert!(!detection.confident && detection.evidence.contains("also EUC-JP"), "{detection:?}");
}

#[test]
fn a_long_text_that_is_only_sampled_still_changes_at_the_right_line() {
    for (index, (code, line, count)) in [
        ("shift_jis", JAPANESE, 200),
        ("euc-kr", KOREAN, 200),
        ("koi8-r", RUSSIAN, 3),
        ("utf-8", JAPANESE, 1),
        ("iso-2022-jp", JAPANESE, 1),
    ]
    .into_iter()
    .enumerate()
    {
        let (head, middle) = (JAPANESE.repeat(9000 + 13 * index), line.repeat(count));
        let tail = JAPANESE.repeat(if count == 1 { 200 } else { 0 });
        let bytes = [encode("euc-jp", &head), encode(code, &middle), encode("euc-jp", &tail)];
        let (bytes, text) = (bytes.concat(), head + &middle + &tail);
        assert_reads(&bytes, &text);
        let cut =
            in_pieces(Decoder::new(&label("auto")), &bytes, &mut Rng::with_seed(index as u64));
        assert!(cut.0 == text.as_bytes(), "{code}");
    }
}

#[test]
fn stray_bytes_in_utf8_are_faults() {
    let bytes = ["café crème\nüber ".as_bytes(), b"\xE9t\xE9 ", "niño\n".as_bytes(), b"\xA0\n"];
    let decoded = iso2022::decode("auto", &bytes.concat()).unwrap();
    assert_eq!((&*decoded.text, decoded.faults), ("café crème\nüber �t� niño\n�\n", 3));
}

#[test]
fn following_depends_neither_on_cuts_nor_on_saving() {
    let mut rng = Rng::with_seed(16);
    let codes = ["utf-8", "euc-jp", "shift_jis", "iso-2022-jp"];
    for _ in 0..2 {
        let mut input = encode(rng.choice(codes).unwrap(), JAPANESE).repeat(rng.usize(1..1500));
        for _ in 0..200 {
            let length = rng.usize(1..=JAPANESE.chars().count());
            let text: String = JAPANESE.chars().skip(length % 7).take(length).collect();
            let count = if rng.u8(..50) == 0 { 200 } else { 1 };
            input.extend(encode(rng.choice(codes).unwrap(), &text).repeat(count));
            input.extend(
                rng.choice([&b"\n"[..], b"\r\n", b"\n", b" ", b"\xFF", b"\x1B[m"]).unwrap(),
            );
        }
        let auto = label("auto");
        let expected = whole(Decoder::new(&auto), &input);
        assert_same(&in_pieces(Decoder::new(&auto), &input, &mut rng), &expected, &auto, &[]);

        let (mut decoder, mut text) = (Decoder::new(&auto), Vec::new());
        for piece in input.chunks(rng.usize(500..3000)) {
            decoder.append(piece, false, &mut text, &mut drop);
            decoder = Decoder::restore(&auto, &decoder.save()).unwrap();
        }
        decoder.append(&[], true, &mut text, &mut drop);
        assert!(text == expected.0);
    }
}

#[test]
fn a_parity_bit_is_taken_off_and_a_wrong_one_is_a_fault() {
    let text = format!("Please confirm the shipment by return.\r\n{JAPANESE}").repeat(900);
    let seven = encode("iso-2022-jp", &text);
    for (parity, odd) in [(Parity::Even, 0), (Parity::Odd, 1)] {
        let bit = |byte: &u8| u8::from(byte.count_ones() % 2 != odd) << 7;
        let mut bytes: Vec<u8> = seven.iter().map(|byte| byte | bit(byte)).collect();
        assert_eq!(detect(&bytes).parity, Some(parity));
        assert_reads(&bytes, &text);
        bytes[20] ^= 0x80;
        assert_eq!(iso2022::decode("auto", &bytes).unwrap().faults, 1);
    }
    let text = "the quick brown fox jumps over the lazy dog\r\n";
    assert_reads(&text.bytes().map(|byte| byte | 0x80).collect::<Vec<_>>(), text);
}

#[test]
fn an_announcer_or_a_designation_decides_however_faulty_the_rest_is() {
    for (start, name) in [
        (&b"\x1B L"[..], "iso-4873-1"),
        (b"\x1B!@\x1B N", "iso-4873-3"),
        (b"\x1B A", "iso-2022"),
        (b"\x1B$BF|\x1B(B", "ISO-2022-JP"),
    ] {
        for rest in [&b"abc\x1B}\xC0\x0E"[..], &encode("latin1", GERMAN), &encode("sjis", JAPANESE)]
        {
            let detection = detect(&[start, rest].concat());
            assert_eq!((&*detection.label.to_string(), detection.declared), (name, true));
        }
    }
    for start in [b"\x1B\"C", b"\x1B-A"] {
        assert!(detect(&[&start[..], &encode("sjis", JAPANESE)].concat()).declared);
    }
    assert!(!detect(JAPANESE.as_bytes()).declared);
}
