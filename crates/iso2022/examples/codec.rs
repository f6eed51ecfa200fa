//! Exchanges lines of text with a host that speaks EUC-KR.
//!
//! `cargo run -p iso2022 --features tokio --example codec`

use futures_util::{SinkExt, StreamExt};
use iso2022::codec::Codec;
use tokio::io;
use tokio_util::codec::{Framed, LinesCodec};

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A `TcpStream` would do as well. This host sends back whatever it gets.
    let (socket, host) = io::duplex(64);
    tokio::spawn(async {
        let (mut reader, mut writer) = io::split(host);
        io::copy(&mut reader, &mut writer).await
    });

    let codec = Codec::new(&"euc-kr".parse()?).framing(LinesCodec::new_with_max_length(1024));
    let mut lines = Framed::new(socket, codec);
    lines.send("안녕하세요").await?;
    let reply = lines.next().await.ok_or("the host has gone")??;
    assert_eq!(reply, "안녕하세요");
    println!("{reply}");
    Ok(())
}
