//! The events, and their agreement with the decoder and the checker.

use iso2022::events::{Event, StateMachine, Token};
use iso2022::{Decoder, Kernel, Label};

use crate::support::{assert_same, findings, for_each_label, label, stream, whole};

/// Each event with its span and the state after it. Runs that could have been one are joined.
fn transcript(decoder: Decoder, input: &[u8], piece: usize) -> Vec<String> {
    let (mut machine, mut rows) =
        (StateMachine::from(decoder), Vec::<(_, String, String, _)>::new());
    for (piece, last) in input.chunks(piece).map(|piece| (piece, false)).chain([(&[][..], true)]) {
        machine.feed(piece, last, |it| {
            let kind = match it.event {
                Event::Text(run) => {
                    let width = run.width.map_or("-".into(), |width| width.to_string());
                    let set = run
                        .element
                        .zip(run.set)
                        .map(|(element, set)| format!(" {element} {set:?}"));
                    format!("text {width}{}", set.unwrap_or_default())
                }
                Event::StringContents(_) => "text in string".into(),
                Event::Control(control) => {
                    format!("{:?}", control.token).split('(').next().unwrap().into()
                }
                Event::Fault(fault, _) => fault.rule.to_string(),
                other => format!("{other:?}"),
            };
            match rows.last_mut() {
                Some((span, last, text, state)) if *last == kind && kind.starts_with("text") => {
                    let span: &mut std::ops::Range<u64> = span;
                    assert_eq!(span.end, it.span.start);
                    (span.end, *state) = (it.span.end, *it.state);
                    text.push_str(it.event.text());
                }
                _ => rows.push((it.span, kind, it.event.text().into(), *it.state)),
            }
        });
    }
    let row = |(span, kind, text, state)| format!("{span:?} {kind} {text:?} [{state}]");
    rows.into_iter().map(row).collect()
}

#[track_caller]
fn check(label: &Label, input: &[u8], wanted: &[&str]) {
    for piece in [1, usize::MAX] {
        let rows = transcript(Decoder::new(label), input, piece);
        let rows: Vec<_> = rows.iter().map(|row| row.rsplit_once(" [").unwrap().0).collect();
        assert_eq!(rows, wanted, "{}", input.escape_ascii());
    }
}

#[test]
fn runs_have_their_set_element_and_width() {
    check(
        &label("euc-jp"),
        b"a b\xc6\xfc\xcb\xdc\x8e\xb1\xff\n",
        &[
            r#"0..3 text 1 G0 ir-6 "a b""#,
            r#"3..7 text 2 G1 ir-168 "日本""#,
            r#"7..9 text 1 G2 ir-13 "ｱ""#,
            r#"9..10 unused-position "�""#,
            r#"10..11 C0 "\n""#,
        ],
    );
    check(&label("shift_jis"), b"a\xb1\x81\x9b", &[r#"0..2 text 1 "aｱ""#, r#"2..4 text 2 "○""#]);
    check(
        &label("iso-6937"),
        b"\xc2e",
        &[r#"0..1 Prefix('\u{301}') """#, r#"1..2 text 1 G0 ir-6 "é""#],
    );
}

#[test]
fn the_state_is_that_after_each_event() {
    assert_eq!(
        transcript(Decoder::new(&label("iso-2022-7")), b"\x1b-A\x0ei\x0f", 9),
        [
            r#"0..3 Designation(G(G1), ir-100) "" [GL=G0 G0=ir-6 G1=ir-100]"#,
            r#"3..4 Shift(Left(G1)) "" [GL=G1 G0=ir-6 G1=ir-100]"#,
            r#"4..5 text 1 G1 ir-100 "é" [GL=G1 G0=ir-6 G1=ir-100]"#,
            r#"5..6 Shift(Left(G0)) "" [GL=G0 G0=ir-6 G1=ir-100]"#,
        ]
    );
}

#[test]
fn control_functions_are_parsed_in_every_coding() {
    check(
        &label("utf-16be"),
        b"\0\x1b\0[\0m\0a",
        &[r#"0..6 ControlSequence "\u{1b}[m""#, r#"6..8 text - "a""#],
    );
    check(
        &label("utf-8"),
        "\u{9b}1m\x1b]0;é\x07".as_bytes(),
        &[
            r#"0..4 ControlSequence "\u{9b}1m""#,
            r#"4..6 StringStart "\u{1b}]""#,
            r#"6..10 text in string "0;é""#,
            r#"10..11 StringEnd "\u{7}""#,
        ],
    );
}

#[test]
fn a_terminal_goes_on_with_a_sequence_after_a_control() {
    check(
        &label("vt100"),
        b"\x1b(0\x1b[1\r;2m",
        &[
            r#"0..3 Designation(G(G0), dec-special-graphics) """#,
            r#"6..7 C0 "\r""#,
            r#"3..10 ControlSequence "\u{1b}[1;2m""#,
        ],
    );
}

#[test]
fn a_flush_releases_only_what_cannot_designate() {
    for (name, wanted) in [("euc-jp", 1), ("utf-8", 1), ("iso-2022-jp", 0)] {
        let (mut machine, mut released) = (StateMachine::new(&label(name)), 0);
        machine.feed(b"\x1b", false, |it| panic!("{it:?}"));
        machine.flush(|it| {
            assert!(
                matches!(it.event, Event::Control(it) if matches!(it.token, Token::Malformed(_)))
            );
            released += it.event.text().len();
        });
        assert_eq!(released, wanted, "{name}");
    }
}

#[test]
fn neither_cuts_nor_kernels_change_the_events() {
    for_each_label(6, |label, rng| {
        let (input, decoder) = (stream(rng, label), Decoder::new(label));
        let plain = transcript(decoder.clone().kernel(None), &input, usize::MAX);
        for piece in [rng.usize(1..40), usize::MAX] {
            let found = transcript(decoder.clone(), &input, piece);
            let difference = found.iter().zip(&plain).find(|(a, b)| a != b);
            assert!(found == plain, "{label:?}: {difference:?} on {}", input.escape_ascii());
        }
    });
}

#[test]
fn line_drawing_gives_the_same_events_as_by_the_plain_interpreter() {
    #[rustfmt::skip]
    const PIECES: &[&[u8]] = &[
        b"\x0e", b"\x0e", b"\x0f", b"\x0f", b"\x1b(0", b"\x1b(B", b"\x1b)0", b"\x1b)0", b"\x1b)U", b"\x1b(A",
        b"lqqk", b"x_~", b" ", b"\n", b"\x7f", b"\x1b[2H", b"\x1b7", b"\x1b8", b"\x1bn", b"\xc3\xa9",
    ];
    for_each_label(6, |label, rng| {
        let input: Vec<u8> = (0..60).flat_map(|_| *rng.choice(PIECES).unwrap()).copied().collect();
        let decoder = Decoder::new(&label.clone().on_terminal());
        let plain = transcript(decoder.clone().kernel(None), &input, usize::MAX);
        let found = transcript(decoder, &input, usize::MAX);
        let difference = found.iter().zip(&plain).find(|(a, b)| a != b);
        assert!(found == plain, "{label:?}: {difference:?} on {}", input.escape_ascii());
    });
}

#[test]
fn events_agree_with_the_decoder_and_the_checker() {
    for_each_label(6, |label, rng| {
        if label.is_auto() {
            return;
        }
        let (input, decoder) = (stream(rng, label), Decoder::new(label).strict(rng.bool()));
        let (mut outcome, mut found) = ((Vec::new(), Vec::new()), Vec::new());
        let (mut end, mut is_reordered) = (0, false);
        StateMachine::from(decoder.clone()).check(true).feed(&input, true, |it| {
            outcome.0.extend(it.event.text().bytes());
            match it.event {
                Event::Finding(finding) => return found.push(finding.clone()),
                Event::Fault(fault, _) => outcome.1.push(fault.clone()),
                _ => {}
            }
            is_reordered |= it.span.start > end;
            end = end.max(it.span.end);
        });
        assert_eq!(end, input.len() as u64);
        assert_eq!(found, findings(label, &input, Some(Kernel::best()), usize::MAX));
        let is_terminal = *label == label.clone().on_terminal();
        assert!(is_terminal || !is_reordered, "{label:?} on {}", input.escape_ascii());
        if !is_terminal {
            assert_same(&outcome, &whole(decoder, &input), label, &input);
        }
    });
}
