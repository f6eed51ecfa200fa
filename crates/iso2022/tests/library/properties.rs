//! What holds for every label and every input.

use fastrand::Rng;
use iso2022::registry::Glyph;
use iso2022::{
    Convert, Decoder, Encoder, Form, Kernel, Label, OnError, Set, Severity, Status, Tracer,
    Transcoder, Transformer,
};
use unicode_normalization::UnicodeNormalization;

use crate::support::*;

#[test]
fn decoding_is_the_same_for_any_kernel_and_any_cut() {
    for_each_label(40, |label, rng| {
        let input = stream(rng, label);
        let on_error = rng.choice([OnError::Replace, OnError::Skip, OnError::Escape]).unwrap();
        let decoder = Decoder::new(label).on_error(on_error).strict(rng.u8(..3) == 0);
        let decoder = decoder.compose(rng.u8(..9) == 0).repair(rng.u8(..5) == 0);
        let plain = whole(decoder.clone().kernel(None), &input);
        assert!(str::from_utf8(&plain.0).is_ok());
        for kernel in Kernel::available() {
            assert_same(&whole(decoder.clone().kernel(kernel), &input), &plain, label, &input);
        }
        assert_same(&in_pieces(decoder, &input, rng), &plain, label, &input);
    });
}

/// The decoder learns its tables only after some dozens of steps, and then must meet them again.
#[test]
fn decoding_a_long_stream_is_the_same_as_by_the_plain_interpreter() {
    for_each_label(2, |label, rng| {
        let input = long_stream(rng, label);
        let decoder = Decoder::new(label).repair(rng.u8(..5) == 0).pass_controls(rng.u8(..5) == 0);
        let plain = whole(decoder.clone().kernel(None), &input);
        assert_same(&whole(decoder.clone(), &input), &plain, label, &input);
        assert_same(&in_pieces(decoder, &input, rng), &plain, label, &input);
    });
}

#[test]
fn transforming_a_long_stream_is_the_same_as_a_step_at_a_time() {
    for_each_label(2, |label, rng| {
        let form = rng.choice([Form::SevenBit, Form::EightBit]).unwrap();
        let Ok(transformer) = Transformer::new(label, form) else { return };
        let input = long_stream(rng, label);
        // No run can write to a buffer this small.
        let (mut slow, mut rest, mut plain) = (transformer.clone(), &input[..], Outcome::default());
        loop {
            let mut buffer = [0; 3];
            let progress = slow.convert(rest, &mut buffer, true);
            plain.0.extend(&buffer[..progress.written]);
            rest = &rest[progress.read..];
            match progress.status {
                Status::InputEmpty => break,
                Status::OutputFull => {}
                Status::Fault(fault) => plain.1.push(fault),
            }
        }
        assert_same(&whole(transformer.clone(), &input), &plain, label, &input);
        assert_same(&in_pieces(transformer, &input, rng), &plain, label, &input);
    });
}

/// A few streams, over and over.
fn long_stream(rng: &mut Rng, label: &Label) -> Vec<u8> {
    let pieces: Vec<Vec<u8>> = (0..6).map(|_| stream(rng, label)).collect();
    (0..30).flat_map(|_| rng.choice(&pieces).unwrap()).copied().collect()
}

#[test]
fn findings_are_the_same_for_any_kernel_and_any_cut() {
    for_each_label(40, |label, rng| {
        let input = stream(rng, label);
        let faults = |kernel, piece| {
            (vec![], findings(label, &input, kernel, piece).into_iter().map(|f| f.fault).collect())
        };
        let plain = faults(None, usize::MAX);
        for kernel in Kernel::available() {
            assert_same(&faults(Some(kernel), usize::MAX), &plain, label, &input);
        }
        assert_same(&faults(Some(Kernel::best()), rng.usize(1..40)), &plain, label, &input);
    });
}

#[test]
fn strict_decoding_refuses_what_the_checker_calls_an_error() {
    for_each_label(20, |label, rng| {
        let input = stream(rng, label);
        if label.is_auto() {
            return;
        }
        let (_, faults) = whole(Decoder::new(label).strict(true), &input);
        let findings = findings(label, &input, Some(Kernel::best()), usize::MAX);
        for error in findings.iter().filter(|finding| finding.severity == Severity::Error) {
            assert!(
                faults.contains(&error.fault),
                "{label:?} {error:?} on {}",
                input.escape_ascii()
            );
        }
        assert!(
            faults.is_empty() || !findings.is_empty(),
            "{label:?} {faults:?} on {}",
            input.escape_ascii()
        );
    });
}

#[test]
fn a_trace_covers_its_input() {
    for_each_label(4, |label, rng| {
        let (input, mut covered) = (stream(rng, label), Vec::new());
        Tracer::new(label).trace(&input, true, |row| {
            assert_eq!(row.offset, covered.len() as u64);
            assert!(!row.meaning.chars().any(char::is_control));
            covered.extend(row.bytes);
        });
        assert_eq!(covered, input);
    });
}

#[test]
fn encoding_conforms_and_is_the_same_for_any_kernel_and_any_cut() {
    for_each_label(40, |label, rng| {
        let Ok(encoder) = Encoder::new(label) else { return };
        let mut input = text(rng, true).into_bytes();
        input.extend(rng.choice([&b""[..], b"", b"\xe3\x81", b"\xffa"]).unwrap());
        let on_error = rng.choice([OnError::Replace, OnError::Skip, OnError::Escape]).unwrap();
        let encoder = encoder.on_error(on_error).transliterate(rng.u8(..9) == 0);
        let plain = whole(encoder.clone().kernel(None), &input);
        for kernel in Kernel::available() {
            assert_same(&whole(encoder.clone().kernel(kernel), &input), &plain, label, &input);
        }
        assert_same(&in_pieces(encoder, &input, rng), &plain, label, &input);
        let findings = findings(label, &plain.0, None, usize::MAX);
        // The checker reports code extension even in a code that passes it as text.
        let passes_controls = iso2022::encode(&label.to_string(), "\x1b$B").unwrap().faults == 0;
        let is_passed = |at: u64| passes_controls && plain.0[at as usize] & 0x7F < 0x20;
        let mut errors = findings.iter().filter(|finding| finding.severity == Severity::Error);
        let error = errors.find(|finding| !is_passed(finding.fault.span.start));
        assert!(error.is_none(), "{label:?} {error:?} in {}", plain.0.escape_ascii());
    });
}

#[test]
fn what_is_encoded_decodes_to_the_text() {
    // Apart from normalization, width, and the characters that have two spellings.
    let folded = |text: &str| {
        text.replace(['〜', '～'], "~")
            .replace(['−', '－'], "-")
            .replace('―', "—")
            .nfkc()
            .collect::<String>()
    };
    for_each_label(30, |label, rng| {
        let Ok(encoder) = Encoder::new(label) else { return };
        let text = text(rng, false).replace(['¥', '‾'], "");
        let (bytes, faults) = whole(encoder.on_error(OnError::Skip), text.as_bytes());
        let is_kept = |at: usize| !faults.iter().any(|fault| fault.span.contains(&(at as u64)));
        let kept: String =
            text.char_indices().filter(|&(at, _)| is_kept(at)).map(|(_, c)| c).collect();
        let (decoded, faults) = whole(Decoder::new(label).strict(true), &bytes);
        let decoded = folded(str::from_utf8(&decoded).unwrap()).replace(" \u{3099}", "\u{3099}");
        assert_same(
            &(folded(&decoded).into(), faults),
            &(folded(&kept).into(), vec![]),
            label,
            &bytes,
        );
    });
}

#[test]
fn transcoding_is_decoding_and_encoding_with_places_in_the_input() {
    for_each_label(12, |from, rng| {
        let input = stream(rng, from);
        let to =
            label(rng.choice(["iso-2022-jp", "euc-kr", "iso-4873", "utf-8", "shift_jis"]).unwrap());
        let transcoder = Transcoder::new(Decoder::new(from), Encoder::new(&to).unwrap());
        let outcome = whole(transcoder.clone(), &input);
        assert_same(&in_pieces(transcoder, &input, rng), &outcome, from, &input);
        let (text, faults) = whole(Decoder::new(from), &input);
        if faults.is_empty() {
            let (bytes, faults) = whole(Encoder::new(&to).unwrap(), &text);
            assert_eq!((&bytes, faults.len()), (&outcome.0, outcome.1.len()), "{from:?}");
        }
        assert!(outcome.1.iter().all(|fault| fault.span.end <= input.len() as u64));
    });
}

/// A version of ISO 4873 made of any registered sets, and a text that it holds.
fn version_and_text(rng: &mut Rng) -> (String, String) {
    let is_fit =
        |set: &&Set| set.number().is_some() && set.shape().width == 1 && set.table().is_some();
    let sets: Vec<&Set> = Set::all().filter(is_fit).collect();
    let level = rng.usize(1..=3);
    let (mut spec, mut alphabets) =
        (format!("iso-4873-{level}"), vec![vec!['a', 'Z', ' ', '\n', '~']]);
    for element in 1..=if level == 1 { 1 } else { rng.usize(2..=3) } {
        let set = rng.choice(&sets).unwrap();
        spec += &format!(" G{element}={}", set.number().unwrap());
        let is_spacing = |c: &char| unicode_normalization::char::canonical_combining_class(*c) == 0;
        let chars = set
            .characters()
            .filter_map(|(_, glyph)| if let Glyph::Char(c) = glyph { Some(c) } else { None });
        alphabets.push(chars.filter(is_spacing).collect());
    }
    let words = (0..rng.usize(1..40)).map(|_| {
        let alphabet = rng.choice(&alphabets).unwrap();
        (0..rng.usize(1..8)).map(|_| *rng.choice(alphabet).unwrap()).collect::<String>()
    });
    (spec, words.collect())
}

#[test]
fn any_version_of_iso_4873_keeps_any_text_that_it_holds_in_both_forms() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let (spec, text) = version_and_text(rng);
        let wanted = (text.clone().into_bytes(), vec![]);
        for target in [label(&spec), label("iso-4873")] {
            let (eight, faults) = whole(Encoder::new(&target).unwrap(), text.as_bytes());
            assert_eq!(faults, [], "{spec}");
            let transform = |from, form, bytes: &[u8], rng: &mut Rng| {
                in_pieces(Transformer::new(&label(from), form).unwrap(), bytes, rng).0
            };
            let seven = transform("iso-4873", Form::SevenBit, &eight, rng);
            let back = transform("iso-2022-7", Form::EightBit, &seven, rng);
            for (name, bytes) in [("iso-4873", &eight), ("iso-2022-7", &seven), ("iso-4873", &back)]
            {
                assert_same(
                    &whole(Decoder::new(&label(name)).strict(true), bytes),
                    &wanted,
                    &target,
                    bytes,
                );
            }
        }
    }
}

#[test]
fn every_mapped_set_survives_encoding_and_decoding() {
    for set in Set::all().filter(|set| set.number().is_some() && set.table().is_some()) {
        let label = label(&format!("iso-ir-{}", set.number().unwrap()));
        let line = |(_, glyph): (u32, Glyph)| match glyph {
            Glyph::Prefix(_) => String::new(),
            _ => glyph.chars().chain(['\n']).collect(),
        };
        let text: String = set.characters().map(line).collect();
        let (bytes, faults) = whole(Encoder::new(&label).unwrap(), text.as_bytes());
        assert_eq!(faults.first(), None, "{set}");
        assert_same(
            &whole(Decoder::new(&label).strict(true), &bytes),
            &(text.into(), vec![]),
            &label,
            &[],
        );
    }
}

#[test]
fn whatwg_iso_2022_jp_equals_encoding_rs() {
    let label = label("whatwg-iso-2022-jp");
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let input = stream(rng, &label);
        let input = &input[..rng.usize(..=input.len())];
        let (wanted, _) = encoding_rs::ISO_2022_JP.decode_without_bom_handling(input);
        let found = in_pieces(Decoder::new(&label), input, rng).0;
        assert_same(&(found, vec![]), &(wanted.as_bytes().into(), vec![]), &label, input);
    }
    let every_character: String = ('\0'..='\u{FFFF}').collect();
    for text in (0..300).map(|seed| text(&mut Rng::with_seed(seed), true)).chain([every_character])
    {
        let (mut encoder, mut wanted, mut rest) =
            (encoding_rs::ISO_2022_JP.new_encoder(), Vec::new(), &text[..]);
        wanted.reserve(8 * text.len() + 16);
        while let (encoding_rs::EncoderResult::Unmappable(_), read) =
            encoder.encode_from_utf8_to_vec_without_replacement(rest, &mut wanted, true)
        {
            wanted.push(b'?');
            rest = &rest[read..];
        }
        let found = whole(Encoder::new(&label).unwrap(), text.as_bytes()).0;
        assert_same(&(found, vec![]), &(wanted, vec![]), &label, &[]);
    }
}
