//! Decodes packets that cut a character in two, without joining them first.
//!
//! `cargo run -p iso2022 --features bytes --example buffers`

use bytes::{Buf, Bytes, BytesMut};
use iso2022::{ConvertBuf, Decoder, Status};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut decoder = Decoder::new(&"iso-2022-jp".parse()?);
    let mut packets = Bytes::from("\x1b$BF|K").chain(Bytes::from("\\8l\x1b(B"));
    let mut text = BytesMut::new();
    while let Status::Fault(fault) = decoder.convert_buf(&mut packets, &mut text, true) {
        eprintln!("offset {}: {fault}", fault.span.start);
    }
    assert_eq!(text, "日本語");
    println!("{}", str::from_utf8(&text)?);
    Ok(())
}
