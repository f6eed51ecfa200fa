//! Encoded-words, raw bytes, addresses, parameters and dates.

use crate::support::*;

const SUBJECT: &str = "新しい時間割 (2002) のお知らせ";

#[track_caller]
fn subject(value: impl AsRef<[u8]>) -> String {
    let message = read(bytes!["Subject: ", value, "\n\nok\n"]);
    assert_eq!(message.report.faults, [], "{}", value.as_ref().escape_ascii());
    message.subject
}

#[track_caller]
fn addresses(value: impl AsRef<[u8]>) -> Vec<String> {
    let to = read(bytes!["To: ", value, "\n\n"]).to;
    to.iter().map(|mailbox| format!("{}|{}", mailbox.name, mailbox.address)).collect()
}

#[track_caller]
fn file_name(parameters: impl AsRef<[u8]>) -> String {
    let part = bytes!["Content-Disposition: attachment; ", parameters, "\n\ndata"];
    read(multipart("mixed", &[part])).attachments.remove(0).name.unwrap()
}

#[test]
fn words_may_be_cut_at_any_byte() {
    for charset in ["ISO-2022-JP", "Shift_JIS", "EUC-JP", "UTF-8"] {
        let bytes = encode(charset, SUBJECT);
        for size in 1..bytes.len() {
            let words: Vec<_> = bytes.chunks(size).map(|piece| word(charset, piece)).collect();
            assert_eq!(subject(words.join("\n ")), SUBJECT, "{charset} by {size}");
        }
    }
}

#[test]
fn words_may_be_cut_inside_a_base64_group() {
    let digits = base64(jis(SUBJECT));
    for cut in 1..digits.trim_end_matches('=').len() {
        let (head, tail) = digits.split_at(cut);
        assert_eq!(subject(format!("=?ISO-2022-JP?B?{head}?= =?ISO-2022-JP?B?{tail}?=")), SUBJECT);
    }
}

#[test]
fn words_that_stand_alone_are_not_run_together() {
    let unreturned = word("ISO-2022-JP", b"\x1B$BF|K\\");
    assert_eq!(subject(format!("{unreturned} {}", word("ISO-2022-JP", " news"))), "日本 news");
    let marked = word("UTF-16", b"\xFE\xFF\x65\xE5");
    assert_eq!(subject(format!("{marked} {marked}")), "日日");
    assert_eq!(subject("=?utf-8?B?YQ?= =?utf-8?B?Yg?="), "ab");
}

#[test]
fn malformed_words() {
    assert_eq!(subject("Re:=?iso-2022-jp*ja?b?GyRCRnxLXBsoQg?=!"), "Re:日本!");
    assert_eq!(subject("=?iso-2022-jp?B?GyRCRnxL\n XBsoQg==?="), "日本");
    assert_eq!(subject("=?iso-2022-jp?B?GyRCRnxL\nXBsoQg==?=\nTo: a@b"), "日本");
    assert_eq!(subject("=?iso-2022-jp?B?GyRCRnxLXBsoQg=="), "日本");
    assert_eq!(subject("=?latin1?Q?caf=e9 or tea??="), "café or tea?");
    assert_eq!(subject("=??B?GyRCRnxLXBsoQg==?="), "日本");
    assert_eq!(subject(b"=?latin1?Q?=E9t\xE9?="), "été");
    assert_eq!(subject(b"=?iso-2022-jp?Q?\x1B$B$_=3D4\x1B(B_a?="), "み輯 a");
    assert_eq!(subject("is x =?y?q? or not"), "is x =?y?q? or not");
}

#[test]
fn blanks_survive_except_between_words() {
    let a = word("ISO-2022-JP", jis("あ"));
    assert_eq!(subject(format!("x  {a}\t{a} y {a}")), "x  ああ y あ");
    assert_eq!(subject("=?latin1?Q?_a__b_?="), " a  b ");
    assert_eq!(subject("=?latin1?Q?=3D=3Futf-8=3Fq=3Fa=3F=3D?="), "=?utf-8?q?a?=");
}

#[test]
fn raw_jis_may_be_folded_inside_a_character() {
    assert_eq!(subject(b"\x1B$BF|K\n \\8l\x1B(B"), "日本語");
}

#[test]
fn raw_bytes_are_decoded_before_addresses_are_parsed() {
    // In JIS these have the bytes " , < > ( ) @ : ; and \.
    let name = "あがぜぞえおだずせぼ";
    assert_eq!(
        addresses(bytes![jis(name), " <a@b>, \"", jis(name), "\" <c@d>, e@f (", jis(name), ")"]),
        ["a@b", "c@d", "e@f"].map(|address| format!("{name}|{address}")),
    );
    let sjis = bytes!["\"", encode("Shift_JIS", "ソフトの予定表"), "\" <a@b>"];
    assert_eq!(addresses(sjis), ["ソフトの予定表|a@b"]);
}

#[test]
fn what_a_word_holds_is_not_syntax() {
    assert_eq!(addresses("=?latin1?Q?M=FCller,_J._<x@y>?= <a@b>"), ["Müller, J. <x@y>|a@b"]);
    assert_eq!(addresses("\"=?latin1?Q?M=FCller?=\"<a@b>,c@d"), ["Müller|a@b", "|c@d"]);
    assert_eq!(addresses(word("euc-jp", encode("euc-jp", "たろう <a@b>"))), ["たろう|a@b"]);
}

#[test]
fn the_forms_of_address_lists() {
    assert_eq!(
        addresses("team: a@b, \"C \\\"D\\\"\" <c@d>;, root"),
        ["|a@b", "C \"D\"|c@d", "|root"]
    );
    assert_eq!(addresses("undisclosed-recipients:;"), [""; 0]);
    assert_eq!(addresses("Taro Yamada taro@example.jp"), ["Taro Yamada|taro@example.jp"]);
    assert_eq!(addresses("\"Taro <a@b>"), ["Taro|a@b"]);
    assert_eq!(addresses("山田, 太郎 <a@b>, <c@d"), ["山田, 太郎|a@b", "|c@d"]);
}

#[test]
fn file_names_in_every_form() {
    let name = "あぜせ年間行事予定表（改訂版その二）の写し.pdf";
    let escaped: String = jis(name).iter().map(|byte| format!("%{byte:02X}")).collect();
    for cut in 0..escaped.len() {
        let (head, tail) = escaped.split_at(cut);
        let sections = format!("filename*1*={tail};\n filename*0*=iso-2022-jp'ja'{head}");
        assert_eq!(file_name(sections), name);
    }
    assert_eq!(file_name(bytes!["filename=\"", jis(name), "\"; size=4"]), name);
    assert_eq!(file_name(bytes!["filename=", jis(name)]), name);
    assert_eq!(file_name(bytes!["filename=", word("ISO-2022-JP", jis(name))]), name);
    assert_eq!(
        file_name(bytes!["filename=\"", encode("sjis", "ことしの予定表"), "\""]),
        "ことしの予定表"
    );
    assert_eq!(file_name("filename=\"a\"; filename*=latin1''%E4"), "ä");
    assert_eq!(file_name(r#"filename="C:\dir\a \"b\".txt""#), r#"C:\dir\a "b".txt"#);
    assert_eq!(file_name("filename=two words.txt size=4"), "two words.txt");
}

#[test]
fn dates() {
    let date = |value| read(format!("Date: {value}\n\n")).date;
    for value in [
        "Mon, 7 Jan 2002 21:05:00 +0900 (JST)",
        "7 Jan 02 21:05 JST",
        "Mon Jan  7 21:05:00 JST 2002",
        "Monday, 07-Jan-102 9:05:00 PM GMT+0900",
        "2002/01/07 21:05:00 +09:00",
        "2002-01-07T21:05:00+09:00",
    ] {
        assert_eq!(date(value).as_deref(), Some("2002-01-07T21:05:00+09:00"), "{value}");
    }
    assert_eq!(date("31 Feb 2002 00:00"), None);
}
