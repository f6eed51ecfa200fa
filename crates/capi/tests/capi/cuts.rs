//! Neither the size of the buffers nor the label changes what the library would have said.

use iso2022::{Convert, Decoder, Label, OnError};

use crate::support::OURS;

const PIECES: [&[u8]; 20] = [
    b"\x1b",
    b"\x1b$B",
    b"\x1b(B",
    b"\x1b$)C",
    b"\x1b$)A",
    b"\x1b-A",
    b"\x1b.F",
    b"\x1bN",
    b"\x1b(0",
    b"\x1b[1m",
    b"\x1b%G",
    b"\x0e",
    b"\x0f",
    b"\r\n",
    b"0!",
    b"e",
    b"\xb0\xa1",
    b"\xc2",
    b"\x8e",
    b"\x9b",
];

fn labels() -> impl Iterator<Item = iso2022::Description> {
    Label::all().filter(|label| OURS.open(&label.name, "UTF-8").is_ok())
}

#[test]
fn every_label_decodes_noise_as_the_library_does() {
    let mut random = fastrand::Rng::with_seed(2022);
    for label in labels() {
        let mut cd = OURS.open(&label.name, "UTF-8//IGNORE").unwrap();
        let mut strict = OURS.open(&label.name, "UTF-8").unwrap();
        for _ in 0..10 {
            let mut input: Vec<u8> =
                (0..12).flat_map(|_| random.choice(PIECES).unwrap()).copied().collect();
            input.extend(b"mmmm");
            let (mut text, mut first) = (Vec::new(), None);
            let mut decoder = Decoder::new(&label.name.parse().unwrap()).on_error(OnError::Skip);
            decoder.append(&input, false, &mut text, &mut |fault| {
                first.get_or_insert(fault.span.start as usize);
            });
            let cut = (decoder.pending() > 0).then(|| input.len() - decoder.pending());
            for (step, room) in [(1, 64), (64, 1), (3, 5), (64, 256)] {
                let case = format!("{} {step} {room} {}", label.name, input.escape_ascii());
                assert_eq!(cd.stream(&input, step, room).0, text, "{case}");
                let faults = strict.stream(&input, step, room).1;
                assert_eq!(faults.first().copied(), first.or(cut), "{case}");
            }
        }
    }
}

#[test]
fn every_label_encodes_the_same_into_any_room() {
    let text = "A é e\u{301} ｶﾞ日本語か\u{309A}か\n한글 \u{1112}\u{1161} Жα中文\n".as_bytes();
    // These choose their sets by as much text as they are given at once.
    for label in labels().filter(|label| label.encodes && !label.name.starts_with("iso-4873")) {
        let mut cd = OURS.open("UTF-8", &format!("{}//IGNORE", label.name)).unwrap();
        let whole = cd.stream(text, text.len(), 1024);
        for room in [1, 2, 3, 7] {
            assert_eq!(cd.stream(text, text.len(), room), whole, "{} {room}", label.name);
        }
    }
}

#[test]
fn a_fault_is_found_deep_in_a_long_input() {
    let good = "日本語 text\n".repeat(5000);
    let expected = iso2022::encode("ISO-2022-JP", &good).unwrap().bytes;
    let outcome = OURS.open("UTF-8", "ISO-2022-JP").unwrap().convert(format!("{good}☃!"), 1 << 20);
    assert_eq!(outcome, (Err(libc::EILSEQ), good.len(), expected));
}
