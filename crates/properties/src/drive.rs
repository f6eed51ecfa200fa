//! Running converters, and comparing what they give.

use std::fmt::Debug;

use fastrand::Rng;
use iso2022::{Convert, Fault, Status};

/// All that a conversion gave.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    pub bytes: Vec<u8>,
    pub faults: Vec<Fault>,
}

impl Outcome {
    #[track_caller]
    pub fn text(&self) -> &str {
        str::from_utf8(&self.bytes).expect("a decoder writes UTF-8")
    }

    /// Fails with the first difference, which is easier to read than both wholes.
    #[track_caller]
    pub fn assert_is(&self, wanted: &Self, context: impl Debug) {
        assert_same(&self.bytes, &wanted.bytes, &context);
        let mut pairs = (0..).map(|index| (self.faults.get(index), wanted.faults.get(index)));
        if let Some((found, wanted)) = pairs.find(|(a, b)| a != b || a.is_none()) {
            assert_eq!(found, wanted, "{context:?}");
        }
    }
}

#[track_caller]
pub fn assert_same(found: &[u8], wanted: &[u8], context: impl Debug) {
    if found != wanted {
        let at = found.iter().zip(wanted).take_while(|(a, b)| a == b).count();
        let [found, wanted] = [found, wanted]
            .map(|bytes| bytes[at.saturating_sub(24)..bytes.len().min(at + 24)].escape_ascii());
        panic!("{context:?}: at byte {at}\n  found: {found}\n wanted: {wanted}");
    }
}

pub fn whole(mut converter: impl Convert, input: &[u8]) -> Outcome {
    let mut outcome = Outcome::default();
    converter.append(input, true, &mut outcome.bytes, &mut |fault| outcome.faults.push(fault));
    outcome
}

/// Converts with input and output cut at random. Each buffer is an allocation of its own, so that
/// AddressSanitizer sees a step outside it.
pub fn in_pieces(mut converter: impl Convert, mut input: &[u8], rng: &mut Rng) -> Outcome {
    let mut outcome = Outcome::default();
    let [most_in, most_out] = [[1, 5, 300], [1, 9, 900]].map(|sizes| sizes[rng.usize(..3)]);
    let mut offered = 0;
    loop {
        offered = input.len().min(offered.max(rng.usize(..=most_in)));
        let last = offered == input.len();
        let piece = Box::<[u8]>::from(&input[..offered]);
        let mut buffer = vec![0; rng.usize(..=most_out)];
        let progress = converter.convert(&piece, &mut buffer, last);
        outcome.bytes.extend(&buffer[..progress.written]);
        (input, offered) = (&input[progress.read..], offered - progress.read);
        match progress.status {
            Status::InputEmpty if last => return outcome,
            Status::InputEmpty => assert_eq!(offered, 0, "input was left"),
            Status::OutputFull => {}
            Status::Fault(fault) => outcome.faults.push(fault),
        }
    }
}

/// Every fault lies within the input, and its message is safe to show on a terminal.
#[track_caller]
pub fn assert_reportable<'a>(faults: impl IntoIterator<Item = &'a Fault>, input: &[u8]) {
    for fault in faults {
        assert!(fault.span.start <= fault.span.end, "{fault:?}");
        assert!(fault.span.end <= input.len() as u64, "{fault:?}");
        assert!(!fault.to_string().contains(char::is_control), "{fault:?}");
    }
}

/// `text` with each C1 control as the escape sequence that stands for it.
pub fn seven_bit_controls(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\u{80}'..='\u{9F}' => result.extend(['\x1b', char::from(c as u8 - 0x40)]),
            _ => result.push(c),
        }
    }
    result
}
