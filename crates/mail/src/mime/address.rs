//! The syntax of address lists (RFC 5322 §3.4), on text whose raw bytes have been decoded.

use std::ops::Range;

use super::word::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A display name: words and quoted strings.
    Name,
    /// The name of a group.
    Group,
    /// With its parentheses.
    Comment,
    /// With its angle brackets, if it has them.
    Address,
    /// A comma, or the semicolon that ends a group.
    End,
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub kind: Kind,
    pub span: Range<usize>,
}

/// The pieces of an address list, in order.
pub fn parse(text: &str) -> Vec<Piece> {
    let bytes = text.as_bytes();
    let mut list =
        List { text, pieces: Vec::with_capacity(4), mailbox: 0, words: None, has_at: false };
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        let rest = &text[at..];
        let (kind, length) = match byte {
            b' ' | b'\t' => {
                at += 1;
                continue;
            }
            b',' | b';' => (Some(Kind::End), 1),
            b':' if !list.has_at => {
                list.end_words(Kind::Group);
                list.mailbox = list.pieces.len();
                at += 1;
                continue;
            }
            b'<' => {
                (Some(Kind::Address), rest.find(['>', ',']).map_or(rest.len(), angle_end(rest)))
            }
            b'(' => (Some(Kind::Comment), comment_length(rest)),
            b'"' => (None, quoted_length(rest)),
            b'!' | b'#'..=b'\'' | b'-'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => (None, 1),
            // Mailers leave commas and brackets unescaped in encoded-words.
            _ => match Word::at(rest) {
                Some(word) => (None, word.length),
                None => {
                    list.has_at |= byte == b'@';
                    (None, rest.chars().next().map_or(1, char::len_utf8))
                }
            },
        };
        let span = at..at + length;
        at = span.end;
        match kind {
            None => list.words.get_or_insert(span).end = at,
            Some(kind) => list.push(Piece { kind, span }),
        }
    }
    list.push(Piece { kind: Kind::End, span: at..at });
    list.pieces
}

struct List<'a> {
    text: &'a str,
    pieces: Vec<Piece>,
    /// Where the pieces of the current mailbox start.
    mailbox: usize,
    words: Option<Range<usize>>,
    has_at: bool,
}

impl List<'_> {
    fn push(&mut self, piece: Piece) {
        let is_address = self.has_at && piece.kind != Kind::Address;
        match self.words.clone().filter(|_| is_address) {
            // "Taro taro@example.jp", without brackets.
            Some(words) => {
                let text = &self.text[words.clone()];
                let name = text.rfind([' ', '\t']).filter(|&at| {
                    text[at..].contains('@')
                        && !text[at..].contains('"')
                        && !text[..at].contains('@')
                });
                if let Some(at) = name {
                    let span = words.start..words.start + text[..at].trim_ascii_end().len();
                    self.pieces.push(Piece { kind: Kind::Name, span });
                    self.words = Some(words.start + at + 1..words.end);
                }
                self.end_words(Kind::Address);
            }
            None => self.end_words(Kind::Name),
        }
        if piece.kind == Kind::End {
            self.end_mailbox();
            self.mailbox = self.pieces.len() + 1;
        }
        self.pieces.push(piece);
    }

    fn end_words(&mut self, kind: Kind) {
        self.pieces.extend(self.words.take().map(|span| Piece { kind, span }));
        self.has_at = false;
    }

    /// A lone atom, such as `root`, is a local address.
    fn end_mailbox(&mut self) {
        let pieces = &mut self.pieces[self.mailbox..];
        if pieces.iter().all(|piece| piece.kind != Kind::Address)
            && let Some(name) = pieces.iter_mut().find(|piece| piece.kind == Kind::Name)
            && let text = &self.text[name.span.clone()]
            && text.bytes().all(|byte| byte.is_ascii_graphic() && !b"\"?".contains(&byte))
        {
            name.kind = Kind::Address;
        }
    }
}

/// An address whose `>` is missing ends at the comma.
fn angle_end(text: &str) -> impl Fn(usize) -> usize {
    move |at| at + usize::from(text[at..].starts_with('>'))
}

/// Each byte after the first that no backslash escapes, with its place.
fn unescaped(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut is_escaped = false;
    text.bytes().enumerate().skip(1).filter(move |&(_, byte)| {
        let was_escaped = is_escaped;
        is_escaped = !was_escaped && byte == b'\\';
        !was_escaped
    })
}

/// A quote or a comment that is never closed ends before the address.
fn unclosed_length(text: &str) -> usize {
    text.rfind('<').map_or(text.len(), |at| text[..at].trim_ascii_end().len())
}

fn quoted_length(text: &str) -> usize {
    let end = unescaped(text).find(|&(_, byte)| byte == b'"');
    end.map_or_else(|| unclosed_length(text), |(at, _)| at + 1)
}

fn comment_length(text: &str) -> usize {
    let mut depth = 1;
    let end = unescaped(text).find(|&(_, byte)| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    });
    end.map_or_else(|| unclosed_length(text), |(at, _)| at + 1)
}

/// The text of a piece without its quotes or brackets. Encoded-words are left as they are.
pub fn unwrap(piece: &Piece, text: &str) -> String {
    let text = &text[piece.span.clone()];
    let within = |open, close| {
        text.strip_prefix(open).map_or(text, |text: &str| text.strip_suffix(close).unwrap_or(text))
    };
    let mut rest = match piece.kind {
        Kind::Address => return within('<', '>').trim_ascii().into(),
        Kind::Comment => within('(', ')'),
        _ => text,
    };
    let is_comment = piece.kind == Kind::Comment;
    let (mut output, mut is_quoted) = (String::with_capacity(rest.len()), is_comment);
    while let Some(character) = rest.chars().next() {
        let mut taken = 0..character.len_utf8();
        match (character, (character == '=').then(|| Word::at(rest)).flatten()) {
            (_, Some(word)) => taken.end = word.length,
            ('"', _) if !is_comment => (is_quoted, taken.start) = (!is_quoted, 1),
            ('\\', _) if is_quoted => {
                taken = 1..1 + rest[1..].chars().next().map_or(0, char::len_utf8)
            }
            (' ' | '\t', _) if !is_quoted => {
                output.push(' ');
                taken.end = rest.len() - rest.trim_start_matches([' ', '\t']).len();
                taken.start = taken.end;
            }
            _ => {}
        }
        output.push_str(&rest[taken.clone()]);
        rest = &rest[taken.end..];
    }
    output
}
