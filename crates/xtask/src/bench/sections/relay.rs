//! `iso2022 gateway` on loopback, beside socat, which converts nothing.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Context, Result, ensure};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use tempfile::NamedTempFile;

use super::{ensure_same, room};
use crate::bench::inputs::Input;
use crate::bench::race::{Role, Score};
use crate::bench::table::{Table, Unit};
use crate::process;

/// An input is repeated until it is this long.
const STREAM: usize = 32 << 20;
const ROUNDS: usize = 5;
const CROWD: usize = 5000;
/// What each connection of the crowd sends each way.
const CHARACTERS: usize = 2000;

pub fn run(inputs: &[&Input]) -> Result<Table> {
    let Some(first) = inputs.first() else {
        return Ok(Table::new("", Unit::MegabytesPerSecond));
    };
    let binary = process::release_binary()?;
    let caption = format!(
        "One connection on loopback, in MB/s of input by the clock, and as a multiple of socat. \
         With {CROWD} connections open, each carrying {CHARACTERS} characters of {} both ways, the \
         gateway's resident memory peaked at {:.0} MB.",
        first.name,
        crowd(&binary, first)?
    );
    let mut table = Table::new(caption.leak(), Unit::MegabytesPerSecond);
    for input in inputs {
        let (socat, ours) = (Relay::socat()?, Relay::gateway(&binary, input.charset)?);
        let repeats = STREAM.div_ceil(input.text.len());
        let (coded, text) = (input.coded.repeat(repeats), input.text.repeat(repeats).into_bytes());
        let mut buffer = vec![0; room(&text)];
        for (way, stream, is_upward) in [("to client", &coded, false), ("to upstream", &text, true)]
        {
            let score = |name, role| Score { name, role, seconds: f64::INFINITY };
            let mut scores = vec![score("socat", Role::Peer), score("iso2022", Role::Ours)];
            for _ in 0..ROUNDS {
                for (relay, score) in [&socat, &ours].into_iter().zip(&mut scores) {
                    let (client, host) = relay.connect()?;
                    let (from, to) = if is_upward { (client, host) } else { (host, client) };
                    let (seconds, output) = carry(stream, &from, &to, &mut buffer)?;
                    match (score.role, is_upward) {
                        (Role::Ours, true) => ensure_decodes_to(input, output, &text),
                        (Role::Ours, false) => ensure_same(output, &text),
                        _ => ensure_same(output, stream),
                    }
                    .with_context(|| format!("{} is wrong on {} {way}", score.name, input.name))?;
                    score.seconds = score.seconds.min(seconds);
                }
            }
            table.push(&format!("{}, {way}", input.name), stream.len(), scores);
        }
    }
    Ok(table)
}

fn ensure_decodes_to(input: &Input, coded: &[u8], text: &[u8]) -> Result<()> {
    ensure_same(iso2022::decode(input.charset, coded)?.text.as_bytes(), text)
}

/// Sends `stream`, and returns how many seconds it took to arrive and what it had become.
fn carry<'b>(
    stream: &[u8],
    mut from: &TcpStream,
    mut to: &TcpStream,
    buffer: &'b mut [u8],
) -> Result<(f64, &'b [u8])> {
    let (start, mut length) = (Instant::now(), 0);
    thread::scope(|scope| {
        // A failure shows as output that is cut short.
        scope.spawn(move || from.write_all(stream).and(from.shutdown(Shutdown::Write)));
        while let read @ 1.. = to.read(&mut buffer[length..])? {
            length += read;
        }
        anyhow::Ok(())
    })?;
    Ok((start.elapsed().as_secs_f64(), &buffer[..length]))
}

/// The gateway's peak memory in MB, with a crowd of connections that each carry their own text.
fn crowd(binary: &Path, input: &Input) -> Result<f64> {
    let maximum = getrlimit(Resource::Nofile).maximum;
    setrlimit(Resource::Nofile, Rlimit { current: maximum, maximum })?;
    let relay = Relay::gateway(binary, input.charset)?;
    let mut characters = input.text.chars().cycle();
    let mut connections = Vec::new();
    for _ in 0..CROWD {
        let text: String = characters.by_ref().take(CHARACTERS).collect();
        let coded = iso2022::encode(input.charset, &text)?.bytes;
        connections.push((relay.connect()?, text.into_bytes(), coded));
    }
    // Every stream is cut at some byte, and waits there for all the others.
    for half in 0..2 {
        for ((client, host), text, coded) in &connections {
            for (mut socket, bytes) in [(client, text), (host, coded)] {
                socket.write_all(<[_; 2]>::from(bytes.split_at(bytes.len() / 2))[half])?;
            }
        }
    }
    for ((client, host), text, _) in &connections {
        let [down, up] = [(host, client), (client, host)].map(|(from, mut to)| {
            let mut bytes = Vec::new();
            from.shutdown(Shutdown::Write)?;
            to.read_to_end(&mut bytes).map(|_| bytes)
        });
        ensure_same(&down?, text)?;
        ensure_decodes_to(input, &up?, text)?;
    }
    let status = fs::read_to_string(format!("/proc/{}/status", relay.child.id()))?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).context("no VmHWM")?;
    Ok(peak.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0 / 1e6)
}

/// A running relay, and the upstream that it leads to.
struct Relay {
    child: Child,
    port: u16,
    upstream: TcpListener,
}

impl Relay {
    fn gateway(binary: &Path, label: &str) -> Result<Self> {
        let arguments = ["gateway", "-f", label, "--listen", "0", "--upstream"];
        Self::start(Command::new(binary).args(arguments), "")
    }

    fn socat() -> Result<Self> {
        let arguments = ["-d", "-d", "TCP4-LISTEN:0,bind=127.0.0.1,fork"];
        Self::start(Command::new("socat").args(arguments), "TCP4:")
    }

    /// Adds the upstream's address to `command`, and learns the relay's port from its log.
    fn start(command: &mut Command, scheme: &str) -> Result<Self> {
        let (upstream, log) = (TcpListener::bind("127.0.0.1:0")?, NamedTempFile::new()?);
        command.arg(format!("{scheme}{}", upstream.local_addr()?)).stderr(log.reopen()?);
        let child = command.spawn().with_context(|| format!("cannot run {command:?}"))?;
        let mut relay = Self { child, port: 0, upstream };
        let listening = regex::Regex::new(r"listening on [^:]*:(\d+)\s")?;
        loop {
            let said = fs::read_to_string(&log)?;
            if let Some(found) = listening.captures(&said) {
                relay.port = found[1].parse()?;
                return Ok(relay);
            }
            ensure!(relay.child.try_wait()?.is_none(), "{command:?} failed: {said}");
            thread::sleep(Duration::from_millis(10));
        }
    }

    /// A client, and the upstream's end of its connection.
    fn connect(&self) -> Result<(TcpStream, TcpStream)> {
        Ok((TcpStream::connect(("127.0.0.1", self.port))?, self.upstream.accept()?.0))
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
