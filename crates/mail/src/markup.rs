//! HTML and XML parts: the charset that they declare, and their text.

use std::ops::Range;

use memchr::{memchr, memchr_iter, memmem};

use crate::line::{self, starts_with_ignore_case};

const HIDDEN: [&str; 4] = ["script", "style", "title", "template"];
const PARAGRAPHS: [&str; 14] =
    ["p", "h1", "h2", "h3", "h4", "h5", "h6", "blockquote", "pre", "table", "ul", "ol", "dl", "hr"];
const LINES: [&str; 10] =
    ["div", "tr", "li", "dt", "dd", "center", "address", "section", "article", "form"];

/// Where the document names its charset: in `meta` elements and in the XML declaration.
pub fn charsets(document: &[u8]) -> impl Iterator<Item = Range<usize>> {
    memchr_iter(b'<', document).filter_map(|start| {
        let rest = &document[start + 1..];
        let key = match rest {
            _ if starts_with_ignore_case(rest, "meta") => "charset",
            [b'?', b'x', b'm', b'l', ..] => "encoding",
            _ => return None,
        };
        let tag = &rest[..memchr::memchr2(b'>', b'<', rest)?];
        let value = (0..tag.len()).find_map(|at| {
            let after = starts_with_ignore_case(&tag[at..], key).then(|| &tag[at + key.len()..])?;
            after.trim_ascii_start().strip_prefix(b"=")
        })?;
        let value = &value[value.iter().position(|byte| !b" \t\r\n\"'".contains(byte))?..];
        let is_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"-_.:".contains(byte);
        let name = &value[..value.iter().take_while(is_name).count()];
        (!name.is_empty()).then(|| line::span(document, name))
    })
}

/// The document, declaring UTF-8 wherever it declared a charset.
pub fn relabel(document: &str) -> String {
    let (mut output, mut copied) = (String::with_capacity(document.len()), 0);
    for name in charsets(document.as_bytes()) {
        if !document[name.clone()].eq_ignore_ascii_case("utf-8") {
            output.extend([&document[copied..name.start], "utf-8"]);
            copied = name.end;
        }
    }
    output + &document[copied..]
}

/// What a reader would see of an HTML document, a line for each block.
pub fn to_text(html: &str) -> String {
    let mut text = Text::default();
    let mut rest = html;
    while let Some(start) = memchr(b'<', rest.as_bytes()) {
        text.characters(&rest[..start]);
        rest = &rest[start + 1..];
        if let Some(comment) = rest.strip_prefix("!--") {
            rest = comment.split_once("-->").map_or("", |(_, after)| after);
            continue;
        }
        if !rest.starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c)) {
            text.characters("<");
            continue;
        }
        let (tag, is_end) = rest.strip_prefix('/').map_or((rest, false), |tag| (tag, true));
        let name = &tag[..tag.bytes().take_while(u8::is_ascii_alphanumeric).count()];
        let attributes;
        (attributes, rest) = split_tag(tag);
        if !is_end && !attributes.ends_with('/') && is_among(&HIDDEN, name) {
            let mut ends = memmem::find_iter(rest.as_bytes(), "</");
            let end = ends.find(|at| starts_with_ignore_case(&rest.as_bytes()[at + 2..], name));
            rest = &rest[end.unwrap_or(rest.len())..];
        }
        text.tag(name, is_end);
    }
    text.characters(rest);
    text.output.truncate(text.output.trim_ascii_end().len());
    text.output
}

fn is_among(names: &[&str], name: &str) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// The inside of a tag, and what follows its `>`.
fn split_tag(tag: &str) -> (&str, &str) {
    let bytes = tag.as_bytes();
    let mut at = 0;
    while let Some(next) = memchr::memchr2(b'>', b'=', &bytes[at..]) {
        at += next + 1;
        match bytes[at - 1..] {
            [b'>', ..] => return (&tag[..at - 1], &tag[at..]),
            [_, quote @ (b'"' | b'\''), ref value @ ..] => {
                at += memchr(quote, value).map_or(0, |length| length + 2);
            }
            _ => {}
        }
    }
    (tag, "")
}

#[derive(Default)]
struct Text {
    output: String,
    needs_space: bool,
    is_preformatted: bool,
}

impl Text {
    fn characters(&mut self, source: &str) {
        let characters = html_escape::decode_html_entities(source);
        if self.is_preformatted {
            return self.output.push_str(&characters);
        }
        for (n, word) in characters.split(|c: char| c.is_ascii_whitespace()).enumerate() {
            self.needs_space |= n > 0;
            if word.is_empty() {
                continue;
            }
            if std::mem::take(&mut self.needs_space) && !self.is_at_line_start() {
                self.output.push(' ');
            }
            self.output.extend(word.chars().map(|c| if c == '\u{A0}' { ' ' } else { c }));
        }
    }

    fn is_at_line_start(&self) -> bool {
        self.output.is_empty() || self.output.ends_with('\n')
    }

    fn tag(&mut self, name: &str, is_end: bool) {
        let is_paragraph = is_among(&PARAGRAPHS, name);
        if name.eq_ignore_ascii_case("pre") {
            self.is_preformatted = !is_end;
        }
        self.needs_space |= is_among(&["td", "th"], name);
        if (is_paragraph || is_among(&LINES, name)) && !self.is_at_line_start() {
            self.output.push('\n');
        }
        let has_room = !self.output.is_empty() && !self.output.ends_with("\n\n");
        if has_room && (is_paragraph || name.eq_ignore_ascii_case("br")) {
            self.output.push('\n');
        }
    }
}
