//! The checker and the tracer.

use iso2022::generate::Unstructured;
use iso2022::{Checker, Decoder, Encoder, Finding, Kernel, Label, Level, Rule, Severity, Tracer};

use crate::case::{Case, generator};
use crate::drive::{Outcome, assert_reportable, assert_same, whole};
use crate::encoding::assert_decodes_to;

/// The findings are the same for each kernel and any cutting, a strict decoder refuses each error,
/// a trace covers the input, and the levels of ISO 4873 nest.
pub fn checker(data: &[u8]) {
    let mut case = Case::new(data);
    let (label, stream) = (case.varied_label(), case.stream);
    let plain = findings(&label, stream);
    assert_reportable(plain.iter().map(|finding| &finding.fault), stream);
    for kernel in Kernel::available() {
        let length = case.choose(&[1, 7, 100, usize::MAX]);
        let found = check(Checker::new(&label).kernel(kernel), stream.chunks(length));
        let difference = found.iter().zip(&plain).find(|(found, wanted)| found != wanted);
        assert_eq!((difference, found.len()), (None, plain.len()), "{label:?} {kernel:?}");
    }

    if !label.is_auto() {
        let refused = whole(Decoder::new(&label).strict(true), stream).faults;
        let mut rest = refused.iter();
        for error in plain.iter().filter(|finding| finding.severity == Severity::Error) {
            assert!(rest.any(|fault| *fault == error.fault), "{label:?} lets {error:?} pass");
        }
        assert!(refused.is_empty() || !plain.is_empty(), "{label:?} refuses {refused:?}");
    }

    let mut covered = Vec::new();
    Tracer::new(&label).trace(stream, true, |row| {
        assert_eq!(row.offset, covered.len() as u64, "{label:?}");
        assert!(!row.meaning.contains(char::is_control), "{row:?}");
        covered.extend(row.bytes);
    });
    assert_same(&covered, stream, &label);

    // With no announcer, the label would say which level the stream is at.
    if matches!(stream, [0x1B, b' ', b'L'..=b'N', ..]) {
        let conforms = levels().map(|(_, label)| findings(&label, stream).is_empty());
        assert!(conforms.is_sorted(), "conforms at each level: {conforms:?}");
    }
}

/// A generated stream has no finding and decodes to its text, which can be encoded again. With a
/// fault planted, the checker finds that and nothing else.
pub fn generated(data: &[u8]) {
    let mut case = Case::new(data);
    let Some(generator) = generator(&case.label()) else { return };

    let good = generator.conforming(&mut Unstructured::new(case.stream));
    let (label, shown) = (&good.label, good.bytes.escape_ascii());
    assert_eq!(findings(label, &good.bytes).first(), None, "{label:?}: {shown}");
    let wanted = Outcome { bytes: good.text.clone().into(), faults: Vec::new() };
    whole(Decoder::new(label), &good.bytes).assert_is(&wanted, (label, shown.to_string()));
    for (level, label) in levels().into_iter().filter(|_| good.level.is_some()) {
        let found = findings(&label, &good.bytes);
        assert!(found.iter().all(|it| it.fault.rule == Rule::LevelExceeded), "{label}: {found:?}");
        assert_eq!(found.is_empty(), Some(level) >= good.level, "{label}: {shown}");
    }
    if let Ok(encoder) = Encoder::new(label) {
        let encoded = whole(encoder, good.text.as_bytes());
        if encoded.faults.is_empty() {
            assert_decodes_to(label, &encoded.bytes, &good.text);
        }
    }

    if let Some(bad) = generator.faulty(&mut Unstructured::new(case.stream)) {
        let summary = |it: &Finding| (it.severity, it.fault.rule, it.fault.span.start);
        let found: Vec<_> = findings(label, &bad.bytes).iter().map(summary).collect();
        let wanted = [(Severity::Error, bad.rule, bad.offset)];
        assert_eq!(found, wanted, "{label:?}: {}", bad.bytes.escape_ascii());
    }
}

fn levels() -> [(Level, Label); 3] {
    let with_label = |level| (level, format!("iso-4873-{}", level as u8).parse().unwrap());
    [Level::One, Level::Two, Level::Three].map(with_label)
}

/// What the plain interpreter finds.
pub(crate) fn findings(label: &Label, stream: &[u8]) -> Vec<Finding> {
    check(Checker::new(label).kernel(None), [stream])
}

fn check<'a>(mut checker: Checker, pieces: impl IntoIterator<Item = &'a [u8]>) -> Vec<Finding> {
    let mut findings = Vec::new();
    for piece in pieces {
        checker.check(piece, false, |finding| findings.push(finding));
    }
    checker.check(&[], true, |finding| findings.push(finding));
    findings
}
