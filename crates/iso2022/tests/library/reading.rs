//! The corners of each code: what is read there, and what is at fault.

use iso2022::{Convert, Decoder, Kernel, OnError, Status, Tracer};

use crate::support::label;

/// The text, with each fault in its place as `{rule length}`.
fn transcript(mut decoder: Decoder, input: &[u8], piece: usize) -> String {
    let (mut text, mut buffer) = (Vec::new(), [0; 1024]);
    for (mut piece, last) in input.chunks(piece).map(|it| (it, false)).chain([(&[][..], true)]) {
        loop {
            let progress = decoder.convert(piece, &mut buffer, last);
            text.extend(&buffer[..progress.written]);
            piece = &piece[progress.read..];
            match progress.status {
                Status::InputEmpty => break,
                Status::OutputFull => {}
                Status::Fault(fault) => {
                    text.extend(format!("{{{} {}}}", fault.rule, fault.span.count()).bytes());
                }
            }
        }
    }
    String::from_utf8(text).unwrap()
}

/// The transcript, which must be the same whole and byte by byte, with a kernel and without.
#[track_caller]
pub fn read(decoder: Decoder, input: &[u8]) -> String {
    let decoder = decoder.on_error(OnError::Skip);
    let plain = transcript(decoder.clone().kernel(None), input, usize::MAX);
    for (kernel, piece) in [(None, 1), (Some(Kernel::best()), usize::MAX)] {
        let found = transcript(decoder.clone().kernel(kernel), input, piece);
        assert_eq!(found, plain, "{kernel:?}: {}", input.escape_ascii());
    }
    plain
}

#[track_caller]
fn assert_reads(cases: &[(&str, &[u8], &str)]) {
    for &(name, input, text) in cases {
        assert_eq!(
            read(Decoder::new(&label(name)), input),
            text,
            "{name} {}",
            input.escape_ascii()
        );
    }
}

#[test]
#[rustfmt::skip]
fn designations_and_shifts() {
    assert_reads(&[
        // ECMA-35 §14.3.3: the column of the final byte gives the width, even of an unknown set.
        ("iso-2022", b"\x1b$(`abc", "{unknown-set 4}{unknown-set 3}"),
        ("iso-2022", b"\x1b$(pabcd", "{unknown-set 4}{unknown-set 4}"),
        // With no announcer, a designation invokes nothing.
        ("iso-2022", b"\x1b.L\x1b}\x1b-B\xd6", "ж"),
        // The C0 set of T.61 has SS2 at 01/09 and SS3 at 01/13.
        ("iso-2022", b"\x1b!E\x1b.A\x1b/L\x19i\x1dV", "éж"),
        ("us-ascii", b"\xa1", "{eighth-bit 1}"),
        ("iso-2022-7", b"\x85", "{eighth-bit 1}"),
        ("iso-2022-7", b"\x1b.A\x1bN\xe9", "{truncated-character 2}{eighth-bit 1}"),
        ("iso-2022-kr", b"\x0e0! 0!", "가 가"),
        ("euc-jp", b"\x1bN1\x1b(0q\x1b\n", "\x1bN1\x1b(0q\x1b\n"),
        // These labels mean the very edition that was registered.
        ("iso-ir-100 G1=126", b"\xa4", "{unused-position 1}"),
        ("iso646-de", b"\x1b$Bt%", "{unused-position 2}"),
    ]);
}

#[test]
fn control_strings_hold_text_of_single_byte_sets() {
    assert_reads(&[
        ("iso-2022", b"\x1b(K\x1b]0;{\x07", "\x1b]0;ä\x07"),
        ("iso-2022", b"\x1b-A\x1b$B\x1b]0;\x0ei\x0fab\x07", "\x1b]0;éab\x07"),
    ]);
}

#[test]
fn other_coding_systems() {
    assert_reads(&[
        ("iso-2022", b"\x1b%@a", "a"),
        ("iso-2022", b"\x1b%9a\x1b%@b", "{unknown-set 3}{unknown-set 1}b"),
        // §15.4.2: the return finds the shift as it was.
        ("iso-2022-kr", b"\x0e\x1b%G\n\x1b%@0!", "\n가"),
        ("utf-16be", b"\0a\0", "a{malformed-character 1}"),
    ]);
}

#[test]
fn utf8_is_read_as_the_standard_library_reads_it() {
    let seconds = [0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0];
    let starts = (0x80..=0xFF).flat_map(|first| seconds.map(|second| [first, second]));
    let input: Vec<u8> = starts.flat_map(|[first, second]| [first, second, 0x80, 0x80]).collect();
    let (text, _) = crate::support::whole(Decoder::new(&label("utf-8")).kernel(None), &input);
    assert_eq!(str::from_utf8(&text).unwrap(), String::from_utf8_lossy(&input));
}

#[test]
#[rustfmt::skip]
fn a_prefix_needs_its_base_within_64_bytes_and_before_any_control_or_fault() {
    let apart = |count| [&b"\xe2"[..], &b"\x1b(B".repeat(count), b"e"].concat();
    assert_reads(&[
        ("t.61", b"\xc2\ne", "{truncated-character 1}\ne"),
        ("t.61", b"\xc2\xa9e", "{truncated-character 1}{unused-position 1}e"),
        ("t.61", b"\xc2\xc3", "{truncated-character 1}{truncated-character 1}"),
        ("marc-8", &apart(21), "é"),
        ("marc-8", &apart(22), "{truncated-character 1}e"),
    ]);
}

#[test]
#[rustfmt::skip]
fn vendors_rows_are_read_only_where_their_set_is() {
    assert_reads(&[
        ("iso-2022-jp", b"\xb1\x93!", "ｱ{eighth-bit 1}!"),
        ("iso-2022", b"\x1b$B\x930!", "\u{93}亜"),
        ("cp50221", b"\x1b$B\x93!\x80!\x1b$(?!!", "ⅰ\u{E05E}\u{E000}"),
        ("dicom:\\ISO 2022 IR 87", b"\x1b$B-!\x1b(B", "①"),
    ]);
}

#[test]
#[rustfmt::skip]
fn the_whatwg_decoder() {
    assert_reads(&[
        ("whatwg-iso-2022-jp", b"\x0e\x0f\x1ba", "{shift-not-in-profile 1}{shift-not-in-profile 1}{malformed-sequence 1}a"),
        ("whatwg-iso-2022-jp", b" \x1b(J \x1b$B \n", "  {unreset-at-delimiter 1}{unreset-at-delimiter 1}"),
        ("whatwg-iso-2022-jp", b"\x1b$B0\n0\x1b(Ba", "{truncated-character 2}{truncated-character 1}a"),
        ("whatwg-iso-2022-jp", b"\x1b$B\x1b(Ba\x1b(Bb", "{empty-segment 3}ab"),
    ]);
}

#[test]
fn dicom_and_marc8() {
    assert_reads(&[
        ("dicom:ISO_IR 13", b"a\\~", "a\\‾"),
        ("dicom:ISO 2022 IR 100\\ISO 2022 IR 144", b"\x1b-La\xd6\\\xd6", "aж\\Ö"),
        // A delimiter is a byte of GL, whatever else maps to the same character.
        ("dicom:ISO_IR 100 G2=6", b"\x1b-L\x1bN\\\xd6\x1b}\xdc\x1b~\xd6", "\\ж\\ж"),
        ("dicom:ISO_IR 100", b"\x1b$(N!8!8\x1b(Bx", "\\\\x"),
        ("marc-8", b"! =\x1b$1! =", "! =…"),
        // The second spelling of a designation to G0, which ISO 2022 would take for a 96-set.
        ("marc-8", b"\x1b,NA", "а"),
    ]);
}

#[test]
#[rustfmt::skip]
fn compound_text() {
    let long = [&b"\x1b%/1\x81\x87koi8-r\x02"[..], &[0xC1; 129]].concat();
    assert_reads(&[
        ("compound-text", &long, &("а".repeat(128) + "Á")),
        ("compound-text", b"\x1b%/2\x80\x88BIG5-0\x02\xa4@", "{malformed-character 1}@"),
        ("compound-text", b"\x1b%/1\x80\x89koi8-r\x02\xc1", "а{malformed-sequence 0}"),
        ("compound-text", b"\x9b1]\x9b]\x1b-L\xd6\x9b]", "\u{202A}\u{202C}ж{direction 2}"),
        ("compound-text", &b"\x9b1]".repeat(126), &("\u{202A}".repeat(125) + "{direction 3}")),
    ]);
}

#[test]
#[rustfmt::skip]
fn emacs_has_private_sets_and_composes_16_glyphs_at_most() {
    assert_reads(&[
        ("iso-2022-7bit", b"\x1b(1!", "ກ"),
        ("iso-2022-7bit", &[&b"\x1b4"[..], &b"X5".repeat(15), b"X\x1b0a\x1b1"].concat(), "a"),
        ("iso-2022-7bit", &[&b"\x1b3"[..], &[b'X'; 17], b"a"].concat(), "{malformed-sequence 1}a"),
        ("iso-2022-7bit", b"\x1b3XY", "{malformed-sequence 0}"),
    ]);
}

#[test]
#[rustfmt::skip]
fn arib_controls_take_their_parameters_and_no_more() {
    let endless = [&b"\x95"[..], &[0xA2; 300]].concat();
    assert_reads(&[
        // SZX; TIME with a delay and with a time of day; the end of a macro, and a whole one.
        ("arib-b24", b"\x8b\x60\xa2", "あ"),
        ("arib-b24", b"\x9d\x20\x50\xa2", "あ"),
        ("arib-b24", b"\x9d\x291;2;3\x40\xa2", "あ"),
        ("arib-b24", b"\x95\x4f\xa2", "あ"),
        ("arib-b24", b"\x95\x40\x21\x0e\x95\x4f\xa2", "あ"),
        ("arib-b24", b"\x1c\xa2", "{malformed-sequence 1}あ"),
        ("arib-b24", b"\x95\xa2", "{malformed-sequence 1}あ"),
        ("arib-b24", &endless, &format!("{{malformed-sequence 1}}{}", "あ".repeat(300))),
        // 06/00 is a macro only in the set of macros.
        ("arib-b24", b"\x1d\x60", "ム"),
    ]);
}

#[test]
fn a_control_is_named_in_any_code_that_has_it_as_one_byte() {
    for name in ["utf-8", "shift_jis", "whatwg-iso-2022-jp"] {
        let mut rows = Vec::new();
        Tracer::new(&label(name)).trace(b"ab\t", true, |row| rows.push((row.acronym, row.text)));
        assert_eq!((&*rows[0].1, &*rows[1].0), ("ab", "HT"), "{name}");
    }
}

#[test]
#[cfg(feature = "define")]
fn users_sets_answer_to_their_own_final_bytes_and_are_saved_by_name() {
    let sets = [('5', 'Ä'), ('6', 'Ö')].map(|(byte, c)| {
        let toml =
            format!("name='n{byte}'\nbase='iso646-irv'\nfinal='{byte}'\npositions.'5/11'='{c}'");
        iso2022::define(toml.as_bytes()).unwrap()
    });
    let label = iso2022::Label::with_definitions("iso-2022", &sets).unwrap();
    let mut decoder = Decoder::new(&label);
    decoder.append(b"\x1b(6", false, &mut Vec::new(), &mut drop);
    let decoder = Decoder::restore(&label, &decoder.save()).unwrap();
    assert_eq!(read(decoder, b"[\x1b(5[\x1b(B["), "ÖÄ[");
}
