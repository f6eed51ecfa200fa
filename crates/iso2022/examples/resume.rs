//! Hands a stream over to another process, in the middle of a character.
//!
//! `cargo run -p iso2022 --example resume`

use std::io::{self, Read, Write};
use std::process::{Command, Stdio};

use iso2022::{Convert, Decoder, Label};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let label: Label = "iso-2022-jp".parse()?;
    if std::env::args().any(|arg| arg == "--successor") { take_over(&label) } else { begin(&label) }
}

fn begin(label: &Label) -> Result<()> {
    let mut decoder = Decoder::new(label);
    assert_eq!(decode(&mut decoder, b"\x1b$BF|K", false)?, "日");
    let state = decoder.save();
    println!("read 日 and half a character, and saved {} bytes", state.len());

    let mut command = Command::new(std::env::current_exe()?);
    let mut successor = command.arg("--successor").stdin(Stdio::piped()).spawn()?;
    successor.stdin.take().ok_or("no pipe")?.write_all(&state)?;
    if successor.wait()?.success() { Ok(()) } else { Err("the successor failed".into()) }
}

fn take_over(label: &Label) -> Result<()> {
    let mut state = Vec::new();
    io::stdin().read_to_end(&mut state)?;
    let text = decode(&mut Decoder::restore(label, &state)?, b"\\8l\x1b(B", true)?;
    assert_eq!(text, "本語");
    println!("went on with {text} in another process");
    Ok(())
}

fn decode(decoder: &mut Decoder, bytes: &[u8], last: bool) -> Result<String> {
    let mut text = Vec::new();
    decoder.append(bytes, last, &mut text, &mut |fault| eprintln!("{fault}"));
    Ok(String::from_utf8(text)?)
}
