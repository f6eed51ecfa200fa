//! Runs of UTF-16, UCS-2 and UTF-32, to and from UTF-8.
//!
//! The vectors take characters of the first plane. Their arithmetic is written as loops over
//! arrays with no branch, which the compiler turns into the instructions of each set.

mod decode;
mod encode;

pub(crate) use decode::Decode;
pub(crate) use encode::Encode;

/// A form of Unicode whose code units have more than a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnicodeForm {
    /// Whether a code unit has four bytes rather than two.
    pub is_wide: bool,
    /// Whether its lowest byte comes first.
    pub is_little: bool,
    /// Whether two code units can make a character beyond the first plane.
    pub has_surrogates: bool,
}
