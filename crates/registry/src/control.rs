//! The control functions of C0 and C1 sets.

use core::fmt;

/// A control character of a C0 or C1 set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Control {
    /// Its bit combination in an 8-bit code.
    pub byte: u8,
    /// Its acronym, such as `LF`.
    pub acronym: &'static str,
    /// Its name, such as `LINE FEED`.
    pub name: &'static str,
    /// Its category, if it is one of the controls of ISO 646.
    pub category: Option<Category>,
}

/// The categories of ISO 646:1983 4.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    /// Transmission control characters (4.1.1).
    Transmission,
    /// Format effectors (4.1.2).
    Format,
    /// Code extension control characters (4.1.3).
    Extension,
    /// Device control characters (4.1.4).
    Device,
    /// Information separators (4.1.5).
    Separator,
    /// Other control characters (4.1.6).
    Other,
}

impl fmt::Display for Category {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Transmission => "transmission control",
            Self::Format => "format effector",
            Self::Extension => "code extension control",
            Self::Device => "device control",
            Self::Separator => "information separator",
            Self::Other => "other control",
        })
    }
}
