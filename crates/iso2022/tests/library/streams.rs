//! Flushing, the `io` adapters, transcoding and transforming.

use std::io::{ErrorKind, Read, Write};

use iso2022::io::{Reader, Writer};
use iso2022::{Convert, Decoder, Encoder, Form, Kernel, OnError, Status, Transcoder, Transformer};

use crate::support::{label, whole};

/// What each of `pieces` has released once the input goes idle after it.
fn released(mut converter: impl Convert, pieces: &[&[u8]]) -> Vec<Vec<u8>> {
    let release = |piece: &&[u8]| {
        let (mut bytes, mut buffer) = (Vec::new(), [0; 64]);
        converter.append(piece, false, &mut bytes, &mut |fault| panic!("{fault}"));
        let progress = converter.flush(&mut buffer);
        assert_eq!(progress.status, Status::InputEmpty);
        [&bytes, &buffer[..progress.written]].concat()
    };
    pieces.iter().map(release).collect()
}

#[test]
fn a_flush_releases_all_but_an_incomplete_character_and_keeps_the_shift_state() {
    let encoder = || Encoder::new(&label("iso-2022-jp")).unwrap();
    assert_eq!(released(encoder(), &[b"\xe3\x81\x8b\xe3", b"\x81\x8b"]), [&b"\x1b$B$+"[..], b"$+"]);
    let composing = Decoder::new(&label("iso646-irv")).compose(true);
    assert_eq!(released(composing, &[b"e\x08'"]), ["é".as_bytes()]);
    let auto = || Decoder::new(&label("auto"));
    assert_eq!(
        released(auto(), &[b"a\x1b(B", b"\x1b$", b"B0!0", b"!"]),
        [&b"a\x1b(B"[..], b"", "亜".as_bytes(), "亜".as_bytes()]
    );
    let transcoder = Transcoder::new(Decoder::new(&label("euc-jp")), encoder());
    assert_eq!(released(transcoder, &[b"\xa4\xab\xa4", b"\xab"]), [&b"\x1b$B$+"[..], b"$+"]);
}

#[test]
fn a_character_is_not_cut_between_outputs_that_could_hold_it() {
    let progress = Decoder::new(&label("euc-jp")).decode(b"\xb0\xa1\xb0\xa1", &mut [0; 5], true);
    assert_eq!((progress.written, progress.status), (3, Status::OutputFull));
}

#[test]
fn the_adapters_can_stop_at_a_fault_after_the_text_before_it() {
    let decoder = Decoder::new(&label("euc-jp")).on_error(OnError::Skip);
    let (mut reader, mut text) =
        (Reader::new(&b"ab\xffc"[..], decoder.clone()).stop_at_fault(true), Vec::new());
    assert_eq!(reader.read_to_end(&mut text).unwrap_err().kind(), ErrorKind::InvalidData);
    assert_eq!((&text[..], reader.first_fault().unwrap().span.start), (&b"ab"[..], 2));

    let mut writer = Writer::new(Vec::new(), decoder);
    writer.write_all(b"ab\xffc\xb0").unwrap();
    writer.end().unwrap();
    assert_eq!(writer.faults(), 2);
    assert_eq!(writer.finish().unwrap(), b"abc");
}

#[test]
fn a_transcoder_places_faults_in_the_original_bytes_and_reports_each_once() {
    let input = [&b"\xb0\xa1\n".repeat(20_000)[..], b"\x8f\xb0\xa1a\xff"].concat();
    let encoder = Encoder::new(&label("iso-2022-jp")).unwrap();
    let (_, faults) = whole(Transcoder::new(Decoder::new(&label("euc-jp")), encoder), &input);
    let places: Vec<_> = faults.iter().map(|fault| (fault.line, fault.span.clone())).collect();
    assert_eq!(places, [(20_001, 60_000..60_003), (20_001, 60_004..60_005)]);
}

#[test]
fn a_flood_of_faults_is_transcoded_as_it_is_with_no_fast_path() {
    let floods: [(&str, &[u8]); 6] = [
        ("iso-2022-jp", b"\x1b"),
        ("euc-jp", b"\xff"),
        ("latin1", b"\xe9\xe8 "),
        ("shift_jis", b"\x93\xfa\xb1\xff"),
        ("utf-8", b"\xef\xbf\xbd\xff\xf0\x9f\x98\x80"),
        ("iso-6937", b"\xc2e\xfb"),
    ];
    for (from, unit) in floods {
        let input = [&unit.repeat(300)[..], b"a\n1"].concat().repeat(3);
        for to in ["ascii", "iso-2022-kr", "shift_jis", "utf-16", "utf-7", "iso-4873", "iso646-de"]
        {
            for on_error in [OnError::Replace, OnError::Skip, OnError::Escape] {
                let [fast, plain] = [Some(Kernel::best()), None].map(|kernel| {
                    let decoder = Decoder::new(&label(from)).kernel(kernel).on_error(on_error);
                    let encoder = Encoder::new(&label(to)).unwrap().kernel(kernel);
                    whole(Transcoder::new(decoder, encoder.on_error(on_error)), &input)
                });
                assert!(fast == plain, "{from} to {to}, {on_error:?}");
            }
        }
    }
}

#[test]
fn a_long_text_of_single_bytes_is_transcoded_as_it_is_with_no_fast_path() {
    let mut random = fastrand::Rng::with_seed(2022);
    let mut input = Vec::new();
    for _ in 0..40 {
        // Long stretches for the table, and between them any byte at all.
        let letters = (0..random.usize(..1500)).map(|_| b"ae1 \n\xe0\xe9"[random.usize(..7)]);
        input.extend(letters.collect::<Vec<_>>());
        input.extend(
            [&b".\xbb"[..], b"\xe9\xbb", b"e\xec", b"1\xbd", b"\x1b[1m", b"&#x41;"]
                [random.usize(..6)],
        );
        input.extend((0..random.usize(..4)).map(|_| random.u8(..)));
    }
    let targets = "utf-16 utf-32le utf-7 latin1 ascii windows-1251 iso-6937 marc-8 euc-jp gb18030 \
                   iso-2022-jp-2 iso-2022-kr iso-2022-7 iso-4873-3 iso-ir-202";
    for from in ["latin1", "koi8-r", "windows-1258", "iso-6937", "iso646-de"] {
        for (index, to) in targets.split(' ').enumerate() {
            let transcoder = |kernel| {
                let encoder = Encoder::new(&label(to)).unwrap().transliterate(index % 2 == 0);
                Transcoder::new(Decoder::new(&label(from)).kernel(kernel), encoder.kernel(kernel))
            };
            let plain = whole(transcoder(None), &input);
            assert!(whole(transcoder(Some(Kernel::best())), &input) == plain, "{from} to {to}");

            let (mut reader, mut bytes) =
                (Reader::new(&input[..], transcoder(Some(Kernel::best()))), Vec::new());
            reader.read_to_end(&mut bytes).unwrap();
            assert!(bytes == plain.0, "{from} to {to}, in pieces");
        }
    }
}

#[test]
fn a_fault_inside_a_sequence_has_its_own_place_wherever_the_input_is_cut() {
    // The target has none of these characters, so only the SGR passes.
    let input = b"a\x1b%%G\x1b[1m\x9b%m\xdf";
    let wanted = [0, 1, 2, 3, 4, 9, 10, 11, 12].map(|offset| offset..offset + 1);
    for cut in 0..=input.len() {
        let encoder = Encoder::new(&label("iso-ir-9-2")).unwrap();
        let mut transcoder = Transcoder::new(Decoder::new(&label("iso-ir-101")), encoder);
        let mut spans = Vec::new();
        for (piece, last) in [(&input[..cut], false), (&input[cut..], true)] {
            transcoder.append(piece, last, &mut Vec::new(), &mut |fault| spans.push(fault.span));
        }
        assert_eq!(spans, wanted, "cut at {cut}");
    }
}

#[test]
fn a_transformation_keeps_codes_that_have_no_mapping() {
    #[rustfmt::skip]
    let cases: [(&str, &[u8], &[u8]); 4] = [
        ("iso-2022", b"\x1b)?\x1b.0\xa1 \x1b}\xa0\x8e!\x85", b"\x1b)?\x1b.0\x0e!\x0f \x1bn \x1bN!\x0f\x1bE"),
        ("iso-2022", b"\x1b-A\x9d\xe9\x9c", b"\x1b-A\x1b]\x0ei\x0f\x1b\\"),
        ("euc-kr", b"\xb0\xa1", b"\x1b$)C\x0e0!\x0f"),
        ("euc-tw", b"\x8e\xa2\xa1\xa1", b"\x1b$*H\x1bN!!"),
    ];
    for (name, eight, seven) in cases {
        let transform =
            |name, form, input| whole(Transformer::new(&label(name), form).unwrap(), input);
        assert_eq!(transform(name, Form::SevenBit, eight), (seven.to_vec(), vec![]), "{name}");
        if name == "iso-2022" {
            assert_eq!(transform(name, Form::EightBit, seven), (eight.to_vec(), vec![]));
        }
    }
}

#[test]
fn a_dropped_writer_ends_its_stream() {
    let mut bytes = Vec::new();
    let encoder = iso2022::Encoder::new(&label("iso-2022-jp")).unwrap();
    std::io::Write::write_all(
        &mut iso2022::io::Writer::new(&mut bytes, encoder),
        "完了".as_bytes(),
    )
    .unwrap();
    assert_eq!(bytes, b"\x1b$B40N;\x1b(B");
}

#[test]
fn stopping_at_a_fault_gives_the_text_before_it_and_no_more() {
    use std::io::{ErrorKind, Read, Write};

    let decoder = iso2022::Decoder::new(&label("euc-jp"));
    let (mut reader, mut text) =
        (iso2022::io::Reader::new(&b"ok\xffmore"[..], decoder).stop_at_fault(true), Vec::new());
    assert_eq!(reader.read_to_end(&mut text).unwrap_err().kind(), ErrorKind::InvalidData);
    assert_eq!(text, b"ok");

    let (encoder, mut bytes) = (iso2022::Encoder::new(&label("iso-2022-jp")).unwrap(), Vec::new());
    let mut writer = iso2022::io::Writer::new(&mut bytes, encoder).stop_at_fault(true);
    assert_eq!(writer.write_all("完☃了了".as_bytes()).unwrap_err().kind(), ErrorKind::InvalidData);
    drop(writer);
    assert_eq!(bytes, b"\x1b$B40\x1b(B");
}

#[test]
fn strings_stream_in_both_directions() {
    let text = "日本語 text\n".repeat(2000) + "☃!";
    let (mut encoder, mut bytes) =
        (iso2022::Encoder::new(&label("iso-2022-jp")).unwrap(), Vec::new());
    let progress = encoder.encode_to_vec(&text, &mut bytes, true);
    assert!(matches!(progress.status, iso2022::Status::Fault(_)));
    assert_eq!((&text[progress.read..], progress.written), ("!", bytes.len()));

    let mut decoded = String::from(">");
    let progress =
        iso2022::Decoder::new(&label("iso-2022-jp")).decode_to_string(&bytes, &mut decoded, true);
    assert_eq!((progress.read, progress.written), (bytes.len(), decoded.len() - 1));
    assert_eq!(decoded, format!(">{}", text.replace("☃!", "?")));
}
