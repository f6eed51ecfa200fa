//! A message as it was stored.

use std::fmt;
use std::sync::Arc;

use super::separator;
use crate::limits::Exceeded;
use crate::line;
use crate::mime::header::Header;

/// Where a message came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// The file's name.
    pub name: Arc<str>,
    /// Where the message starts in the file, after decompression.
    pub offset: u64,
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, message at byte {}", self.name, self.offset)
    }
}

/// A message's bytes, and what its container says about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RawMessage {
    pub(crate) source: Source,
    pub(crate) bytes: Vec<u8>,
    pub(crate) envelope: Envelope,
    /// Its lines ended in CR alone, and now end in LF.
    pub(crate) had_bare_cr: bool,
    /// Set if it was too large, and `bytes` is only its header.
    pub(crate) exceeded: Option<Exceeded>,
}

/// What a container holds beside the message.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Envelope {
    /// The `From ` line, or nothing.
    pub separator: Vec<u8>,
    /// The empty line that followed the message in an mbox, which may have been left out.
    /// `None` if the message was in no mbox.
    pub gap: Option<&'static str>,
    /// Maildir flags, if it came from a Maildir.
    pub flags: Option<String>,
}

impl RawMessage {
    /// One message that is in no container. It may start with a `From ` line.
    pub fn new(name: &str, bytes: &[u8]) -> Self {
        Self::single(Source { name: name.into(), offset: 0 }, bytes)
    }

    /// Where it came from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The header and the body, without the separator line and the quoting of an mbox.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Whether it was over the [limit on size](crate::limits::SIZE), so that this is only its header.
    pub fn is_too_large(&self) -> bool {
        self.exceeded.is_some()
    }

    /// What is kept of a message that starts with `start`, and is over the `limit`.
    pub(crate) fn too_large(source: Source, start: &[u8], size: u64, limit: usize) -> Self {
        let mut message = Self::single(source, start);
        message.bytes = Header::parse(&message.bytes).raw.to_vec();
        Self { exceeded: Some(Exceeded::Size { size, limit }), ..message }
    }

    pub(crate) fn single(source: Source, stored: &[u8]) -> Self {
        let (separator, bytes) = split_separator(stored);
        let mut bytes = bytes.to_vec();
        let had_bare_cr = line::end_in_bare_cr(&bytes);
        if had_bare_cr {
            line::bare_cr_to_lf(&mut bytes);
        }
        Self {
            source,
            bytes,
            envelope: Envelope { separator, gap: None, flags: None },
            had_bare_cr,
            exceeded: None,
        }
    }

    /// `counted` tells that a Content-Length field, not a separator, marked the end.
    pub(crate) fn from_mbox(source: Source, stored: &[u8], counted: bool) -> Self {
        let (separator, bytes) = split_separator(stored);
        let had_bare_cr = line::end_in_bare_cr(bytes);
        // A writer that relies on the count (mboxcl2) quotes nothing.
        let is_quoted = !(counted && separator::has_unquoted(bytes));
        let mut bytes = if is_quoted { separator::unquote(bytes) } else { bytes.to_vec() };
        if had_bare_cr {
            line::bare_cr_to_lf(&mut bytes);
        }
        let gap = match bytes[..] {
            [.., b'\n', b'\r', b'\n'] | [b'\r', b'\n'] => "\r\n",
            [.., b'\n', b'\n'] | [b'\n'] => "\n",
            _ => "",
        };
        bytes.truncate(bytes.len() - gap.len());
        let envelope = Envelope { separator, gap: Some(gap), flags: None };
        Self { source, bytes, envelope, had_bare_cr, exceeded: None }
    }

    /// The Maildir flags that it has, or that its `Status` and `X-Status` fields stand for.
    pub(crate) fn flags(&self) -> String {
        self.envelope.flags.clone().unwrap_or_else(|| {
            let header = Header::parse(&self.bytes);
            let has = |name, letter| header.get(name).is_some_and(|f| f.value.contains(&letter));
            let flags = [
                ('D', has("X-Status", b'T')),
                ('F', has("X-Status", b'F')),
                ('R', has("X-Status", b'A')),
                ('S', has("Status", b'R')),
                ('T', has("X-Status", b'D')),
            ];
            flags.into_iter().filter_map(|(flag, set)| set.then_some(flag)).collect()
        })
    }
}

fn split_separator(stored: &[u8]) -> (Vec<u8>, &[u8]) {
    let length = if separator::is_envelope(stored) { separator::line_length(stored) } else { 0 };
    let mut separator = stored[..length].to_vec();
    line::bare_cr_to_lf(&mut separator);
    (separator, &stored[length..])
}
