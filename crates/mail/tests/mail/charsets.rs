//! Labels that are right, wrong, odd or missing.

use iso2022_mail::{Converter, RepairKind};

use crate::support::*;

const JAPANESE: &str = "本日の営業は終了しました。またのご来店をお待ちしております。";
const KOREAN: &str = "오늘 영업은 끝났습니다. 다음에 또 방문해 주시기 바랍니다.";
const SIMPLIFIED: &str = "今天的营业已经结束，欢迎您下次再来，我们会为您提供更好的服务。";
const TRADITIONAL: &str = "今天的營業已經結束，歡迎您下次再來，我們會為您提供更好的服務。";
const RUSSIAN: &str = "Сегодня магазин уже закрыт. Будем рады видеть вас снова завтра утром.";
const FRENCH: &str = "Le café est fermé aujourd’hui.";

const TEXTS: [(&str, &str); 14] = [
    ("ISO-2022-JP", JAPANESE),
    ("Shift_JIS", JAPANESE),
    ("EUC-JP", JAPANESE),
    ("UTF-8", JAPANESE),
    ("ISO-2022-KR", KOREAN),
    ("EUC-KR", KOREAN),
    ("ISO-2022-CN", SIMPLIFIED),
    ("GB2312", SIMPLIFIED),
    ("Big5", TRADITIONAL),
    ("GBK", TRADITIONAL),
    ("KOI8-R", RUSSIAN),
    ("windows-1251", RUSSIAN),
    ("windows-1252", FRENCH),
    ("UTF-8", FRENCH),
];

#[track_caller]
fn assert_reads(label: &str, bytes: impl AsRef<[u8]>, text: &str) -> Vec<RepairKind> {
    let message = read(labelled(label, bytes));
    assert_eq!(message.body.trim_end(), text, "labelled {label}: {:?}", message.report);
    assert_eq!(message.report.faults, [], "labelled {label}");
    repairs(&message)
}

#[test]
fn a_right_label_needs_no_repair() {
    for (charset, text) in TEXTS {
        assert_eq!(assert_reads(charset, encode(charset, text), text), [], "{charset}");
    }
}

#[test]
fn the_usual_wrong_labels_give_way_to_any_charset() {
    for label in ["ISO-2022-JP", "us-ascii", "UTF-8", "ISO-8859-1", "unknown-8bit", ""] {
        for (charset, text) in TEXTS.into_iter().filter(|&(charset, _)| charset != label) {
            assert_ne!(assert_reads(label, encode(charset, text), text), [], "{label} {charset}");
        }
    }
}

#[test]
fn japanese_charsets_are_told_apart_even_in_a_word() {
    let charsets = ["ISO-2022-JP", "Shift_JIS", "EUC-JP", "UTF-8"];
    for text in [JAPANESE, "テスト", "お知らせ", "会議の件", "日本語"] {
        for (label, charset) in charsets.into_iter().flat_map(|a| charsets.map(|b| (a, b))) {
            let found = assert_reads(label, encode(charset, text), text);
            assert_eq!(found.contains(&RepairKind::WrongLabel), label != charset);
        }
    }
}

#[test]
fn one_east_asian_label_gives_way_to_another() {
    assert_reads("GB2312", encode("Big5", TRADITIONAL), TRADITIONAL);
    assert_reads("Big5", encode("GB2312", SIMPLIFIED), SIMPLIFIED);
    assert_reads("GB2312", encode("Shift_JIS", JAPANESE), JAPANESE);
    assert_reads("EUC-JP", encode("EUC-KR", KOREAN), KOREAN);
    assert_reads("ISO-2022-KR", encode("EUC-KR", "안녕"), "안녕");
}

#[test]
fn a_label_stands_for_what_senders_used_under_it() {
    assert_reads("ks_c_5601-1987", b"\x8C\x63\xB9\xE6\xB0\xA2\xC7\xCF", "똠방각하");
    assert_reads("gb2312", encode("GBK", "朱镕基"), "朱镕基");
    assert_reads("iso-8859-1", b"\x93yes\x94 \x80 5", "“yes” € 5");
    assert_reads("Shift_JIS", b"\xB6\xC0\xB6\xC5", "ｶﾀｶﾅ");
    assert_eq!(assert_reads("iso-2022-jp", b"\x1B$B-!\x1B(B", "①"), [RepairKind::Tolerated]);
    assert_reads("iso-2022-jp", b"\x1B$BH>\x1B(B\xB6\xC0\xB6\xC5", "半ｶﾀｶﾅ");
}

#[test]
fn odd_spellings_and_rare_charsets() {
    for label in ["3Dshift_jis", "x-sjis", " 'SHIFT-JIS' ", "cp932", "charset=sjis"] {
        assert_reads(label, encode("Shift_JIS", "表"), "表");
    }
    assert_reads("unicode-1-1-utf-7", "+ZeVnLIqe- 1 +- 1", "日本語 1 + 1");
    assert_reads("HZ-GB-2312", "~{VPND~} ~~", "中文 ~");
    assert_reads("gb2312", "~{VPND~}", "中文");
    assert_reads("ibm850", b"Gr\x81\xE1e", "Grüße");
    assert_reads("DIN_66003", "Gr}~e", "Grüße");
    for (label, bytes) in [("utf-16", &b"\xFF\xFE\xE5\x65"[..]), ("utf-32", b"\0\0\x65\xE5")] {
        assert_eq!(read(bytes!["Subject: ", word(label, bytes)]).subject, "日");
    }
}

#[test]
fn damaged_text_is_a_fault_and_not_another_charset() {
    for (charset, text) in &TEXTS[..10] {
        let mut bytes = encode(charset, text);
        bytes.extend(b" \xFF ".iter().chain(&encode(charset, text)));
        for label in [charset, ""] {
            let original = labelled(label, &bytes);
            let message = read(&original);
            assert!(message.body.starts_with(text), "{charset} as {label}: {}", message.body);
            assert_eq!(message.report.faults.len(), 1, "{charset} as {label}");
            assert_bytes(rewrite(&original).0, original);
        }
    }
}

#[test]
fn a_lost_byte_is_a_fault_wherever_it_was() {
    let whole = encode("EUC-JP", JAPANESE);
    for at in 0..whole.len() {
        let message = labelled("EUC-JP", [&whole[..at], &whole[at + 1..]].concat());
        assert_bytes(rewrite(&message).0, message);
    }
}

#[test]
fn a_footer_in_another_charset_is_read_by_its_own() {
    for charset in ["UTF-8", "Shift_JIS", "EUC-JP"] {
        let body = bytes![jis("本文です\n-- \n"), encode(charset, "リストの案内はこちら")];
        assert_reads("ISO-2022-JP", body, "本文です\n-- \nリストの案内はこちら");
    }
}

#[test]
fn an_unlabelled_header_takes_the_charset_of_the_body() {
    let message = bytes!["Subject: ", encode("Big5", "會議"), "\n", labelled("Big5", "ok")];
    assert_eq!(read(message).subject, "會議");
}

#[test]
fn the_assumed_charset_is_for_unlabelled_text_only() {
    let converter = Converter::new().assume(&"KOI8-R".parse().unwrap());
    assert_eq!(read_with(&converter, b"Subject: \xC4\xC1\n\n\xC4\xC1\n").body, "да\n");
    assert_eq!(read_with(&converter, labelled("latin1", b"\xC4h")).body, "Äh\n");

    let converter = Converter::new().assume(&"iso646-de".parse().unwrap());
    let message = read_with(&converter, "From: a@b\n\nGr}~e\n");
    assert_eq!((&*message.from[0].address, &*message.body), ("a@b", "Grüße\n"));
}

#[test]
fn stripped_escapes_are_put_back_only_on_request() {
    let stripped = "Subject: $B$*CN$i$;(B\n\n$BL@F|$O5Y$_$G$9(B\n";
    let left = read(stripped);
    assert!(left.body.starts_with("$B") && left.report.looks_stripped);

    let converter = Converter::new().repair(true);
    let repaired = read_with(&converter, stripped);
    assert_eq!((&*repaired.subject, &*repaired.body), ("お知らせ", "明日は休みです\n"));
    assert!(repairs(&repaired).contains(&RepairKind::StrippedEscapes));

    let shell = "echo $BASH_VERSION costs $B (Billions)";
    assert_eq!(read_with(&converter, labelled("iso-2022-jp", shell)).body.trim_end(), shell);
}
