//! `iso2022 generate`

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use fastrand::Rng;
use iso2022::Label;
use iso2022::generate::{Generator, Unstructured};
use serde_json::json;

use crate::message::{self, Count};
use crate::options::Definitions;
use crate::outcome::Outcome;

/// Write test streams and their expected results, for another decoder or a terminal
///
/// DIR/corpus holds the streams and nothing else, so that a fuzzer can start from it. For each,
/// DIR/expected has its text in UTF-8, or with --faulty the rule that it breaks and where, in JSON.
/// DIR/LABEL.dict is a dictionary for libFuzzer and AFL. Several runs may share one directory.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  iso2022 generate -t iso-2022-jp --count 1000 -o seeds
  iso2022 generate -t iso-4873-2 --seed 7 --faulty -o seeds
  ./your-fuzzer -dict=seeds/iso-2022-jp.dict seeds/corpus")]
pub struct Args {
    /// The code of the streams
    #[arg(short, long, value_name = "LABEL")]
    to: String,
    /// The same seed gives the same streams
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many streams to write
    #[arg(long, value_name = "N", default_value_t = 100)]
    count: u64,
    /// Plant one error in each stream
    #[arg(long)]
    faulty: bool,
    /// The directory to write into, which is made if need be
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    #[command(flatten)]
    definitions: Definitions,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let label = Label::with_definitions(&self.to, &self.definitions.load()?)?;
        let generator = Generator::new(&label)?;
        let (stem, mut rng) = (file_stem(&label), Rng::with_seed(self.seed));
        for index in 0..self.count {
            let most = [16, 64, 256, 1024][rng.u8(..4) as usize];
            let choices: Vec<u8> = (0..rng.u16(12..most) + 12).map(|_| rng.u8(..)).collect();
            let choices = &mut Unstructured::new(&choices);
            let name = format!("{stem}-{}-{index:05}", self.seed);
            if self.faulty {
                let stream = generator.faulty(choices);
                let stream = stream.with_context(|| format!("every stream conforms to {label}"))?;
                let (label, rule) = (label.to_string(), stream.rule.name());
                let expected = json!({"label": label, "rule": rule, "offset": stream.offset});
                self.write(format!("corpus/{name}-faulty"), stream.bytes)?;
                self.write(format!("expected/{name}-faulty.json"), format!("{expected}\n"))?;
            } else {
                let stream = generator.conforming(choices);
                self.write(format!("corpus/{name}"), stream.bytes)?;
                self.write(format!("expected/{name}.txt"), stream.text)?;
            }
        }
        let dictionary: String = generator.dictionary().iter().map(|token| entry(token)).collect();
        self.write(format!("{stem}.dict"), dictionary)?;
        let corpus = message::file_name(&self.output.join("corpus"));
        message::note(format_args!("wrote {} to {corpus}", Count(self.count, "stream")));
        Ok(Outcome::Clean)
    }

    fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Result<()> {
        let path = self.output.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&self.output))
            .and_then(|()| fs::write(&path, contents))
            .with_context(|| format!("cannot write {}", message::file_name(&path)))
    }
}

/// The label, as far as any file system can spell it.
fn file_stem(label: &Label) -> String {
    let name = label.to_string().to_lowercase();
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-")
}

/// A line of a libFuzzer dictionary.
fn entry(token: &[u8]) -> String {
    let spelled = token.iter().map(|&byte| match byte {
        b' '..=b'~' if !matches!(byte, b'"' | b'\\') => char::from(byte).to_string(),
        _ => format!("\\x{byte:02X}"),
    });
    format!("\"{}\"\n", spelled.collect::<String>())
}
