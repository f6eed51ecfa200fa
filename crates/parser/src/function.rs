//! Parsers for one control function.

use nom::number::streaming::u8 as byte;
use nom::{IResult, Input};

use crate::limits::{MAX_INTERMEDIATES, MAX_PARAMETERS};
use crate::{CSI, ControlSequence, ESC, Escape, StringKind, SyntaxError, Token};

type Parsed<'a, T> = IResult<&'a [u8], T, ()>;

/// Parses the control function that starts `input`, whose first byte is in CL or CR.
///
/// Returns the token and its length, or `None` if more input is needed to tell. With `last`, no
/// more will come, and only empty input gives `None`.
#[inline]
#[must_use]
pub fn function(input: &[u8], last: bool) -> Option<(Token<'_>, usize)> {
    match control(input) {
        Ok((rest, token)) => Some((token, input.len() - rest.len())),
        Err(_) if last && !input.is_empty() => {
            Some((Token::Malformed(SyntaxError::CutShort), input.len()))
        }
        Err(_) => None,
    }
}

#[inline(always)]
fn control(input: &[u8]) -> Parsed<'_, Token<'_>> {
    match byte(input)? {
        (rest, ESC) => escape_sequence(rest),
        (rest, c0 @ ..0x80) => Ok((rest, Token::C0(c0))),
        (rest, c1) => c1_control(c1, rest),
    }
}

/// What follows ESC: `I… F` (ECMA-35 §13.1).
#[inline(always)]
fn escape_sequence(input: &[u8]) -> Parsed<'_, Token<'_>> {
    let (unfinished, intermediates) = intermediates(input)?;
    Ok(match byte(unfinished)? {
        (rest, fe @ 0x40..=0x5F) if intermediates.is_empty() => c1_control(fe + 0x40, rest)?,
        (rest, final_byte @ 0x30..=0x7E) => {
            let bytes = &input[..=intermediates.len()];
            (rest, Token::Escape(Escape { bytes, final_byte }))
        }
        (_, other) => (unfinished, broken_by(other)),
    })
}

#[inline(always)]
fn c1_control(control: u8, rest: &[u8]) -> Parsed<'_, Token<'_>> {
    if control == CSI {
        return control_sequence(rest);
    }
    let token = StringKind::opened_by(control).map_or(Token::C1(control), Token::StringStart);
    Ok((rest, token))
}

/// What follows CSI: `P… I… F` (ECMA-48 §5.4).
#[inline(always)]
fn control_sequence(input: &[u8]) -> Parsed<'_, Token<'_>> {
    let (rest, parameters) = at_most(MAX_PARAMETERS, 0x30, input)?;
    let (unfinished, intermediates) = intermediates(rest)?;
    Ok(match byte(unfinished)? {
        (rest, final_byte @ 0x40..=0x7E) => {
            let sequence = ControlSequence { parameters, intermediates, final_byte };
            (rest, Token::ControlSequence(sequence))
        }
        (_, 0x30..=0x3F) if intermediates.is_empty() => {
            (unfinished, Token::Malformed(SyntaxError::TooLong))
        }
        (_, other) => (unfinished, broken_by(other)),
    })
}

#[inline(always)]
fn intermediates(input: &[u8]) -> Parsed<'_, &[u8]> {
    at_most(MAX_INTERMEDIATES, 0x20, input)
}

/// Up to `limit` bytes of the column that starts at `column`. This is `take_while_m_n`, which LLVM
/// leaves as a call that costs more than most sequences do.
#[inline(always)]
fn at_most(limit: usize, column: u8, input: &[u8]) -> Parsed<'_, &[u8]> {
    let mut length = 0;
    while length < limit && input.get(length).is_some_and(|byte| byte & 0xF0 == column) {
        length += 1;
    }
    Ok(input.take_split(length))
}

fn broken_by(byte: u8) -> Token<'static> {
    Token::Malformed(match byte {
        0x20..=0x2F => SyntaxError::TooManyIntermediates,
        _ => SyntaxError::Unexpected(byte),
    })
}
