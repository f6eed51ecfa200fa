//! What the caller chooses.

use std::error::Error;
use std::fmt;
use std::str::FromStr;

use iso2022::Label;

use crate::limits;

/// How logs are read, and what is written.
///
/// ```
/// let mut options = iso2022_term::Options::default();
/// options.label = Some("euc-jp".parse()?);
/// options.screen = true;
/// assert_eq!(iso2022_term::render(b"\xc6\xfc\xcb\xdc", &options).text, "日本\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The host's code. Without one it is UTF-8, or is detected if the bytes are not UTF-8.
    pub label: Option<Label>,
    /// The form of the output.
    pub format: Format,
    /// Write the last screen alone, row by row, in place of a transcript. A cast ignores this.
    pub screen: bool,
    /// The terminal's size, which overrides whatever the log says.
    pub size: Option<Size>,
    /// The title of an HTML page.
    pub title: Option<String>,
}

/// A form of output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text.
    #[default]
    Text,
    /// Text with SGR sequences, and no other control function but LF.
    Ansi,
    /// One self-contained page.
    Html,
    /// An asciicast, version 2, in UTF-8.
    Cast,
}

/// The size of a terminal, written `80x24`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// Character cells in a row.
    pub columns: usize,
    /// Rows on the screen.
    pub rows: usize,
}

impl Size {
    pub(crate) const VT100: Self = Self { columns: 80, rows: 24 };

    /// `None` for a zero, which is what recorders write when there is no terminal.
    pub(crate) fn new(columns: usize, rows: usize) -> Option<Self> {
        (columns > 0 && rows > 0).then_some(Self { columns, rows })
    }

    /// The nearest size within the limits. A wide character needs two columns.
    pub(crate) fn limited(self) -> Self {
        Self {
            columns: self.columns.clamp(2, limits::COLUMNS),
            rows: self.rows.clamp(1, limits::ROWS),
        }
    }

    pub(crate) fn is_too_large(self) -> bool {
        self.columns > limits::COLUMNS || self.rows > limits::ROWS
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.columns, self.rows)
    }
}

impl FromStr for Size {
    type Err = SizeError;

    fn from_str(text: &str) -> Result<Self, SizeError> {
        let (columns, rows) = text.split_once(['x', 'X', '×']).ok_or(SizeError)?;
        let number = |digits| count(digits).ok_or(SizeError);
        Self::new(number(columns)?, number(rows)?).ok_or(SizeError)
    }
}

/// A decimal number, which saturates.
pub(crate) fn count(digits: &str) -> Option<usize> {
    let digits = digits.trim();
    let valid = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    valid.then(|| digits.parse().unwrap_or(usize::MAX))
}

/// The text is not a [`Size`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SizeError;

impl fmt::Display for SizeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("expected columns and rows above zero, such as 80x24")
    }
}

impl Error for SizeError {}
