use std::fmt;

/// A bound on a message's structure. A message past one is copied as it is, and reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Levels of multiparts and attached messages.
    Nesting,
    /// Bytes in the header of the message or of one part.
    HeaderSize,
    /// Parts in the message, at all levels.
    Parts,
}

impl Limit {
    /// The most that is allowed.
    pub const fn value(self) -> usize {
        match self {
            Self::Nesting => 100,
            Self::HeaderSize => 1 << 20,
            Self::Parts => 10_000,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = match self {
            Self::Nesting => "levels of nesting",
            Self::HeaderSize => "bytes in a header",
            Self::Parts => "parts",
        };
        write!(f, "more than {} {unit}", self.value())
    }
}
