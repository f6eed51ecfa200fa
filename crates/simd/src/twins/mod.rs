//! Each vector kernel gives what its scalar twin gives.

mod comparison;
mod model;

use proptest::prelude::*;

use crate::*;
use comparison::compare;

const PLAIN: AsciiSet = AsciiSet::ALL.without(b"\x1b\x0e\x0f\r");

/// Cells of every length, with one position in `holes` unallocated.
fn table<const N: usize>(holes: usize, long: usize) -> Box<[Cell; N]> {
    Box::new(std::array::from_fn(|index| {
        let first = [0x40, 0x400, 0x3000, 0x2_0000]
            [if index % long == 1 { 2 + index % 3 / 2 } else { index % 2 }];
        let mut cell = [0xFF; 4];
        char::from_u32(first + index as u32 % 60).unwrap().encode_utf8(&mut cell);
        if index % holes == 7 { [0xFE, 0, 0, 0] } else { cell }
    }))
}

/// Well-formed text from `pieces`, with a few bytes overwritten.
fn text(piece: impl Strategy<Value = Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let noise = prop_oneof![any::<u8>(), prop::sample::select(b"\x1b\x0e\x0f\r\n ".to_vec())];
    let faults = prop::collection::vec((any::<prop::sample::Index>(), noise), 0..3);
    (prop::collection::vec(piece, 1..120), faults).prop_map(|(pieces, faults)| {
        let mut text = [b"a".to_vec(), pieces.concat()].concat();
        for (place, byte) in faults {
            *place.get_mut(&mut text) = byte;
        }
        text
    })
}

fn ascii() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![9 => "[ -~\n]{1,9}", 1 => "[ -~]{0,150}"].prop_map(String::into_bytes)
}

fn segment(enter: &'static [u8], high: u8, leave: &'static [u8]) -> impl Strategy<Value = Vec<u8>> {
    let characters =
        prop::collection::vec([0x21 + high..0x7F + high, 0x21 + high..0x7F + high], 1..20);
    (characters, ascii())
        .prop_map(move |(characters, ascii)| [enter, &characters.concat(), leave, &ascii].concat())
}

fn assert_pairs(name: &str, scheme: Scheme, piece: impl Strategy<Value = Vec<u8>>) {
    // As in real sets, nearly all cells of the second table have three bytes.
    let (mut mixed, mut usual) = (table(900, 200), table(900, 2));
    for (index, cell) in usual.iter_mut().enumerate().filter(|(index, _)| index % 101 != 7) {
        *cell = [0xFF; 4];
        char::from_u32(0x3000 + index as u32).unwrap().encode_utf8(cell);
    }
    for index in (0..96 * 96).filter(|index| index / 96 % 95 == 0 || index % 96 % 95 == 0) {
        (mixed[index], usual[index]) = ([SPECIAL; 4], [SPECIAL; 4]);
    }
    compare(name, (text(piece), any::<bool>()), |comparison, (input, is_mixed)| {
        let pairs = Pairs { plain: PLAIN, cells: if is_mixed { &mixed } else { &usual }, scheme };
        comparison.check(&input, PairState::default(), |turn, state| turn.run((&pairs, state)));
    });
}

fn designations(enter: &[u8], leave: &[u8]) -> Scheme {
    let [enter, leave] = [enter, leave].map(|tail| Switch::escape(tail).unwrap());
    Scheme::Designations { enter, leave }
}

fn shifts(per_line: bool) -> Scheme {
    Scheme::Shifts { designator: Switch::escape(b"$)A"), per_line }
}

#[test]
fn decoding_euc() {
    assert_pairs("decoding EUC", Scheme::HighBit, segment(b"", 0x80, b""));
}

#[test]
fn decoding_designations() {
    let (short, long) = (segment(b"\x1b$B", 0, b"\x1b(B"), segment(b"\x1b$(D", 0, b"\x1b(J"));
    assert_pairs("decoding short designations", designations(b"$B", b"(B"), short);
    assert_pairs("decoding long designations", designations(b"$(D", b"(J"), long);
}

#[test]
fn decoding_shifts() {
    for (name, per_line) in [("decoding shifts", false), ("decoding shifts by line", true)] {
        let piece = prop_oneof![1 => segment(b"\x0e", 0, b"\x0f"), 3 => segment(b"\x1b$)A\x0e", 0, b"\x0f")];
        assert_pairs(name, shifts(per_line), piece);
    }
}

#[test]
fn decoding_single_bytes() {
    let input = text(prop_oneof![
        4 => ascii(),
        4 => prop::collection::vec(0xA8..=0xFF_u8, 1..12),
        1 => (0x8E..=0x8F_u8, 0x20..0x80_u8).prop_map(|(shift, byte)| vec![shift, byte]),
        1 => "\x1b[|}~]|\r\n".prop_map(String::into_bytes),
    ]);
    let tables = [table(200, 200), table(300, 90), table(90, 300)];
    compare(
        "decoding single bytes",
        (input, any::<[bool; 5]>()),
        |comparison, (input, choices)| {
            let [national, shifts, single_shifts, crlf, all_sets] = choices;
            let singles = Singles {
                plain: if national { PLAIN.and(AsciiSet::NON_GRAPHIC) } else { PLAIN },
                left: national.then_some(&tables[0]),
                right: [Some(&tables[0]), all_sets.then_some(&tables[1]), Some(&tables[2])],
                shifts,
                single_shifts,
                crlf,
            };
            comparison.check(&input, 0, |turn, invoked| turn.run((&singles, invoked)));
        },
    );
}

fn assert_encoding(name: &str, width: Width) {
    let words = "[a-z \n]{0,9}([a-z]{70}|||)[а-яぁ-んก]{1,9}|[ぁ-ん]{0,40}|([a\n][яあ]){1,30}";
    // Overlong forms, a surrogate, four bytes and a character that is cut short.
    let odd: [&[u8]; 5] =
        [b"\xC1\xA1", b"\xE0\x90\xB0", b"\xED\xA0\x80", "😀".as_bytes(), b"\xE3\x81"];
    let input = text(prop_oneof![
        60 => words.prop_map(String::into_bytes),
        1 => prop::sample::select(odd.to_vec()).prop_map(<[u8]>::to_vec),
    ]);
    let code = |scalar: u16| match scalar % 128 {
        0x48 => [0; 2],
        _ => [0x21 + (scalar % 94) as u8, 0x21 + (scalar % 91) as u8],
    };
    let codes = Codes { plain: PLAIN, codes: &(0..0x3093).map(code).collect::<Vec<_>>(), width };
    compare(name, input, |comparison, input| {
        comparison.check(&input, PairState::default(), |turn, state| turn.run((&codes, state)));
    });
}

#[test]
fn encoding_without_switches() {
    assert_encoding("encoding single bytes", Width::Single(0x80));
    assert_encoding("encoding EUC", Width::Double(Scheme::HighBit));
    assert_encoding("encoding codes verbatim", Width::Verbatim);
}

#[test]
fn encoding_sparse_single_bytes() {
    let words = prop_oneof![40 => "[a-z \n]{20,130}[а-я]", 1 => "[а-я]{40}|ก"];
    let codes: Vec<_> = (0..0x44F).map(|scalar| [0x21 + (scalar % 94) as u8, 0]).collect();
    let codes = Codes { plain: PLAIN, codes: &codes, width: Width::Single(0x80) };
    compare(
        "encoding sparse single bytes",
        text(words.prop_map(String::into_bytes)),
        |it, input| {
            it.check(&input, PairState::default(), |turn, state| turn.run((&codes, state)));
        },
    );
}

#[test]
fn encoding_designations() {
    assert_encoding("encoding short designations", Width::Double(designations(b"$B", b"(B")));
    assert_encoding("encoding long designations", Width::Double(designations(b"$(D", b"(J")));
}

#[test]
fn encoding_shifts() {
    assert_encoding("encoding shifts", Width::Double(shifts(false)));
    assert_encoding("encoding shifts by line", Width::Double(shifts(true)));
}

#[test]
fn encoding_three_sets() {
    let words =
        "[a-z \n]{0,9}([a-z]{70}|||||)([а-я ]{1,30}|[α-ω]{1,6}|[à-ÿ]{1,3}|[ก-ฮ]{1,9})|[яé]a";
    let code = |scalar: u16| match (scalar >> 8, 0x20 + scalar as u8 % 96) {
        _ if scalar == 0x431 => [0; 2],
        (0, code) => [0x80 | code, 0],
        (4, code) => [0x8E, code],
        (_, code) => [0x8F, code],
    };
    let codes: Vec<_> = (0..0xE2E).map(code).collect();
    let input = text(words.prop_map(String::into_bytes));
    compare("encoding three sets", (input, any::<bool>()), |comparison, (input, locking)| {
        let codes = ShiftedCodes { plain: PLAIN, codes: &codes, locking };
        comparison.check(&input, 0, |turn, invoked| turn.run((&codes, invoked)));
    });
}

#[test]
fn copying_utf8() {
    let input = text("[a-z\né亜😀]{0,20}".prop_map(String::into_bytes));
    compare("copying UTF-8", input, |comparison, input| {
        comparison.check(&input, (), |turn, ()| turn.run(utf8::Copy(PLAIN)));
    });
}

fn unicode_forms() -> impl Strategy<Value = UnicodeForm> {
    any::<[bool; 3]>().prop_map(|[is_wide, is_little, is_utf16]| UnicodeForm {
        is_wide,
        is_little,
        has_surrogates: is_utf16 && !is_wide,
    })
}

/// Text with the characters at which UTF-8 changes its length, and at the edges of the surrogates.
fn unicode_text() -> impl Strategy<Value = String> {
    prop_oneof![
        40 => "[a-z \n]{0,9}([a-z]{70}|||)[\0\x7f\u{80}ÿяĊ\u{7ff}\u{800}亜\u{d7ff}\u{e000}\u{ffff}]{1,20}",
        1 => "[\u{10000}😀\u{10ffff}]",
    ]
}

#[test]
fn decoding_forms_of_unicode() {
    let input = unicode_forms().prop_flat_map(|form| {
        let coded = unicode_text().prop_map(move |text| {
            let mut bytes = vec![0; 4 * text.len()];
            let form = UnicodeForm { has_surrogates: true, ..form };
            let run = Kernel::PORTABLE.encode_unicode(form, text.as_bytes(), &mut bytes);
            bytes[..run.written].to_vec()
        });
        // `text` starts with one byte, which would put the code units out of step.
        (Just(form), text(coded).prop_map(|text| text[1..].to_vec()))
    });
    compare("decoding forms of Unicode", input, |comparison, (form, input)| {
        comparison.check(&input, (), |turn, ()| turn.run(unicode::Decode(form)));
    });
}

#[test]
fn encoding_forms_of_unicode() {
    let odd: [&[u8]; 4] = [b"\xC1\xA1", b"\xE0\x9F\xBF", b"\xED\xA0\x80", b"\xE3\x81"];
    let input = text(prop_oneof![
        40 => unicode_text().prop_map(String::into_bytes),
        1 => prop::sample::select(odd.to_vec()).prop_map(<[u8]>::to_vec),
    ]);
    compare("encoding forms of Unicode", (unicode_forms(), input), |comparison, (form, input)| {
        comparison.check(&input, (), |turn, ()| turn.run(unicode::Encode(form)));
    });
}
