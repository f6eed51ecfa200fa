//! What can be wrong with a log.

use std::error::Error;
use std::fmt;

use iso2022::Severity;

use crate::{Size, limits};

/// Something in a log that could not be shown as it was meant. Reading goes on after it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fault {
    /// Where it is.
    pub place: Place,
    /// What it is.
    pub cause: Cause,
}

impl Fault {
    /// A warning is only a doubt about a log that was understood in full.
    #[must_use]
    pub const fn severity(&self) -> Severity {
        match self.cause {
            Cause::Unfinished => Severity::Warning,
            _ => Severity::Error,
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Place { line: None, offset: None } => self.cause.fmt(f),
            place => write!(f, "{place}: {}", self.cause),
        }
    }
}

impl Error for Fault {}

/// A place in a log, as far as it is known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The line, from 1. A ttyrec has none.
    pub line: Option<u64>,
    /// The byte offset. In an asciicast, that of the event.
    pub offset: Option<u64>,
}

impl Place {
    pub(crate) fn at(offset: u64) -> Self {
        Self { line: None, offset: Some(offset) }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line, self.offset) {
            (Some(line), Some(offset)) => write!(f, "line {line}, offset {offset}"),
            (Some(line), None) => write!(f, "line {line}"),
            (None, Some(offset)) => write!(f, "offset {offset}"),
            (None, None) => Ok(()),
        }
    }
}

/// The cause of a [`Fault`]. Its message never holds a control character.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Cause {
    /// Bytes that are not text in the host's code.
    Undecodable(iso2022::Fault),
    /// So many bytes of binary data.
    Binary(usize),
    /// The recording ends inside the event or frame that starts here.
    #[non_exhaustive]
    CutShort {
        /// The offset at which it ends.
        end: u64,
    },
    /// A typescript that lacks its closing line: `script` is running, or was killed.
    Unfinished,
    /// A line of an asciicast that is not an event.
    MalformedEvent,
    /// A line of an asciicast that is longer than [`limits::EVENT`].
    LongEvent,
    /// An asciicast of a version after 3.
    UnknownVersion(u64),
    /// Bytes where the header of a ttyrec frame should be.
    MalformedFrame,
    /// This line of the timing file is not an entry.
    MalformedTiming(u64),
    /// The timing file ends before the typescript does.
    ShortTiming,
    /// A control string with no terminator within its limit.
    UnterminatedString,
    /// A REP with a count above [`limits::REPEAT`].
    LongRepeat,
    /// A screen larger than [`limits::COLUMNS`] by [`limits::ROWS`].
    LargeScreen(Size),
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undecodable(fault) => fault.fmt(f),
            Self::Binary(length) => {
                write!(f, "{length} bytes of binary data, of which only the ASCII is shown")
            }
            Self::CutShort { end } => {
                write!(f, "the recording is cut short at offset {end}; all that it holds is shown")
            }
            Self::Unfinished => {
                f.write_str("the typescript ends with no closing line, so it may be cut short")
            }
            Self::MalformedEvent => f.write_str("this line is not an asciicast event"),
            Self::LongEvent => {
                write!(f, "this event is cut at the limit of {} MiB", limits::EVENT >> 20)
            }
            Self::UnknownVersion(version) => write!(
                f,
                "asciicast version {version} is not supported, only 1 to 3; it is read as text"
            ),
            Self::MalformedFrame => {
                f.write_str("no ttyrec frame starts here; the bytes up to the next are shown")
            }
            Self::MalformedTiming(line) => write!(
                f,
                "line {line} of the timing file is not an entry; the rest is shown without timing"
            ),
            Self::ShortTiming => {
                f.write_str("the timing file ends here; the rest is shown without timing")
            }
            Self::UnterminatedString => write!(
                f,
                "a control string is not terminated (the limit is its line or {} KiB, for an \
                 image {} MiB); the text after it is kept",
                limits::TEXT_STRING >> 10,
                limits::DATA_STRING >> 20
            ),
            Self::LongRepeat => {
                write!(f, "a repeat count is cut to the limit of {}", limits::REPEAT)
            }
            Self::LargeScreen(size) => {
                write!(
                    f,
                    "a screen of {size} is over the limit, and is taken as {}",
                    size.limited()
                )
            }
        }
    }
}

/// Where faults go.
pub(crate) type Report<'a> = &'a mut dyn FnMut(Fault);
