//! From a message's bytes to a [`Message`].

use crate::message::{Attachment, Message};
use crate::mime::entity::{Content, Entity};
use crate::mime::header::Header;
use crate::report::RepairKind;
use crate::scan::Scan;
use crate::store::RawMessage;
use crate::{Converter, date, flowed, line, markup};

pub fn read(converter: &Converter, raw: &RawMessage) -> Message {
    let mut reader = Reader { scan: Scan::new(converter, raw), message: Message::default() };
    let root = reader.scan.parser.message(raw.bytes(), 0);
    // The body first: it tells the charset of a header that has no label.
    if !raw.is_too_large() {
        reader.entity(&root, true);
    }
    let Reader { mut scan, mut message } = reader;
    read_header(&mut scan, &root.header, &mut message);
    let source = raw.source();
    Message { source: source.name.clone(), offset: source.offset, report: scan.finish(), ..message }
}

fn read_header(scan: &mut Scan, header: &Header, message: &mut Message) {
    let Message { from, to, cc, .. } = message;
    for (name, list) in [("From", from), ("To", to), ("Cc", cc)] {
        for field in header.fields.iter().filter(|field| field.is(name)) {
            scan.judge(Some(name), |scan| scan.addresses(field.value, list));
        }
    }
    if let Some(field) = header.get("Subject") {
        message.subject = scan.judge(Some("Subject"), |scan| scan.unstructured(field.value)).0;
    }
    if let Some(field) = header.get("Message-ID") {
        message.message_id = Some(String::from_utf8_lossy(field.value.trim_ascii()).into());
    }
    if let Some(field) = header.get("Date") {
        message.date = date::parse(field.value).map(|date| date.to_rfc3339());
        if message.date.is_none() {
            scan.judge(Some("Date"), |scan| {
                let text = scan.unstructured(field.value);
                scan.repair(RepairKind::Structure, format!("not a date: {text}"));
            });
        }
    }
}

struct Reader<'c> {
    scan: Scan<'c>,
    message: Message,
}

impl Reader<'_> {
    /// The text of an alternative that is not `shown` is left out, but its files are listed.
    fn entity(&mut self, entity: &Entity, shown: bool) {
        self.scan.enter(entity);
        match &entity.content {
            Content::Multipart { parts, .. } => {
                let is_alternative = entity.media_type == "multipart/alternative";
                let chosen = is_alternative.then(|| choose(parts));
                for (n, part) in parts.iter().enumerate() {
                    self.scan.path.push(n + 1);
                    self.entity(part, shown && chosen.is_none_or(|chosen| chosen == n));
                    self.scan.path.pop();
                }
            }
            Content::Message { depth } => {
                if entity.is_attachment() {
                    self.attachment(entity);
                }
                self.attached_message(entity, *depth, shown);
            }
            Content::Text => {
                if shown && is_for_reading(entity, self.scan.path.len()) {
                    self.text(entity);
                }
                if entity.is_attachment() {
                    self.attachment(entity);
                }
            }
            Content::Opaque => self.attachment(entity),
        }
    }

    fn attached_message(&mut self, entity: &Entity, depth: usize, shown: bool) {
        let (payload, _) = self.scan.judge(None, |scan| scan.payload(entity));
        let root = self.scan.parser.message(&payload.bytes, depth);
        let slot = self.message.attached.len();
        self.message.attached.push((self.message.body.len(), Message::default()));
        self.entity(&root, shown);
        read_header(&mut self.scan, &root.header, &mut self.message.attached[slot].1);
    }

    fn text(&mut self, entity: &Entity) {
        let body = &mut self.message.body;
        self.scan.judge(None, |scan| {
            let payload = scan.payload(entity);
            let text = scan.body(entity, &payload.bytes);
            let is_flowed = entity.content_type.has("format", "flowed");
            let is_html = entity.media_type == "text/html";
            // The usual body needs nothing more, not even a copy.
            if body.is_empty() && !is_flowed && !is_html && is_final(&text) {
                *body = text.into_owned();
                return;
            }
            let text = text.strip_prefix('\u{FEFF}').unwrap_or(&text);
            if is_html {
                line::push_with_lf(body, &markup::to_text(text));
            } else if is_flowed {
                let mut lines = String::new();
                line::push_with_lf(&mut lines, text);
                *body += &flowed::unwrap(&lines, entity.content_type.has("delsp", "yes"));
            } else {
                line::push_with_lf(body, text);
            }
        });
    }

    fn attachment(&mut self, entity: &Entity) {
        let names = [("filename", &entity.disposition), ("name", &entity.content_type)];
        let name = names.into_iter().find_map(|(name, parameters)| {
            let value = parameters.get(name).filter(|value| !value.bytes.is_empty())?;
            Some(self.scan.judge(Some(name), |scan| scan.parameter(&value)).0)
        });
        let size = entity.transfer.size(entity.body) as u64;
        let media_type = entity.media_type.to_string();
        self.message.attachments.push(Attachment { name, media_type, size });
    }
}

fn is_final(text: &str) -> bool {
    let has_cr = memchr::memchr(b'\r', text.as_bytes()).is_some();
    text.ends_with('\n') && !text.starts_with('\u{FEFF}') && !has_cr
}

/// A text file is read too where a mail reader would show it.
fn is_for_reading(entity: &Entity, depth: usize) -> bool {
    let is_prose = matches!(&*entity.media_type, "text/plain" | "text/html");
    let is_inline = entity.is_disposed_as("inline") || depth == 0;
    !entity.is_attachment() || is_prose && is_inline && !entity.is_disposed_as("attachment")
}

/// The alternative to show: plain text, else HTML or what holds it, else the last that is text.
fn choose(parts: &[Entity]) -> usize {
    let rank = |part: &Entity| match (&part.content, &*part.media_type) {
        (Content::Opaque, _) => 0,
        _ if part.is_attachment() || part.body.trim_ascii().is_empty() => 0,
        (_, "text/plain") => 3,
        (Content::Multipart { .. }, _) | (_, "text/html") => 2,
        _ => 1,
    };
    (0..parts.len()).rev().max_by_key(|&n| rank(&parts[n])).unwrap_or(0)
}
