//! `iso2022 encode`

use anyhow::Result;
use iso2022::{Decoder, Encoder, Fault, Rule, Transcoder};

use crate::input::{Input, Inputs};
use crate::message;
use crate::options::{CodeOptions, OnFault};
use crate::outcome::Outcome;
use crate::output::Destination;
use crate::pump::{Origin, Pump};
use crate::report::FaultReport;

/// Encode Unicode text
///
/// The input is UTF-8, or UTF-16 with a byte-order mark. The output passes `check` for the label.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  iso2022 encode -t iso-2022-jp letter.txt -o letter.jis
  iso2022 encode -t iso-4873-2 --g1 100 --g2 144 --g3 126 greetings.txt")]
pub struct Args {
    /// The code to write; `iso2022 labels` lists them
    #[arg(short, long, value_name = "LABEL")]
    to: String,
    /// Write letters that the code lacks as a letter, BS and a diacritic
    #[arg(long)]
    compose: bool,
    /// Write capitals for small letters that the code lacks
    #[arg(long)]
    fold_case: bool,
    /// Write a likeness for what the code lacks, such as EUR for €
    #[arg(long)]
    transliterate: bool,
    /// Let keys and colour sequences into a code that has none
    #[arg(long)]
    pass_controls: bool,
    /// What to do with characters that cannot be encoded
    #[arg(long, value_enum, value_name = "ACTION", default_value_t)]
    on_error: OnFault,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    code: CodeOptions,
}

const UTF_8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Byte-order marks, each before any that it starts with.
const MARKS: [(&[u8], &str); 5] = [
    (UTF_8_MARK, "utf-8"),
    (b"\xFF\xFE\0\0", "utf-32le"),
    (b"\0\0\xFE\xFF", "utf-32be"),
    (b"\xFF\xFE", "utf-16le"),
    (b"\xFE\xFF", "utf-16be"),
];

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let mut encoder = Encoder::new(&self.code.label(&self.to)?)?
            .on_error(self.on_error.into())
            .compose(self.compose)
            .fold_case(self.fold_case)
            .transliterate(self.transliterate)
            .pass_controls(self.pass_controls);
        self.destination.write(|output| {
            let mut pump = Pump::new(output, self.on_error, FaultReport::default());
            let outcome = self.inputs.each(|input| self.encode(input, &mut encoder, &mut pump))?;
            Ok(outcome.max(pump.finish()))
        })
    }

    fn encode(&self, input: &mut Input, encoder: &mut Encoder, pump: &mut Pump) -> Result<Outcome> {
        let undecided = |head: &[u8]| {
            MARKS.iter().any(|(mark, _)| mark.len() > head.len() && mark.starts_with(head))
        };
        let head = input.peek(|head| !undecided(head))?;
        let found = MARKS.into_iter().find(|(mark, _)| head.starts_with(mark));
        let unmarked = found.is_none().then(|| unmarked_utf_16(head)).flatten();
        let (mark, source) = found.unwrap_or((b"", "utf-8"));
        input.skip(mark.len());
        let origin = Origin { file: input.name().into(), skipped: mark.len() as u64 };
        encoder.rebase();
        let outcome = if source == "utf-8" {
            input.stream(|event| pump.feed(encoder, &origin, event))?
        } else {
            let decoder = Decoder::new(&source.parse()?).on_error(self.on_error.into());
            let mut transcoder = Transcoder::new(decoder, encoder.clone());
            let outcome = input.stream(|event| pump.feed(&mut transcoder, &origin, event));
            encoder.clone_from(transcoder.encoder());
            outcome?
        };
        let legacy = pump.take_first_fault().is_some_and(|fault| suggests_legacy_input(&fault));
        if legacy || unmarked.is_some() {
            let (file, from, to) = (origin.file, unmarked.unwrap_or("LABEL"), &self.to);
            message::hint(format_args!(
                "{file} does not seem to be UTF-8; `iso2022 convert -f {from} -t {to}` reads \
                 other codes"
            ));
        }
        Ok(outcome)
    }
}

fn suggests_legacy_input(fault: &Fault) -> bool {
    fault.rule == Rule::MalformedUtf8 || matches!(fault.character(), Some('\x1B' | '\x0E'))
}

/// The byte order of text that is mostly Latin letters in UTF-16, which is also valid UTF-8.
fn unmarked_utf_16(head: &[u8]) -> Option<&'static str> {
    let (units, _) = head.as_chunks::<2>();
    let mostly = |high: usize| {
        let latin = units.iter().filter(|unit| unit[high] == 0 && unit[1 - high] != 0);
        latin.count() > units.len().max(2) / 2
    };
    mostly(1).then_some("utf-16le").or(mostly(0).then_some("utf-16be"))
}
