//! Transfer encodings, structure, flowed text and HTML.

use iso2022_mail::{RepairKind, limits};

use crate::support::*;

fn transferred(encoding: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    bytes!["Content-Transfer-Encoding: ", encoding, "\n", labelled("ISO-2022-JP", body)]
}

#[track_caller]
fn body(message: impl AsRef<[u8]>) -> String {
    let message = read(message);
    assert_eq!(message.report.faults, []);
    message.body
}

#[test]
fn broken_base64() {
    let text = "今日は晴れです。明日は雨でしょう。\n";
    let digits = base64(jis(text));
    let (head, tail) = digits.split_at(30);
    for broken in [
        digits.trim_end_matches('=').into(),
        format!("{head}\n{tail}"),
        format!("{head}!\n {tail}"),
        format!("{head}\n\n{tail}"),
        jis(text).chunks(10).map(base64).collect::<Vec<_>>().join("\n"),
        jis(text).chunks(10).map(base64).collect(),
    ] {
        assert_eq!(body(transferred("BASE64 ", &broken)), text, "{broken}");
    }
    for footer in ["-- \nThe list\nhttp://example.org/\n", "________\nThanks\n", "========\nBye\n"]
    {
        assert_eq!(
            body(transferred("base64", format!("{digits}\n{}", footer.trim_end()))),
            text.to_owned() + footer
        );
    }
    assert_eq!(body(transferred("base64", "YQo=-- list")), "a\n-- list\n");
    assert_eq!(body(transferred("base64", jis(text.trim_end()))), text);
}

#[test]
fn the_size_of_a_file_leaves_out_a_footer() {
    for size in [0, 1, 2, 3, 100] {
        for footer in ["", "\r\n", "\n-- \nThe list\n"] {
            let header = "Content-Type: a/b\nContent-Transfer-Encoding: base64\n\n";
            let message = read(bytes![header, base64(vec![7; size]), footer]);
            assert_eq!(message.attachments[0].size, size as u64);
        }
    }
}

#[test]
fn base64_that_is_cut_short_is_a_fault() {
    let message = transferred("base64", "YWJjZ");
    assert_eq!(read(&message).report.faults.len(), 1);
    assert_bytes(rewrite(&message).0, message);
}

#[test]
fn broken_quoted_printable() {
    for broken in [
        "=1B$B=3D4A4=1B(B",
        "=1b$B=3d4= \nA4=1b(B",
        "=1B$B=3=\nD4A4=1B(B",
        "\x1B$B=3D4A4\x1B(B",
        "\x1B$B=4A4\x1B(B",
    ] {
        assert_eq!(body(transferred("Quoted-Printable", broken)), "輯全\n", "{broken:?}");
    }
    assert_eq!(body(transferred("quoted-printable", "a=b, c = d")), "a=b, c = d\n");
}

#[test]
fn uuencoded_text() {
    assert_eq!(body(transferred("x-uuencode", "begin 644 a\n*&R1\"1GQ+7!LH0@\n`\nend")), "日本\n");
}

#[test]
fn flowed_text() {
    let flowed = |parameters: &str, text: &str| {
        body(format!("Content-Type: text/plain; format=Flowed{parameters}\n\n{text}"))
    };
    assert_eq!(flowed("", "a \nb\n From \nc\n-- \nme\n"), "a b\nFrom c\n-- \nme\n");
    assert_eq!(flowed("; delsp=yes", "> a \n> b  \n> c \n>> d\n"), "> ab c\n>> d\n");
}

#[test]
fn html_is_decoded_before_its_markup_is_read() {
    let html = "<html><head><title>t</title><style>p{}</style></head><body><!-- <p> -->\
                <p title=\"a>b\">うーん、\n <b>だめ</b>です</p>a &lt; b &amp;&#x20;c<br>1 < 2";
    let message = bytes!["Content-Type: text/html; charset=iso-2022-jp\n\n", jis(html)];
    assert_eq!(body(message), "うーん、 だめです\n\na < b & c\n1 < 2\n");
}

#[test]
fn html_may_name_its_own_charset() {
    let meta = "<META http-equiv=Content-Type content='text/html; charset=koi8-r'>";
    let message = bytes!["Content-Type: text/html\n\n", meta, b"\xC4\xC1"];
    assert_eq!(body(&message), "да\n");
    assert!(rewrite(message).0.ends_with("charset=utf-8'>да".as_bytes()));
}

#[test]
fn one_alternative_is_shown() {
    let html = bytes!["Content-Type: text/html\n\n<p>rich"];
    assert_eq!(body(multipart("alternative", &[bytes!["\nplain"], html.clone()])), "plain\n");
    assert_eq!(body(multipart("alternative", &[bytes!["\n"], html])), "rich\n");
}

#[test]
fn attached_messages_are_read_in_any_transfer_encoding() {
    let inner = bytes!["Subject: ", jis("中"), "\n\n", jis("中身\n")];
    let header = "Content-Type: message/rfc822\nContent-Transfer-Encoding:";
    let parts = [bytes![header, "7bit\n\n", inner], bytes![header, "base64\n\n", base64(&inner)]];
    let message = read(multipart("mixed", &parts));
    assert_eq!(message.body, "中身\n中身\n");
    assert_eq!(message.to_string().matches("Subject: 中\n").count(), 2);
    assert_eq!(body(multipart("digest", &[bytes!["\n", inner]])), "中身\n");
}

#[test]
fn broken_multiparts() {
    let part = labelled("iso-2022-jp", jis("本文"));
    for (parameter, text) in [
        ("; boundary=b", bytes!["--b \n", part]),
        ("; boundary=other", bytes!["--b\n", part, "--b--\n"]),
        ("", bytes!["--b\n", part, "--b--\n"]),
        ("; boundary=b", bytes!["--b\n\n--b--\n--b\n", part, "--b--\n"]),
        ("; boundary=b", jis("本文")),
    ] {
        assert_eq!(
            body(bytes!["Content-Type: multipart/mixed", parameter, "\n\n", text]),
            "本文\n"
        );
    }
    assert_eq!(body(bytes!["Subject: no empty line\n", jis("本文")]), "本文\n");
}

#[test]
fn any_line_ending_gives_lf() {
    let message = multipart("mixed", &[labelled("iso-2022-jp", jis("一\n二"))]);
    for ending in ["\n", "\r\n", "\r", "\r\r\n"] {
        let lines: Vec<_> = message.split(|&byte| byte == b'\n').collect();
        let message = read(lines.join(ending.as_bytes()));
        assert_eq!(message.body.trim_end(), "一\n二", "{ending:?}");
        assert_eq!(repairs(&message).contains(&RepairKind::Structure), ending == "\r");
    }
}

#[test]
fn a_message_past_a_limit_is_copied_and_reported() {
    let text = labelled("iso-2022-jp", jis("本文"));
    let nested = |levels| bytes!["Content-Type: message/rfc822\n\n".repeat(levels), text];
    let parts = |count| multipart("mixed", &vec![text.clone(); count]);
    let header = |size: usize| bytes!["X: ", "x".repeat(size), "\n", text];
    type Build<'a> = &'a dyn Fn(usize) -> Vec<u8>;
    let builders: [(usize, &str, Build); 3] = [
        (limits::NESTING, "levels of nesting", &nested),
        (limits::PARTS, "parts", &parts),
        (limits::HEADER, "bytes in a header", &header),
    ];
    for (limit, unit, build) in builders {
        let slack = if limit == limits::HEADER { 100 } else { 0 };
        assert_eq!(rewrite(build(limit - slack)).1.faults, []);
        let message = build(limit + slack + 1);
        let (output, report) = rewrite(&message);
        assert!(output == message, "{limit}");
        assert_eq!(report.faults.last().unwrap().what, format!("more than {limit} {unit}"));
        assert!(read(message).body.contains("本文"), "{limit}");
    }
}

#[test]
fn the_text_form_shows_controls() {
    let subject = word("utf-8", "a\r\nTo: b\u{202E}");
    let text = read(format!("Subject: {subject}\n\n\x1B[2J\u{9B}\tx\n==> y\n")).to_string();
    let expected = "Subject: a\\x0D\\x0ATo: b\\u{202E}\n\n\\x1B[2J\\u{9B}\tx\n ==> y\n\n";
    assert_eq!(text, format!("==> test, byte 0\n{expected}"));
}
