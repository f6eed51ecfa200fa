//! Other projects' test data: every row of `public/manifest.tsv` but mail and terminal logs.
//!
//! The cases number tens of thousands, so they go through the library rather than the command.

use std::collections::BTreeMap;
use std::fs;

use iso2022::{Convert, Decoder, Encoder, Fault, Label, OnError};
use serde::Deserialize;

use crate::support::{from_hex, shared};

/// The cases on which we differ on purpose: a file, its cases, and the reason.
const EXCEPTIONS: &str = include_str!("public-exceptions.tsv");

/// A line of a case file; `public/README.md` describes the fields.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
struct Case {
    id: String,
    op: String,
    charset: String,
    hex: String,
    #[serde(skip)]
    bytes: Vec<u8>,
    text: String,
    specific_character_set: Option<String>,
    padded: bool,
    callback: Option<String>,
    error: String,
}

#[test]
#[ignore = "needs the public test data"]
fn every_case_agrees_or_is_a_named_exception() {
    let manifest = fs::read_to_string(shared("public/manifest.tsv")).unwrap();
    let (mut differences, mut count) = (BTreeMap::new(), 0);
    for row in manifest.lines().skip(1) {
        let [file, expected, charset, kind, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("a short row: {row}");
        };
        if matches!(kind, "mail" | "terminal") {
            continue;
        }
        for case in cases(file, expected, charset) {
            count += 1;
            if let Err(difference) = case.judge(file) {
                differences.insert((file, case.id), difference);
            }
        }
    }
    assert!(count > 20_000, "only {count} cases were found");

    let mut problems = Vec::new();
    for row in EXCEPTIONS.lines().filter(|row| !row.starts_with('#')) {
        let [file, ids, _reason] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("an exception needs a file, cases and a reason: {row}");
        };
        for id in ids.split(' ') {
            if differences.remove(&(file, id.into())).is_none() {
                problems.push(format!("{file} {id}: listed as an exception, but it agrees"));
            }
        }
    }
    problems.extend(differences.iter().map(|((file, id), how)| format!("{file} {id}: {how}")));
    assert!(problems.is_empty(), "{} of {count}:\n{}", problems.len(), problems.join("\n"));
}

fn cases(file: &str, expected: &str, charset: &str) -> Vec<Case> {
    let answer = fs::read_to_string(shared("public").join(expected)).unwrap();
    if file.ends_with(".jsonl") {
        let cases = answer.lines().map(|line| serde_json::from_str::<Case>(line).unwrap());
        return cases.map(|case| Case { bytes: from_hex(&case.hex), ..case }).collect();
    }
    let input = fs::read(shared("public").join(file)).unwrap();
    let case = |id: String, bytes: &[u8], text: &str| Case {
        id,
        op: "decode".into(),
        charset: charset.into(),
        bytes: bytes.into(),
        text: text.into(),
        ..Case::default()
    };
    if !file.starts_with("pymarc/") && !file.starts_with("encoding_rs/") {
        return vec![case("whole".into(), &input, &answer)];
    }
    // In these, each line is a case of its own.
    let lines = input.split(|&byte| byte == b'\n');
    assert_eq!(lines.clone().count(), answer.split('\n').count(), "{file}");
    let numbered = (1..).zip(lines.zip(answer.split('\n')));
    numbered.map(|(number, (bytes, text))| case(format!("line-{number}"), bytes, text)).collect()
}

impl Case {
    fn judge(&self, file: &str) -> Result<(), String> {
        let label = self.label(file).parse::<Label>().map_err(|error| error.to_string())?;
        let (ours, theirs) = match self.op.as_str() {
            "decode" => (self.decode(&label)?, self.expected_text()),
            _ => {
                let show = |bytes: &[u8]| bytes.escape_ascii().to_string();
                (show(&self.encode(&label, file)), show(&self.bytes))
            }
        };
        if ours == theirs {
            return Ok(());
        }
        let same = ours.chars().zip(theirs.chars()).take_while(|(a, b)| a == b).count();
        let near =
            |text: &str| text.chars().skip(same.saturating_sub(12)).take(48).collect::<String>();
        Err(format!("{:?}, not {:?}", near(&ours), near(&theirs)))
    }

    /// Our name for what the origin means by its label.
    fn label(&self, file: &str) -> String {
        let whatwg = file.starts_with("encoding_rs/") || file.starts_with("wpt/");
        match (self.charset.as_str(), &self.specific_character_set) {
            (_, Some(value)) => format!("dicom-pn:{value}"),
            ("ISO-2022-JP", _) if whatwg => "whatwg-iso-2022-jp".into(),
            ("EUC-JP", _) if file.starts_with("encoding_rs/jis0208") => "cp51932".into(),
            (charset, _) => charset.into(),
        }
    }

    /// The answer, with the origin's marks for bad bytes respelt as ours.
    fn expected_text(&self) -> String {
        match self.callback.as_deref() {
            Some("&") => self.text.replace("%X", "\\x"),
            Some("?") => self.text.replace('\x1A', "\u{FFFD}"),
            _ if self.padded => format!("{} ", self.text),
            _ => self.text.clone(),
        }
    }

    fn decode(&self, label: &Label) -> Result<String, String> {
        let on_error = match self.callback.as_deref() {
            Some("0") => OnError::Skip,
            Some("&" | "&C") => OnError::Escape,
            _ => OnError::Replace,
        };
        let must_stop = !self.error.is_empty();
        let decoder = Decoder::new(label).on_error(on_error).strict(must_stop);
        let (text, faults) = convert(decoder, &self.bytes);
        let mut text = String::from_utf8(text).unwrap();
        if must_stop {
            text.truncate(text.find('\u{FFFD}').ok_or("no fault was found")?);
        } else if !faults.is_empty() && self.callback.is_none() && !text.contains('\u{FFFD}') {
            return Err(format!("a fault left no mark: {}", faults[0]));
        }
        Ok(text)
    }

    /// Encodes the text, with the origin's substitute for each character that we cannot encode.
    fn encode(&self, label: &Label, file: &str) -> Vec<u8> {
        let encoder = Encoder::new(label).unwrap();
        let mut text = self.text.clone();
        for fault in convert(encoder.clone(), self.text.as_bytes()).1.iter().rev() {
            let span = fault.span.start as usize..fault.span.end as usize;
            let substitutes = self.text[span.clone()].chars().map(|c| self.substitute(c, file));
            text.replace_range(span, &substitutes.collect::<String>());
        }
        convert(encoder, text.as_bytes()).0
    }

    fn substitute(&self, c: char, file: &str) -> String {
        let code = u32::from(c);
        match self.callback.as_deref() {
            None if file.starts_with("cpython/") => "?".into(),
            None if matches!(c, '\x0E' | '\x0F' | '\x1B') => "&#65533;".into(),
            None => format!("&#{code};"),
            Some("0") => String::new(),
            Some("&") => format!("%U{code:04X}"),
            Some("&U") => format!("{{U+{code:04X}}}"),
            Some("&S") => format!("\\{code:X} "),
            Some("&X") => format!("&#x{code:X};"),
            // `?` alone means SUB; a separator and a substitute may follow it.
            Some(callback) => callback.get(2..).unwrap_or("\x1A").into(),
        }
    }
}

fn convert(mut converter: impl Convert, input: &[u8]) -> (Vec<u8>, Vec<Fault>) {
    let (mut output, mut faults) = (Vec::new(), Vec::new());
    converter.append(input, true, &mut output, &mut |fault| faults.push(fault));
    (output, faults)
}
