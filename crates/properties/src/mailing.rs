//! Mail.

use iso2022_mail::{Converter, Format, RawMessage, Splitter};

use crate::case::Case;
use crate::drive::assert_same;

/// No message is lost in any format, text has no control that a terminal would obey, and a second
/// pass over a rewritten mbox changes nothing.
pub fn mail(data: &[u8]) {
    let mut case = Case::new(data);
    let converter = Converter::new().repair(case.one_in(3));
    let converter = if case.one_in(4) { converter.assume(&case.label()) } else { converter };
    let convert = |messages: &[RawMessage], format| {
        let mut output = Vec::new();
        for message in messages {
            converter.write(message.clone(), format, &mut output);
        }
        output
    };
    let messages = split(case.stream, usize::MAX);
    assert_eq!(split(case.stream, case.rng.usize(1..40)), messages);
    assert!(!messages.is_empty() || case.stream.trim_ascii().is_empty());

    let rows = String::from_utf8(convert(&messages, Format::Jsonl)).unwrap();
    assert_eq!(rows.lines().count(), messages.len());
    let text = String::from_utf8(convert(&messages, Format::Text)).unwrap();
    assert!(!text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t')), "{text:?}");

    let once = convert(&messages, Format::Mbox);
    let separators = once.split(|&byte| byte == b'\n').filter(|line| line.starts_with(b"From "));
    let again = split(&once, usize::MAX);
    assert_eq!([separators.count(), again.len()], [messages.len(); 2], "{}", once.escape_ascii());
    assert_same(&convert(&again, Format::Mbox), &once, "the second pass");
}

fn split(stream: &[u8], step: usize) -> Vec<RawMessage> {
    let (mut splitter, mut messages) = (Splitter::new("fuzz"), Vec::new());
    for piece in stream.chunks(step) {
        splitter.feed(piece);
        messages.extend(std::iter::from_fn(|| splitter.pop()));
    }
    splitter.end();
    messages.extend(std::iter::from_fn(|| splitter.pop()));
    messages
}
