//! `iso2022 mail`

mod pool;

use std::fmt::Display;
use std::io::Write;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::thread;

use anyhow::{Context, Result};
use iso2022_mail::{
    Converter, Format, MailFile, MaildirWriter, RawMessage, Report, Source, Splitter, Summary,
    limits,
};

use self::pool::Pool;
use crate::input::{Event, Inputs};
use crate::message::{self, Count};
use crate::outcome::Outcome;
use crate::output::{Destination, Output};
use crate::progress;
use crate::report::FaultReport;

/// Decode mail: to read, to index, or to keep in UTF-8
///
/// In mbox and maildir output, text parts and headers become UTF-8. Attachments, signed parts and
/// whatever cannot be decoded without loss stay byte for byte as they were.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  iso2022 mail archive.mbox.gz --to mbox -o utf8.mbox
  iso2022 mail ~/Mail --to maildir -o ~/Maildir-utf8
  iso2022 mail ~/Maildir --to jsonl | jq .subject")]
pub struct Args {
    /// Mboxes, messages, Maildirs, MH folders or trees of them; standard input for `-` or none
    #[arg(value_name = "PATH", default_value = "-", hide_default_value = true)]
    paths: Vec<PathBuf>,
    /// What to write
    #[arg(short, long, alias = "format", value_enum, value_name = "FORM", default_value_t)]
    to: Form,
    /// The charset to assume for unlabelled text
    #[arg(short, long, value_name = "LABEL", default_value = "auto")]
    from: String,
    /// Put back ESC bytes that were stripped in transit; this is a guess
    #[arg(long)]
    repair: bool,
    /// List every repair and every fault on standard error
    #[arg(short, long)]
    verbose: bool,
    /// How many threads decode [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    /// The largest message that is held in memory: bytes, or with k, m or g
    #[arg(long, value_name = "SIZE", value_parser = size, default_value = format!("{}m", limits::SIZE >> 20))]
    max_size: usize,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
enum Form {
    /// To read, with control characters made visible
    #[default]
    Text,
    /// To index: one JSON object per message
    #[value(alias = "json")]
    Jsonl,
    /// To keep, in one file
    Mbox,
    /// To keep, in the new directory that -o names
    Maildir,
}

fn size(text: &str) -> Result<usize> {
    let text = text.trim().to_ascii_lowercase();
    let (digits, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let power =
        ["", "k", "m", "g"].iter().position(|&name| name == unit.trim_end_matches(['i', 'b']));
    let size = digits.trim().parse::<NonZero<usize>>().ok().zip(power);
    let (count, power) = size.context("expected a size such as 65536 or 500m")?;
    Ok(count.get().saturating_mul(1 << (10 * power)))
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let converter = Converter::new().assume(&self.from.parse()?).repair(self.repair);
        let format = match self.to {
            Form::Text => Format::Text,
            Form::Jsonl => Format::Jsonl,
            Form::Mbox => Format::Mbox,
            Form::Maildir => return self.write_maildir(converter),
        };
        let work = move |message, bytes: &mut Vec<u8>| converter.write(message, format, bytes);
        self.destination.write(|output| self.convert(work, output))
    }

    fn write_maildir(&self, converter: Converter) -> Result<Outcome> {
        let path = self.destination.output.as_deref().filter(|path| path.as_os_str() != "-");
        let path = path.context("--to maildir needs -o DIRECTORY")?;
        let name = message::file_name(path);
        let writer = MaildirWriter::create(path).with_context(|| format!("cannot write {name}"))?;
        let work = move |mut message, messages: &mut Vec<RawMessage>| {
            let report = converter.rewrite(&mut message);
            messages.extend(Some(message).filter(|message| !message.is_too_large()));
            report
        };
        let mut maildir = Maildir { writer, name };
        let outcome = self.convert(work, &mut maildir)?;
        let Maildir { writer, name } = maildir;
        match outcome.is_complete() {
            true => writer.finish().with_context(|| format!("cannot write {name}"))?,
            false => message::note(format_args!("{name} was not written: the run is incomplete")),
        }
        Ok(outcome)
    }

    fn convert<S: Sink>(
        &self,
        work: impl Fn(RawMessage, &mut S::Batch) -> Report + Send + Sync + 'static,
        sink: &mut S,
    ) -> Result<Outcome> {
        let jobs = self.jobs.and_then(|jobs| NonZero::new(jobs.into()));
        let jobs = jobs.or(thread::available_parallelism().ok()).unwrap_or(NonZero::<usize>::MIN);
        let pool = Pool::new(jobs, move |messages| {
            let mut batch = S::Batch::default();
            let each = |message: RawMessage| (message.source().clone(), work(message, &mut batch));
            let reports = messages.into_iter().map(each).collect();
            (batch, reports)
        });
        let tally = Tally { verbose: self.verbose, ..Tally::default() };
        let mut run = Run { args: self, pool, sink, tally };
        let mut outcome = Outcome::Clean;
        for path in &self.paths {
            if !path.is_dir() || path.as_os_str() == "-" {
                outcome = outcome.max(run.read(path, None)?);
                continue;
            }
            for file in iso2022_mail::files(path) {
                outcome = outcome.max(match file {
                    Ok(file) => run.read(file.path(), Some(&file))?,
                    Err(error) => {
                        message::error(error);
                        Outcome::Failed
                    }
                });
            }
        }
        run.drain()?;
        if run.tally.too_large > 0 && self.may_replace_input() {
            // The only copy of a message would be lost.
            outcome = Outcome::Failed;
        }
        Ok(outcome.max(run.tally.finish()))
    }

    fn may_replace_input(&self) -> bool {
        let output = self.destination.output.as_ref().and_then(|path| path.canonicalize().ok());
        output.filter(|output| output.is_file()).is_some_and(|output| {
            // Standard input could be any file.
            self.paths
                .iter()
                .any(|path| path.canonicalize().map_or(true, |path| output.starts_with(path)))
        })
    }
}

/// Where converted messages go.
trait Sink {
    type Batch: Default + Send + 'static;
    fn take(&mut self, batch: Self::Batch) -> Result<()>;
}

impl Sink for Output {
    type Batch = Vec<u8>;

    fn take(&mut self, batch: Vec<u8>) -> Result<()> {
        self.write_all(&batch)?;
        Ok(self.flush()?)
    }
}

struct Maildir {
    writer: MaildirWriter,
    name: String,
}

impl Sink for Maildir {
    type Batch = Vec<RawMessage>;

    fn take(&mut self, batch: Vec<RawMessage>) -> Result<()> {
        let added = batch.iter().try_for_each(|message| self.writer.add(message));
        added.with_context(|| format!("cannot write {}", self.name))
    }
}

type Reports = Vec<(Source, Report)>;

struct Run<'a, S: Sink> {
    args: &'a Args,
    pool: Pool<(S::Batch, Reports)>,
    sink: &'a mut S,
    tally: Tally,
}

impl<S: Sink> Run<'_, S> {
    /// Reads a file that the user named, or one that was `found` in a directory.
    fn read(&mut self, path: &Path, found: Option<&MailFile>) -> Result<Outcome> {
        Inputs { files: vec![path.into()] }.each(|input| {
            // The bar counts the bytes of all files, so the size of one is not its total.
            if found.is_some() || self.args.paths.len() > 1 {
                progress::expect(|| None);
            }
            let splitter = match found {
                Some(file) => file.splitter(),
                None if path.as_os_str() == "-" => Splitter::new(input.name()),
                None => Splitter::for_file(path),
            };
            let mut splitter = splitter.max_size(self.args.max_size);
            input.stream(|event| {
                match event {
                    Event::Data(bytes) => splitter.feed(bytes),
                    Event::Idle => self.drain()?,
                    Event::End => splitter.end(),
                }
                while let Some(message) = splitter.pop() {
                    if message.is_too_large() {
                        self.tally.refuse(message.source(), self.args.to);
                    }
                    for (batch, reports) in self.pool.push(message) {
                        self.sink.take(batch)?;
                        self.tally.add(&reports);
                    }
                }
                Ok(if splitter.is_mail() { Outcome::Clean } else { Outcome::Stopped })
            })?;
            if !splitter.is_mail() {
                self.tally.pass_over(input.name());
            }
            Ok(Outcome::Clean)
        })
    }

    fn drain(&mut self) -> Result<()> {
        for (batch, reports) in self.pool.drain() {
            self.sink.take(batch)?;
            self.tally.add(&reports);
        }
        Ok(())
    }
}

/// What the run says on standard error.
#[derive(Default)]
struct Tally {
    verbose: bool,
    summary: Summary,
    faults: FaultReport,
    passed_over: u64,
    too_large: u64,
}

impl Tally {
    fn add(&mut self, reports: &Reports) {
        for (source, report) in reports {
            self.summary.add(report);
            for repair in report.repairs.iter().filter(|_| self.verbose) {
                message::note(format_args!("{source}: {}: {}", repair.place, repair.what));
            }
            for fault in &report.faults {
                match self.verbose {
                    true => message::warning(format_args!("{source}: {fault}")),
                    false => self.faults.record_at(source, fault),
                }
            }
        }
    }

    /// Each of these is named, however many faults there are: it is more than a few characters.
    fn refuse(&mut self, source: &Source, form: Form) {
        self.too_large += 1;
        let loss = match form {
            Form::Text | Form::Jsonl => "only its header is shown",
            Form::Mbox | Form::Maildir => "it is left out",
        };
        message::error(format_args!("{source}: larger than --max-size allows, so {loss}"));
    }

    fn pass_over(&mut self, file: &str) {
        self.passed_over += 1;
        if self.verbose || self.passed_over <= 5 {
            message::warning(format_args!("{file} is not mail, and was passed over"));
        }
    }

    fn finish(self) -> Outcome {
        let Summary { messages, charsets, repairs, faults, looks_stripped, .. } = &self.summary;
        let (repaired, faults) = (Count(repairs.values().sum(), "repair"), Count(*faults, "fault"));
        message::note(format_args!("{}, {repaired}, {faults}", Count(*messages, "message")));
        list("charsets", charsets);
        list("repairs", repairs);
        if self.passed_over > 0 {
            message::note(format_args!("passed over: {}", Count(self.passed_over, "file")));
        }
        if *looks_stripped > 0 {
            let messages = Count(*looks_stripped, "message");
            message::hint(format_args!(
                "ESC bytes seem to have been stripped from {messages}; --repair puts them back"
            ));
        }
        if !self.verbose && (faults.0 > 5 || self.passed_over > 5) {
            message::hint("--verbose lists them all");
        }
        Outcome::of_faults(faults.0)
    }
}

/// One line of counts, the greatest first.
fn list<'a>(title: &str, counts: impl IntoIterator<Item = (impl Display, &'a u64)>) {
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, &count)| std::cmp::Reverse(count));
    let counts: Vec<_> = counts.iter().map(|(name, count)| format!("{name} {count}")).collect();
    if !counts.is_empty() {
        message::note(format_args!("{title}: {}", counts.join(", ")));
    }
}
