//! The tree of parts (RFC 2046), as slices of the message.

use std::borrow::Cow;

use memchr::memmem;

use super::header::{self, Header};
use super::parameter::Parameters;
use super::transfer::Transfer;
use crate::limits::{self, Exceeded};
use crate::line::{self, starts_with_ignore_case};

/// An attached message in a transfer encoding is a copy in memory, so it counts as many levels.
const ENCODED_LEVELS: usize = 10;

/// A message or one of its parts.
#[derive(Debug)]
pub struct Entity<'a> {
    pub raw: &'a [u8],
    pub header: Header<'a>,
    pub body: &'a [u8],
    /// In lower case. It is `text/plain` where the declared one is unusable.
    pub media_type: Cow<'static, str>,
    pub content_type: Parameters<'a>,
    pub disposition: Parameters<'a>,
    pub transfer: Transfer,
    pub content: Content<'a>,
    /// What was wrong with its structure.
    pub mended: Option<&'static str>,
}

#[derive(Debug)]
pub enum Content<'a> {
    Text,
    Multipart {
        boundary: Cow<'a, [u8]>,
        parts: Vec<Entity<'a>>,
    },
    /// An attached message, to be parsed at this depth once its transfer encoding is undone.
    Message {
        depth: usize,
    },
    Opaque,
}

/// Parses the entities of one message, and holds it to the limits.
#[derive(Debug, Default)]
pub struct Parser {
    parts: usize,
    /// Once set, what remains is taken as text.
    pub exceeded: Option<Exceeded>,
}

impl Parser {
    pub fn message<'a>(&mut self, raw: &'a [u8], depth: usize) -> Entity<'a> {
        self.entity(raw, depth, "text/plain")
    }

    fn entity<'a>(&mut self, raw: &'a [u8], depth: usize, default: &'static str) -> Entity<'a> {
        let header = Header::parse(raw);
        let value = |name| header.get(name).map(|field| field.value);
        let content_type = value("Content-Type").map(Parameters::parse).unwrap_or_default();
        let mut entity = Entity {
            raw,
            body: &raw[header.raw.len()..],
            media_type: media_type(content_type.token).unwrap_or(default.into()),
            content_type,
            disposition: value("Content-Disposition").map(Parameters::parse).unwrap_or_default(),
            transfer: value("Content-Transfer-Encoding")
                .map_or(Transfer::Identity, Transfer::parse),
            content: Content::Text,
            mended: None,
            header,
        };
        if entity.header.is_cut {
            self.exceeded.get_or_insert(Exceeded::Header);
        } else if depth > limits::NESTING {
            self.exceeded = Some(Exceeded::Nesting);
        }
        match entity.media_type.split_once('/').unwrap_or_default() {
            ("multipart", _) if self.exceeded.is_none() => self.multipart(&mut entity, depth),
            ("message", "rfc822" | "global" | "news") if self.exceeded.is_none() => {
                let levels = if entity.transfer == Transfer::Identity { 1 } else { ENCODED_LEVELS };
                entity.content = Content::Message { depth: depth + levels };
            }
            ("text", "rtf") => entity.content = Content::Opaque,
            ("text" | "multipart", _) | ("message", "rfc822") => {}
            _ => entity.content = Content::Opaque,
        }
        entity
    }

    fn multipart<'a>(&mut self, entity: &mut Entity<'a>, depth: usize) {
        let room = limits::PARTS - self.parts;
        let mut declared = entity.content_type.token("boundary");
        if let Some(folded) = declared.as_mut().filter(|boundary| boundary.contains(&b'\n')) {
            folded.to_mut().retain(|byte| !matches!(byte, b'\r' | b'\n'));
        }
        let split = |boundary: Cow<'a, [u8]>| {
            let parts = split_parts(entity.body, boundary.trim_ascii(), room + 1)?;
            Some((boundary, parts))
        };
        let Some((boundary, parts)) = declared.and_then(split).or_else(|| {
            entity.mended = Some("the boundary was taken from the body");
            split(apparent_boundary(entity.body)?.into())
        }) else {
            entity.mended = Some("a multipart without parts was read as text");
            entity.media_type = "text/plain".into();
            return;
        };
        if parts.len() > room {
            self.exceeded = Some(Exceeded::Parts);
            return;
        }
        self.parts += parts.len();
        let is_digest = entity.media_type == "multipart/digest";
        let default = if is_digest { "message/rfc822" } else { "text/plain" };
        let parts = parts.into_iter().map(|part| self.entity(part, depth + 1, default)).collect();
        entity.content = Content::Multipart { boundary, parts };
    }
}

impl Entity<'_> {
    pub fn has_file_name(&self) -> bool {
        let mut names = self.disposition.named("filename").chain(self.content_type.named("name"));
        names.any(|name| !name.value.is_empty())
    }

    /// Whether it is a file, whose bytes must stay as they are even if it is text.
    pub fn is_attachment(&self) -> bool {
        self.is_disposed_as("attachment") || self.has_file_name()
    }

    pub fn is_disposed_as(&self, disposition: &str) -> bool {
        self.disposition.token.eq_ignore_ascii_case(disposition.as_bytes())
    }

    /// Whether a signature or a cipher covers its body (RFC 1847).
    pub fn is_sealed(&self) -> bool {
        let declared = self.content_type.token;
        ["multipart/signed", "multipart/encrypted"]
            .iter()
            .any(|sealed| declared.eq_ignore_ascii_case(sealed.as_bytes()))
    }

    pub fn charset(&self) -> Option<Cow<'_, [u8]>> {
        self.content_type.token("charset")
    }
}

fn media_type(token: &[u8]) -> Option<Cow<'static, str>> {
    const COMMON: [&str; 4] =
        ["text/plain", "text/html", "multipart/mixed", "multipart/alternative"];
    if let Some(common) = COMMON.iter().find(|name| token.eq_ignore_ascii_case(name.as_bytes())) {
        return Some(Cow::Borrowed(common));
    }
    let token = str::from_utf8(token).ok()?.trim_matches('"');
    let is_name = |name: &str| !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_graphic());
    let (kind, subtype) = token.split_once('/')?;
    (is_name(kind) && is_name(subtype)).then(|| token.to_ascii_lowercase().into())
}

/// At most `most` parts, or `None` if no part starts. The closing delimiter may be missing, and
/// parts after it count, since some mailers give an inner multipart the boundary of the outer.
fn split_parts<'a>(body: &'a [u8], boundary: &[u8], most: usize) -> Option<Vec<&'a [u8]>> {
    let delimiter = [b"--", boundary].concat();
    let mut parts = Vec::new();
    let mut start = None;
    for at in memmem::find_iter(body, &delimiter).filter(|&at| at == 0 || body[at - 1] == b'\n') {
        let rest = line::first(&body[at + delimiter.len()..]);
        let opens = match rest.trim_ascii_end() {
            b"" => true,
            b"--" => false,
            _ => continue,
        };
        // The line ending before a delimiter belongs to the delimiter.
        parts.extend(start.map(|start| line::strip_ending(&body[start..at])));
        start = opens.then_some(at + delimiter.len() + rest.len());
        if parts.len() >= most {
            return Some(parts);
        }
    }
    parts.extend(start.map(|start| &body[start..]));
    (!parts.is_empty()).then_some(parts)
}

/// The first line that looks like a delimiter and has a part's header after it.
fn apparent_boundary(body: &[u8]) -> Option<&[u8]> {
    let lines = line::split(body);
    lines.clone().zip(lines.skip(1)).find_map(|(line, next)| {
        let boundary = line.strip_prefix(b"--")?.trim_ascii_end();
        let is_part = starts_with_ignore_case(header::field_name(next)?, "Content-");
        (is_part && !boundary.is_empty()).then_some(boundary)
    })
}
