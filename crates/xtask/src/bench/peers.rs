//! The contenders that are not ours. Each is `None` if it lacks the charset.

use anyhow::ensure;
use encoding_rs::{CoderResult, Encoding};

use super::race::{Contender, Role};
use crate::iconv::Iconv;

pub const ENCODING_RS: &str = "encoding_rs";

pub fn memcpy(input: &[u8]) -> Contender<'_> {
    Contender::new("memcpy", Role::Scale, move |output| {
        output[..input.len()].copy_from_slice(input);
        Ok(input.len())
    })
}

pub fn encoding(charset: &str) -> Option<&'static Encoding> {
    Encoding::for_label_no_replacement(charset.as_bytes())
}

pub fn encoding_rs_decoder<'a>(charset: &str, input: &'a [u8]) -> Option<Contender<'a>> {
    let encoding = encoding(charset)?;
    Some(Contender::new(ENCODING_RS, Role::Peer, move |output| {
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let (result, _, written, _) = decoder.decode_to_utf8(input, output, true);
        ensure!(result == CoderResult::InputEmpty, "the output is full");
        Ok(written)
    }))
}

pub fn encoding_rs_encoder<'a>(charset: &str, input: &'a str) -> Option<Contender<'a>> {
    let encoding = encoding(charset)?;
    Some(Contender::new(ENCODING_RS, Role::Peer, move |output| {
        let (result, _, written, _) = encoding.new_encoder().encode_from_utf8(input, output, true);
        ensure!(result == CoderResult::InputEmpty, "the output is full");
        Ok(written)
    }))
}

pub fn glibc<'a>(from: &'a str, to: &'a str, input: &'a [u8]) -> Option<Contender<'a>> {
    let probe = Iconv::open(from, to).ok()?;
    Some(Contender::new("glibc", Role::Peer, move |output| {
        // While one descriptor is open, glibc need not load the converter's module again.
        let _keep_open = &probe;
        Iconv::open(from, to)?.replacing(input, "\u{FFFD}".as_bytes(), output)
    }))
}
