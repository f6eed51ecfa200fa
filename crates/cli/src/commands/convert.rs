//! `iso2022 convert`

use std::io::Write;

use anyhow::{Result, bail};
use iso2022::{Decoder, Encoder, Label, Transcoder};

use crate::advice::Advice;
use crate::input::Inputs;
use crate::message;
use crate::options::{CodeOptions, OnFault};
use crate::outcome::Outcome;
use crate::output::Destination;
use crate::pump::{Origin, Pump};
use crate::report::FaultReport;

/// Convert from any label to any other, with the options of iconv
#[derive(Debug, clap::Args)]
#[command(
    args_override_self = true,
    infer_long_args = true,
    after_help = "\
Examples:
  iso2022 convert -f shift_jis -t iso-2022-jp letter.txt
  iso2022 convert -c -f euc-kr -t ascii//TRANSLIT -o names.txt names.euc"
)]
pub struct Args {
    /// The code of the input
    #[arg(short, long, visible_alias = "from-code", value_name = "LABEL", default_value = "UTF-8")]
    from: String,
    /// The code to write. //IGNORE after it is -c; //TRANSLIT writes look-alikes for what it lacks
    #[arg(short, long, visible_alias = "to-code", value_name = "LABEL", default_value = "UTF-8")]
    to: String,
    /// Leave out what cannot be converted, like --on-error skip
    #[arg(short = 'c', conflicts_with = "on_error")]
    omit: bool,
    /// List every label and alias
    #[arg(short, long)]
    list: bool,
    /// Say nothing of faults; the exit status still tells
    #[arg(short, long)]
    silent: bool,
    /// Name each input on standard error
    #[arg(long)]
    verbose: bool,
    /// Treat as a fault whatever `check` calls an error in the input
    #[arg(long)]
    strict: bool,
    /// Read and write characters that are struck over each other
    #[arg(long)]
    compose: bool,
    /// Write capitals for small letters that the target lacks
    #[arg(long)]
    fold_case: bool,
    /// Write a likeness for what the target lacks, like //TRANSLIT
    #[arg(long)]
    transliterate: bool,
    /// Let keys and colour sequences into a target that has none
    #[arg(long)]
    pass_controls: bool,
    /// Put back ESC bytes that were stripped in transit; this is a guess
    #[arg(long)]
    repair: bool,
    /// What to do with what cannot be converted
    #[arg(long, value_enum, value_name = "ACTION", default_value_t)]
    on_error: OnFault,
    /// The side that --g0 to --c1 and --agree describe [default: the one that leaves its sets open]
    #[arg(long, value_enum, value_name = "SIDE", help_heading = "Sets")]
    sets_of: Option<Side>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    code: CodeOptions,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Side {
    Input,
    Output,
}

/// A label as iconv takes it: `ISO-8859-1//TRANSLIT//IGNORE`.
#[derive(Debug)]
struct Suffixed<'a> {
    name: &'a str,
    ignore: bool,
    transliterate: bool,
}

impl<'a> Suffixed<'a> {
    fn parse(text: &'a str) -> Result<Self> {
        let (name, suffixes) = text.split_once("//").unwrap_or((text, ""));
        // To iconv no name means the locale's code.
        let name = if name.is_empty() { "UTF-8" } else { name };
        let mut parsed = Self { name, ignore: false, transliterate: false };
        for suffix in suffixes.split(['/', ',']) {
            match suffix.to_ascii_uppercase().as_str() {
                "" => {}
                "IGNORE" => parsed.ignore = true,
                "TRANSLIT" => parsed.transliterate = true,
                _ => bail!("unknown suffix in {text}; there are //IGNORE and //TRANSLIT"),
            }
        }
        Ok(parsed)
    }
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        if self.list {
            return self.list_labels();
        }
        let (from, to) = (Suffixed::parse(&self.from)?, Suffixed::parse(&self.to)?);
        let on_fault =
            if self.omit || from.ignore || to.ignore { OnFault::Skip } else { self.on_error };
        let (source, target) = self.labels(from.name, to.name)?;
        let decoder = Decoder::new(&source)
            .on_error(on_fault.into())
            .strict(self.strict)
            .compose(self.compose)
            .repair(self.repair);
        let mut encoder = Encoder::new(&target)?
            .on_error(on_fault.into())
            .compose(self.compose)
            .fold_case(self.fold_case)
            .transliterate(self.transliterate || to.transliterate)
            .pass_controls(self.pass_controls);
        let report = if self.silent { FaultReport::silent() } else { FaultReport::default() };
        self.destination.write(|output| {
            let mut pump = Pump::new(output, on_fault, report);
            let outcome = self.inputs.each(|input| {
                let origin = Origin::new(input.name());
                if self.verbose {
                    message::note(&origin.file);
                }
                encoder.rebase();
                let mut transcoder = Transcoder::new(decoder.clone(), encoder.clone());
                let mut advice = Advice::default();
                let outcome = input.stream(|event| {
                    advice.watch(event);
                    pump.feed(&mut transcoder, &origin, event)
                });
                encoder.clone_from(transcoder.encoder());
                let outcome = outcome?;
                if !self.silent {
                    advice.give(&origin.file, transcoder.decoder(), self.repair, outcome);
                }
                Ok(outcome)
            })?;
            Ok(outcome.max(pump.finish()))
        })
    }

    fn labels(&self, from: &str, to: &str) -> Result<(Label, Label)> {
        let defined = self.code.definitions.load()?;
        let source = Label::with_definitions(from, &defined)?;
        let target = Label::with_definitions(to, &defined)?;
        let on_source = self.code.apply(source.clone(), &defined);
        let on_target = self.code.apply(target.clone(), &defined);
        let side = self.sets_of.unwrap_or_else(|| {
            let source_claim = (on_source.is_ok(), openness(&source));
            let target_claim = (on_target.is_ok(), openness(&target));
            if target_claim > source_claim { Side::Output } else { Side::Input }
        });
        Ok(match side {
            Side::Input => (on_source?, target),
            Side::Output => (source, on_target?),
        })
    }

    fn list_labels(&self) -> Result<Outcome> {
        self.destination.write(|output| {
            for label in Label::all() {
                for name in [label.name.as_str()].into_iter().chain(label.aliases) {
                    writeln!(output, "{name}")?;
                }
            }
            Ok(Outcome::Clean)
        })
    }
}

/// How much a label leaves to be said about its sets.
fn openness(label: &Label) -> u8 {
    match label.to_string().to_ascii_lowercase().as_str() {
        name if name.starts_with("iso-4873") => 3,
        "iso-2022" | "iso-2022-7" | "iso-2022-8" => 2,
        name if name.starts_with("iso646") => 1,
        _ => 0,
    }
}
