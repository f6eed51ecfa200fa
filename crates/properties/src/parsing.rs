//! The parser.

use iso2022_parser::{MAX_SEQUENCE, Parser, Token, is_control};

use crate::case::Case;

/// The tokens cover the input exactly, and more input never changes a control function.
pub fn parser(data: &[u8]) {
    let Case { stream, mut rng, .. } = Case::new(data);
    let (mut parser, mut offset) = (Parser::new(), 0);
    for (span, token) in Parser::new().tokens(stream) {
        assert!(span.start == offset && span.end > offset, "{token:?} at {span:?}");
        let (bytes, rest) = (&stream[span.clone()], &stream[offset..]);
        if let Token::Graphics(graphics) | Token::StringPiece(graphics) = token {
            assert_eq!(graphics, bytes);
            assert!(!bytes.iter().copied().any(is_control), "{token:?} hides a control");
        } else {
            assert!(is_control(bytes[0]) && bytes.len() <= MAX_SEQUENCE, "{token:?}");
            assert!(!bytes[1..].iter().copied().any(is_control), "{token:?} hides a control");
            let head = &rest[..rng.usize(..=rest.len().min(bytes.len() + 2))];
            match parser.clone().next(head, false) {
                Some(early) => assert_eq!(early, (token, bytes.len())),
                None => assert!(head.len() <= bytes.len(), "{token:?} waits for too much"),
            }
        }
        parser.next(rest, true);
        offset = span.end;
    }
    assert_eq!(offset, stream.len());
}
