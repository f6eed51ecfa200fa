//! Exit statuses.

use std::process::ExitCode;

/// How a run went. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// All input was understood.
    #[default]
    Clean,
    /// The input had faults, and the output is complete.
    Faulty,
    /// The run ended at a fault, as the user asked.
    Stopped,
    /// Wrong usage, or reading or writing failed.
    Failed,
    /// The exit status of a program that was run.
    #[cfg(unix)]
    Program(u8),
}

impl Outcome {
    pub fn of_faults(count: u64) -> Self {
        if count == 0 { Self::Clean } else { Self::Faulty }
    }

    /// Whether the output stands for all of the input.
    pub fn is_complete(self) -> bool {
        self <= Self::Faulty
    }
}

impl From<Outcome> for ExitCode {
    fn from(outcome: Outcome) -> Self {
        Self::from(match outcome {
            Outcome::Clean => 0,
            Outcome::Faulty | Outcome::Stopped => 1,
            Outcome::Failed => 2,
            #[cfg(unix)]
            Outcome::Program(status) => status,
        })
    }
}
