//! What was found in a message, and in a run.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

/// The charsets of one message, what was mended in it, and what could not be.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// Each pairing of a label with a charset, once.
    pub charsets: Vec<Charset>,
    /// Departures from the labels and the standards that cost nothing.
    pub repairs: Vec<Repair>,
    /// What could not be decoded without loss.
    pub faults: Vec<Fault>,
    /// Some text looks as if its ESC bytes were stripped, and was left so.
    #[serde(skip)]
    pub looks_stripped: bool,
}

/// A label, and the charset that its text was read by.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Charset {
    /// As the message spells it.
    pub declared: Option<Arc<str>>,
    /// The canonical name.
    pub used: Arc<str>,
}

/// Something that was mended.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Repair {
    /// Its sort.
    pub kind: RepairKind,
    /// `body`, `Subject`, `part 2.1`, `part 2 filename`, and so on.
    #[serde(rename = "where")]
    pub place: String,
    /// The particulars.
    pub what: String,
}

/// The sorts of [`Repair`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum RepairKind {
    /// The text is not in the charset that its label names.
    WrongLabel,
    /// The label is misspelt or unknown.
    OddLabel,
    /// Text that is not ASCII has no label.
    MissingLabel,
    /// The charset was guessed from little evidence.
    WeakGuess,
    /// The text has something that its charset forbids, such as vendors' characters.
    Tolerated,
    /// Stripped ESC bytes were put back.
    StrippedEscapes,
    /// An encoded-word is malformed or is cut inside a character.
    EncodedWord,
    /// The base64 or quoted-printable is malformed.
    TransferEncoding,
    /// A boundary or the line endings are wrong.
    Structure,
}

impl fmt::Display for RepairKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::WrongLabel => "wrong-label",
            Self::OddLabel => "odd-label",
            Self::MissingLabel => "missing-label",
            Self::WeakGuess => "weak-guess",
            Self::Tolerated => "tolerated",
            Self::StrippedEscapes => "stripped-escapes",
            Self::EncodedWord => "encoded-word",
            Self::TransferEncoding => "transfer-encoding",
            Self::Structure => "structure",
        })
    }
}

impl Serialize for RepairKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Something that could not be decoded without loss. Rewriting keeps its bytes as they were.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Fault {
    /// As in [`Repair::place`].
    #[serde(rename = "where")]
    pub place: String,
    /// The cause.
    pub what: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.what)
    }
}

/// The totals of many reports.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// How many reports there were.
    pub messages: u64,
    /// How many messages had text in each charset.
    pub charsets: BTreeMap<Arc<str>, u64>,
    /// How many repairs there were of each sort.
    pub repairs: BTreeMap<RepairKind, u64>,
    /// How many faults there were.
    pub faults: u64,
    /// How many messages look as if their ESC bytes were stripped.
    pub looks_stripped: u64,
}

impl Summary {
    /// Counts one message.
    pub fn add(&mut self, report: &Report) {
        self.messages += 1;
        for (n, Charset { used, .. }) in report.charsets.iter().enumerate() {
            if report.charsets[..n].iter().all(|earlier| earlier.used != *used) {
                *self.charsets.entry(used.clone()).or_default() += 1;
            }
        }
        for repair in &report.repairs {
            *self.repairs.entry(repair.kind).or_default() += 1;
        }
        self.faults += report.faults.len() as u64;
        self.looks_stripped += u64::from(report.looks_stripped);
    }
}
