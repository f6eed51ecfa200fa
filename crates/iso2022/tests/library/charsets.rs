//! The charsets that are not ISO 2022, and what holds between codes.

use fastrand::Rng;
use iso2022::{Decoder, Encoder, Label, LabelErrorKind, OnError, Transcoder, decode, encode};

use crate::support::*;

/// Each is read and written just so.
#[rustfmt::skip]
const BOTH_WAYS: &[(&str, &[u8], &str)] = &[
    ("shift_jis", b"\xf0\x40\xf9\xfc\xb1\x83\\", "\u{E000}\u{E757}ｱソ"),
    ("shift_jis-2004", b"\x82\xf5\x82\xa9\xf0\x40\x86\x85\\", "か\u{309A}か𠂉˩˥\\"),
    ("big5", b"\x9d\xf6\x88\x62\x88\x66\x87\x45", "喺Ê\u{304}Ê𧉧"),
    ("gbk", b"\x80\xaa\xa1", "€\u{E000}"),
    ("gb18030", b"\xa2\xe3\x81\x30\x81\x30e\x81\x30\xbc\x37\x94\x39\xfc\x36", "€\u{80}e\u{301}😀"),
    ("johab", b"\xd0\x65\x8b\x69", "한글"),
    ("euc-kr", b"\xa4\xd4\xa4\xa8\xa4\xc7\xa4\xb1\xa4\xd4\xa4\xb9\xa4\xcb\xa4\xd4\xa4\xd4a", "똠쬬\u{3164}a"),
    ("eucjp-ms", b"\xad\xa1\x8f\xf4\xfb\xf5\xa1\x8f\xfe\xfe\xa1\xc1", "①髙\u{E000}\u{E757}～"),
    ("hz", b"~~~{Dc:C~}\n~{Dc~}", "~你好\n你"),
    ("utf-7", b"A+ImIDkQ. +- +Jjo--+2D3eAA-a+AOk-", "A≢Α. + ☺-😀aé"),
    ("utf-7-imap", b"~peter/&U,BTFw-/&ZeVnLIqe-&-", "~peter/台北/日本語&"),
    ("dvb", b"\x15caf\xc3\xa9\xee\x82\x8a", "café\n"),
    ("ucs-2le", b"a\0\xe5e", "a日"),
    ("ibm437", b"\xc9\xcd\x1b\x9c", "╔═\x1b£"),
    ("ibm864", b"%", "٪"),
    ("viscii", b"\x02\xae", "Ẳệ"),
    ("jis_x0201", b"\\\xc3", "¥ﾃ"),
    ("iso-5426", b"\xc2e", "é"),
    ("t.61", b"\xa6\xa8\xa4", "#¤$"),
    ("marc-8", b"a&#x2019;&#x0026;#x41;&#x;&", "a’&#x41;&#x;&"),
    ("euc-jp", b"\x1b$B\x0e\x0f", "\x1b$B\x0e\x0f"),
];

#[test]
fn each_kind_of_charset_is_read_and_written() {
    for &(name, bytes, text) in BOTH_WAYS {
        let (label, rng) = (label(name), &mut Rng::with_seed(1));
        let decoded = in_pieces(Decoder::new(&label), bytes, rng);
        assert_same(&decoded, &(text.into(), vec![]), &label, bytes);
        let encoded = in_pieces(Encoder::new(&label).unwrap(), text.as_bytes(), rng);
        assert_same(&encoded, &(bytes.into(), vec![]), &label, bytes);
    }
}

#[test]
fn what_senders_vary_is_read_and_what_is_broken_is_a_fault() {
    #[rustfmt::skip]
    let cases: &[(&str, &[u8], &str)] = &[
        ("hz", b"a~\nb~{Dc\nc~x~{D", "ab你\nc\u{FFFD}x\u{FFFD}"),
        ("utf-7", b"+AOk!~+AOk", "é!~é"),
        ("utf-7", b"+AOl-+2D0-+ +AO", "é\u{FFFD}\u{FFFD}\u{FFFD} \u{FFFD}"),
        ("ucs-2be", b"\xd8\x3d\xde\x00", "\u{FFFD}\u{FFFD}"),
        ("shift_jis", b"\x81\"\x85\x9f\xa0\x81", "\u{FFFD}\"\u{FFFD}\u{FFFD}\u{FFFD}"),
        ("gbk", b"\x81\x30\x81\x30\x81\x30a", "\u{80}\u{FFFD}0a"),
        ("dvb", b"\x86Caf\xc2e\x87\x8a5\xa4\xc2", "Café\n5€\u{FFFD}"),
        ("dvb", b"\x01\xbf\xd5", "Пе"),
        ("dvb", b"\x10\x00\x02\xa3", "Ł"),
        ("dvb", b"\x11\x65\xe5\xe0\x8a", "日\n"),
        ("dvb", b"\x12\xc7\xd1\xe0\x8a", "한\n"),
        ("dvb", b"\x1f\x01a", "\u{FFFD}\u{FFFD}\u{FFFD}"),
        ("marc-8", b"&#x1E;&#xD800;&#xe9;", "&#x1E;&#xD800;é"),
        ("iso-2022-cn", b"\x0eVP\x0f", "中"),
    ];
    for &(name, bytes, text) in cases {
        for seed in 0..8 {
            let decoder = Decoder::new(&label(name));
            let (found, faults) = in_pieces(decoder, bytes, &mut Rng::with_seed(seed));
            assert_eq!(str::from_utf8(&found), Ok(text), "{name}");
            assert_eq!(faults.len(), text.matches('\u{FFFD}').count(), "{name}");
        }
    }
}

#[test]
fn a_charset_writes_all_that_it_reads() {
    let charsets = Label::all().skip_while(|it| it.name != "Shift_JIS").map(|it| it.name);
    let charsets = charsets.take_while(|name| name != "iso-ir-2").filter(|name| name != "DVB");
    for name in charsets.chain(["eucJP-ms", "CP51932", "EUC-JIS-2004"].map(String::from)) {
        let singles = (0..=0xFF).flat_map(|byte| [byte, b'\n']);
        let pairs = (0x8140..=0xFEFE_u16).flat_map(|code| [code.to_be_bytes(), *b"\n\n"]).flatten();
        let is_multiple = decode(&name, b"\xe0\xa1").unwrap().text.chars().count() == 1;
        let bytes: Vec<u8> = singles.chain(pairs.filter(|_| is_multiple)).collect();
        let text = decode(&name, &bytes).unwrap().text.replace('\u{FFFD}', "");
        let encoded = encode(&name, &text).unwrap();
        assert_eq!(encoded.first_fault, None, "{name}");
        assert!(decode(&name, &encoded.bytes).unwrap().text == text, "{name}");
    }
}

#[test]
fn long_runs_are_read_and_written_as_single_characters_are() {
    let names = [
        "shift_jis",
        "big5",
        "gbk",
        "gb18030",
        "cp949",
        "koi8-r",
        "cp1258",
        "viscii",
        "utf-16",
        "utf-32be",
        "ucs-2be",
        "utf-7",
        "hz",
    ];
    for (seed, label) in (0..).zip(names.map(label)) {
        let rng = &mut Rng::with_seed(seed);
        let encoder = Encoder::new(&label).unwrap();
        let text: String = (0..40).map(|_| text(rng, false)).collect();
        let mut bytes = whole(encoder.clone().on_error(OnError::Skip), text.as_bytes()).0;
        let text = whole(Decoder::new(&label).kernel(None), &bytes).0;
        let wanted = whole(encoder.clone().kernel(None), &text);
        assert_same(&whole(encoder, &text), &wanted, &label, &[]);
        for _ in 0..3 {
            let at = rng.usize(..bytes.len());
            bytes[at] = rng.u8(..);
        }
        let wanted = whole(Decoder::new(&label).kernel(None), &bytes);
        assert_same(&whole(Decoder::new(&label), &bytes), &wanted, &label, &[]);
    }
}

/// A kernel knows only the codes of GR, and the others lie all round them.
#[test]
fn every_pair_of_bytes_is_read_alike_among_other_characters() {
    for label in ["gbk", "cp949", "euc-jp", "euc-kr"].map(label) {
        let pairs =
            (0xA0..=0xFF).flat_map(|first| (0x40..=0xFF).map(move |second| [first, second]));
        let with_others = |pair: [u8; 2]| [&pair[..], b" ", &b"\xb0\xa1".repeat(20)].concat();
        let bytes: Vec<u8> = pairs.flat_map(with_others).collect();
        let wanted = whole(Decoder::new(&label).kernel(None), &bytes);
        assert_same(&whole(Decoder::new(&label), &bytes), &wanted, &label, &[]);
    }
}

#[test]
fn a_new_g1_of_iso_2022_cn_is_invoked_again() {
    assert_eq!(encode("iso-2022-cn", "首長").unwrap().bytes, b"\x1b$)A\x0eJW\x1b$)G\x0eO[\x0f");
}

#[test]
fn every_hangul_syllable_survives_each_korean_code() {
    let text: String = ('가'..='힣').collect();
    for name in ["euc-kr", "cp949", "johab"] {
        assert!(decode(name, &encode(name, &text).unwrap().bytes).unwrap().text == text, "{name}");
    }
}

#[test]
fn vietnamese_is_written_alike_in_any_normal_form() {
    for text in ["Việt", "Viê\u{323}t", "Vie\u{323}\u{302}t"] {
        assert_eq!(encode("windows-1258", text).unwrap().bytes, b"Vi\xea\xf2t");
    }
}

/// How a code writes the character at a row and cell of a set.
type Spell = fn(u8, u8) -> Vec<u8>;

/// Checks that each sign and letter of `set` goes from any of the codes to its own position in
/// any other.
fn assert_positions_are_kept(set: &str, codes: &[(&str, Spell)]) {
    let positions = iso2022::Set::by_name(set).unwrap().characters().map(|(code, _)| code as u16);
    let positions: Vec<[u8; 2]> = positions.take(800).map(u16::to_be_bytes).collect();
    let text = |spell: Spell| -> Vec<u8> {
        positions.iter().flat_map(|&[row, cell]| [spell(row, cell), vec![b'\n']].concat()).collect()
    };
    for (&(from, source), &(to, target)) in
        codes.iter().flat_map(|a| codes.iter().map(move |b| (a, b)))
    {
        let transcoder =
            Transcoder::new(Decoder::new(&label(from)), Encoder::new(&label(to)).unwrap());
        let wanted = (text(target), vec![]);
        let found = in_pieces(transcoder.clone(), &text(source), &mut Rng::with_seed(1));
        assert_same(&whole(transcoder, &text(source)), &wanted, &label(to), from.as_bytes());
        assert_same(&found, &wanted, &label(to), from.as_bytes());
    }
}

#[test]
fn a_character_keeps_its_position_in_a_shared_set() {
    let euc: Spell = |row, cell| vec![row | 0x80, cell | 0x80];
    let mail: Spell = |row, cell| [b"\x1b$B", &[row, cell][..], b"\x1b(B"].concat();
    let shifted: Spell = |row, cell| {
        let trail = if row % 2 == 0 { cell + 0x7E } else { cell + 0x1F + u8::from(cell >= 0x60) };
        vec![row.div_ceil(2) + 0x70, trail]
    };
    #[rustfmt::skip]
    assert_positions_are_kept("168", &[
        ("shift_jis", shifted), ("shift_jis-2004", shifted), ("euc-jp", euc), ("eucjp-ms", euc),
        ("cp51932", euc), ("euc-jis-2004", euc), ("iso-2022-jp", mail), ("iso-2022-jp-2", mail),
        ("iso-2022-jp-2004", mail), ("cp50221", mail), ("iso-2022-jp-ms", mail),
    ]);
    let hz = |row, cell| [b"~{", &[row, cell][..], b"~}"].concat();
    assert_positions_are_kept("58", &[("euc-cn", euc), ("gbk", euc), ("gb18030", euc), ("hz", hz)]);
    assert_positions_are_kept("ks-x-1001-2002", &[("euc-kr", euc), ("cp949", euc)]);
}

#[test]
fn a_code_with_no_code_extension_passes_every_byte_that_it_reads() {
    let rng = &mut Rng::with_seed(1);
    for name in ["latin1", "iso-8859-5", "iso-ir-111", "koi8-r", "ibm850", "us-ascii"] {
        let mask = if name == "us-ascii" { 0x7F } else { 0xFF };
        let byte = |_| if rng.u8(..4) == 0 { 0x1B } else { rng.u8(..) & mask };
        let bytes: Vec<u8> = (0..20_000).map(byte).collect();
        let encoded = encode(name, &decode(name, &bytes).unwrap().text).unwrap();
        assert!(encoded.bytes == bytes && encoded.faults == 0, "{name}");
    }
    for (name, text) in [("iso-2022-jp", "\x1b$B"), ("iso-2022-kr", "\x0e"), ("euc-jp", "\u{8E}")] {
        assert_eq!(encode(name, text).unwrap().faults, 1, "{name}");
    }
}

#[test]
fn a_likeness_is_what_a_reader_expects_in_any_normal_form() {
    use unicode_normalization::UnicodeNormalization;
    let cases = [
        ("ascii", "£5 1½ ½ 10²³ m² © ≠ «ß»", "GBP5 1 1/2 1/2 10^23 m2 (C) != <<ss>>"),
        ("ascii", "Việt Ångström ẹ\u{301}kọ q\u{303}", "Viet Angstrom eko q"),
        ("ascii", "日", "?"),
        ("iso-8859-15", "é 1¼ ǽ", "é 1 1/4 ae"),
    ];
    for (name, text, wanted) in cases {
        for text in [text.nfc().collect::<String>(), text.nfd().collect()] {
            let encoder = Encoder::new(&label(name)).unwrap().transliterate(true);
            let bytes = whole(encoder, text.as_bytes()).0;
            assert_eq!(decode(name, &bytes).unwrap().text, wanted, "{text}");
        }
    }
}

#[test]
fn a_long_text_is_written_as_it_is_with_no_runs() {
    for_each_label(1, |label, rng| {
        let Ok(encoder) = Encoder::new(label) else { return };
        let input: String = (0..12).map(|_| text(rng, true)).collect();
        let encoder = encoder.transliterate(rng.bool());
        let plain = whole(encoder.clone().kernel(None), input.as_bytes());
        assert_same(&whole(encoder, input.as_bytes()), &plain, label, &[]);
    });
}

#[test]
fn a_name_that_is_known_and_not_supported_says_so() {
    let error = "ebcdic_cp_us".parse::<Label>().unwrap_err();
    assert_eq!(error.kind(), LabelErrorKind::Unsupported);
    assert_eq!(error.to_string(), "IBM037 is an EBCDIC code that is not supported");
    assert!("dicom".parse::<Label>().unwrap_err().to_string().contains("dicom:VALUE"));
}
