//! Checking conformance.

use std::fmt;

use iso2022_interpreter::State;
use iso2022_registry::Family;

use crate::scanner::Scanner;
use crate::{Finding, Kernel, Label, Level, Severity};

/// Room for the text that the fast path decodes, and that is then thrown away.
const SCRATCH: usize = 32 << 10;

/// Checks a stream against the rules of its label. `docs/conformance.md` lists them.
///
/// ```
/// use iso2022::{Checker, Rule};
///
/// let mut rules = Vec::new();
/// let mut checker = Checker::new(&"iso-2022-jp".parse()?);
/// checker.check(b"\x1b$B0!\n", true, |finding| rules.push(finding.fault.rule));
/// assert_eq!(rules, [Rule::UnresetAtLineEnd, Rule::UnresetAtEnd]);
/// # Ok::<(), iso2022::LabelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Checker {
    scanner: Scanner,
    scratch: Vec<u8>,
    errors: u64,
    warnings: u64,
}

/// What a [`Checker`] has seen. For ISO 4873 it displays as the version that was found; for other
/// labels it displays as nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// How many findings were errors.
    pub errors: u64,
    /// How many were warnings.
    pub warnings: u64,
    /// The level of ISO 4873 that was last announced.
    pub level: Option<Level>,
    /// Under ISO 4873, the lowest level that has all the stream's shifts and sets.
    pub lowest_level: Option<Level>,
    /// Under ISO 4873, the last version and how many were identified.
    version: Option<(State, u64)>,
}

impl Checker {
    /// A checker at the start of a stream.
    #[must_use]
    pub fn new(label: &Label) -> Self {
        Self {
            scanner: Scanner::judging(label.setup, false),
            scratch: Vec::new(),
            errors: 0,
            warnings: 0,
        }
    }

    /// Says that the parties have agreed on composite characters (ISO 646 8.2).
    #[must_use]
    pub fn compose(self, compose: bool) -> Self {
        let mut scanner = Scanner::judging(*self.scanner.interpreter().setup(), compose);
        scanner.fast.kernel = self.scanner.fast.kernel;
        Self { scanner, ..self }
    }

    /// Reads designations that have lost their ESC, as [`Decoder::repair`](crate::Decoder::repair)
    /// does, and reports each. Choose this before the first input.
    #[must_use]
    pub fn repair(mut self, repair: bool) -> Self {
        self.scanner.set_repair(repair);
        self
    }

    /// Chooses the instruction set, as [`Decoder::kernel`](crate::Decoder::kernel) does.
    #[must_use]
    pub fn kernel(mut self, kernel: impl Into<Option<Kernel>>) -> Self {
        self.scanner.fast.kernel = kernel.into().map(|kernel| kernel.0);
        self
    }

    /// Checks all of `input`. With `last`, no input follows this.
    pub fn check(&mut self, mut input: &[u8], last: bool, mut report: impl FnMut(Finding)) {
        let mut report = |finding: Finding| {
            match finding.severity {
                Severity::Error => self.errors += 1,
                Severity::Warning => self.warnings += 1,
            }
            report(finding);
        };
        let room = SCRATCH.min(input.len().saturating_mul(4));
        self.scratch.resize(self.scratch.len().max(room), 0);
        loop {
            // A run that has written this much may have stopped only for want of room.
            while self.scanner.run(&mut input, &mut self.scratch) > SCRATCH / 2 {}
            let more = self.scanner.step(&mut input, last, |located| {
                located.earlier.into_iter().chain(located.finding).for_each(&mut report);
            });
            if !more {
                break;
            }
        }
        if last {
            self.scanner.finish(&mut report);
        }
    }

    /// What has been seen so far.
    #[must_use]
    pub fn summary(&self) -> Summary {
        let state = *self.scanner.interpreter().state();
        let survey = self
            .scanner
            .judge
            .as_ref()
            .filter(|judge| judge.has_version())
            .map(|judge| judge.survey());
        Summary {
            errors: self.errors,
            warnings: self.warnings,
            level: state.level,
            lowest_level: survey.and_then(|survey| survey.lowest_level),
            version: survey.map(|survey| (state, survey.versions)),
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((state, versions)) = self.version else {
            return Ok(());
        };
        if versions > 1 {
            write!(f, "{versions} versions; the last is ")?;
        }
        match (self.level, self.lowest_level) {
            (Some(level), _) => write!(f, "ISO 4873 {level}")?,
            (None, Some(level)) => write!(f, "no announcer; {level} would suffice")?,
            (None, None) => f.write_str("no announcer; no level would suffice")?,
        }
        let mut separator = ": ";
        for &target in self.level.unwrap_or(Level::Three).targets() {
            if let Some(set) = state.designated(target) {
                match set.number() {
                    Some(number) => write!(f, "{separator}{target} ISO-IR {number}")?,
                    None if set.family() == Family::Empty => {
                        write!(f, "{separator}{target} empty")?
                    }
                    None => write!(f, "{separator}{target} {}", set.name())?,
                }
                separator = ", ";
            }
        }
        Ok(())
    }
}
