//! Rejects a stream that does not conform, and tells why.
//!
//! `cargo run -p iso2022 --features tokio --example strict`

use futures_util::StreamExt;
use iso2022::Fault;
use iso2022::codec::Codec;
use tokio_util::codec::FramedRead;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    // ISO-2022-JP has no half-width katakana, though many senders write them.
    let socket = &b"\x1b$BCmJ8\x1b(B: \x1b(I:0D^\x1b(B\r\n"[..];
    let mut frames = FramedRead::new(socket, Codec::new(&"iso-2022-jp".parse()?).strict(true));
    while let Some(frame) = frames.next().await {
        match frame {
            Ok(text) => println!("accepted {text:?}"),
            Err(error) => {
                let fault: Fault = error.downcast()?;
                println!("rejected at offset {}: {fault} ({})", fault.span.start, fault.clause());
                return Ok(());
            }
        }
    }
    Err("the stream should have been rejected".into())
}
