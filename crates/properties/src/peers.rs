//! Other implementations.

use encoding_rs::{EncoderResult, ISO_2022_JP};
use iso2022::generate::Unstructured;
use iso2022::{Decoder, Encoder};
use iso2022_parser::{ESC, SI, SO};

use crate::case::{Case, generator};
use crate::drive::{assert_same, in_pieces};
use crate::iconv::SYSTEM;

/// `whatwg-iso-2022-jp` decodes and encodes as encoding_rs does, faults included.
pub fn whatwg(data: &[u8]) {
    let Case { stream, mut rng, .. } = Case::new(data);
    let label = "whatwg-iso-2022-jp".parse().unwrap();
    let (wanted, had_errors) = ISO_2022_JP.decode_without_bom_handling(stream);
    let found = in_pieces(Decoder::new(&label), stream, &mut rng);
    assert_same(&found.bytes, wanted.as_bytes(), "decoding");
    assert_eq!(!found.faults.is_empty(), had_errors);

    let text = String::from_utf8_lossy(stream);
    let (mut encoder, mut rest) = (ISO_2022_JP.new_encoder(), &*text);
    let mut wanted = Vec::with_capacity(8 * text.len() + 16);
    while let (EncoderResult::Unmappable(_), read) =
        encoder.encode_from_utf8_to_vec_without_replacement(rest, &mut wanted, true)
    {
        wanted.push(b'?');
        rest = &rest[read..];
    }
    let found = in_pieces(Encoder::new(&label).unwrap(), text.as_bytes(), &mut rng);
    assert_same(&found.bytes, &wanted, "encoding");
}

/// The labels that are compared with glibc.
#[rustfmt::skip]
pub const GLIBC_LABELS: &[&str] = &[
    "ISO-2022-JP", "ISO-2022-JP-2", "ISO-2022-JP-3", "ISO-2022-KR", "ISO-2022-CN", "ISO-2022-CN-EXT",
    "EUC-JP", "EUC-JISX0213", "EUC-KR", "EUC-CN", "EUC-TW", "ISO-8859-1", "ISO-8859-7", "ISO-8859-8",
    "ISO646-DE", "UTF-16", "UTF-32",
];

/// Whether glibc is known to read a conforming stream otherwise. No mapping differs.
fn differs_in_glibc(name: &str, stream: &[u8]) -> bool {
    match name {
        // It ignores a designation that comes while shifted out, though RFC 1922's example has one.
        "ISO-2022-CN" | "ISO-2022-CN-EXT" => stream.split(|&byte| byte == SI).any(|segment| {
            let mut shifted_out = segment.windows(3).skip_while(|bytes| bytes[0] != SO);
            shifted_out.any(|bytes| bytes == b"\x1b$)")
        }),
        // It takes the bytes of a control sequence for national characters.
        "ISO646-DE" => stream.contains(&ESC),
        _ => false,
    }
}

/// A conforming stream decodes as it does in glibc, apart from the listed differences.
pub fn glibc(data: &[u8]) {
    let mut case = Case::new(data);
    let name = case.name_among(GLIBC_LABELS);
    let generator = generator(&name.parse().unwrap()).unwrap();
    let stream = generator.conforming(&mut Unstructured::new(case.stream));
    if differs_in_glibc(name, &stream.bytes) {
        return;
    }
    let ours = in_pieces(Decoder::new(&stream.label), &stream.bytes, &mut case.rng);
    let mut iconv = SYSTEM.open(name, "UTF-8").expect("glibc's gconv modules are installed");
    let (theirs, stop) = iconv.convert(&stream.bytes, stream.bytes.len(), 1 << 16);
    assert_same(&ours.bytes, &theirs, (name, stop, stream.bytes.escape_ascii().to_string()));
    assert_eq!((ours.faults.first(), stop), (None, None), "{name}");
}
