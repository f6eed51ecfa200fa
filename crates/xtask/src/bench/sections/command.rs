//! The command on large files, by the wall clock: on text beside iconv(1), and on nothing but faults.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::bench::inputs::Input;
use crate::bench::race::{Role, Score};
use crate::bench::table::{Table, Unit};
use crate::bench::walk;
use crate::process;

const LARGE: usize = 300_000_000;
const FLOOD: usize = 20_000_000;
const ROUNDS: usize = 3;

/// A name, the two labels, the bytes that the input repeats, and what each becomes.
const FLOODS: [(&str, &str, &str, &[u8], &str); 5] = [
    ("ESC bytes", "iso-2022-jp", "euc-jp", b"\x1B", "?"),
    ("bytes that are not EUC-JP", "euc-jp", "shift_jis", b"\xFF", "?"),
    ("bytes that are not UTF-8", "utf-8", "iso-2022-jp", b"\xFF", "?"),
    ("different bytes that are not ASCII", "ascii", "euc-jp", b"\x80\xFF\xA1\xE9\xC0", "?"),
    ("characters that the target lacks", "latin1", "euc-kr", b"\xE9", "?"),
];

/// The largest Japanese input of each code, repeated.
pub fn large_files(inputs: &[&Input]) -> Result<Table> {
    let (mut rows, mut peak) = (Vec::new(), 0.0_f64);
    for charset in ["iso-2022-jp", "euc-jp"] {
        let Some(input) = japanese(inputs, charset) else { continue };
        let (binary, folder) = (process::release_binary()?, tempfile::tempdir()?);
        let path = folder.path().join("input");
        let (coded, text) = (&input.coded[..], input.text.as_bytes());
        // We leave JIS Roman later than glibc does.
        let ours = walk::round_trip(&input.label()?, &input.text)?.0;
        for (from, to, unit, results) in
            [(charset, "utf-8", coded, [text; 2]), ("utf-8", charset, text, [coded, &ours])]
        {
            let copies = LARGE.div_ceil(unit.len());
            let mut file = File::create(&path)?;
            (0..copies).try_for_each(|_| file.write_all(unit))?;
            let convert = |program: &Path, options: &[&str]| {
                let mut command = Command::new(program);
                command.args(options).args(["-f", from, "-t", to]).arg(&path);
                command
            };
            let mut contenders = [
                ("iconv(1)", Role::Peer, convert("iconv".as_ref(), &[])),
                ("one thread", Role::Ours, convert(&binary, &["convert", "--jobs", "1"])),
                ("two threads", Role::Ours, convert(&binary, &["convert", "--jobs", "2"])),
            ];
            for (name, role, command) in &mut contenders {
                let result = results[usize::from(*role == Role::Ours)];
                let memory = verify(command, result, copies).context(*name)?;
                peak = if *role == Role::Ours { peak.max(memory) } else { peak };
            }
            let name = format!("{}, {from} to {to}", input.name);
            rows.push((name, copies * unit.len(), race(&mut contenders, 0)?));
        }
    }
    let caption = format!(
        "A cached file converted to /dev/null, in MB/s of the wall clock. Our peak memory: {peak:.1} MB."
    );
    let mut table = Table::new(caption.leak(), Unit::MegabytesPerSecond);
    rows.into_iter().for_each(|(name, bytes, scores)| table.push(&name, bytes, scores));
    Ok(table)
}

/// These are made from no input, so they run with those of ISO-2022-JP.
pub fn floods(inputs: &[&Input]) -> Result<Table> {
    let caption =
        "`convert` on one thread, where every byte is a fault, in MB/s of the wall clock.";
    let mut table = Table::new(caption, Unit::MegabytesPerSecond);
    if japanese(inputs, "iso-2022-jp").is_none() {
        return Ok(table);
    }
    let (binary, folder) = (process::release_binary()?, tempfile::tempdir()?);
    let path = folder.path().join("input");
    for (name, from, to, bytes, result) in FLOODS {
        fs::write(&path, bytes.repeat(FLOOD / bytes.len()))?;
        let mut command = Command::new(&binary);
        command.args(["convert", "--jobs", "1", "-f", from, "-t", to]).arg(&path);
        verify(&mut command, result.repeat(FLOOD / 100).as_bytes(), 100).context(name)?;
        table.push(name, FLOOD, race(&mut [("iso2022", Role::Ours, command)], 1)?);
    }
    Ok(table)
}

fn japanese<'a>(inputs: &[&'a Input], charset: &str) -> Option<&'a Input> {
    let is_wanted = |input: &&Input| input.name.starts_with("ja-") && input.charset == charset;
    inputs.iter().copied().filter(is_wanted).max_by_key(|input| input.coded.len())
}

/// Checks that the output is `unit`, `copies` times over. Returns the peak memory in MB.
fn verify(command: &mut Command, unit: &[u8], copies: usize) -> Result<f64> {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let mut pipe = child.stdout.take().context("no pipe")?;
    let (mut buffer, mut status) = (vec![0; unit.len()], String::new());
    for copy in 1..=copies {
        // The figure goes with the process, so it is read while the last copy keeps that waiting.
        if copy == copies {
            status = fs::read_to_string(format!("/proc/{}/status", child.id()))?;
        }
        pipe.read_exact(&mut buffer)?;
        super::ensure_same(&buffer, unit)?;
    }
    ensure!(pipe.read(&mut buffer)? == 0, "the output is too long");
    child.wait()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).context("no VmHWM")?;
    Ok(peak.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0 / 1e6)
}

/// The best time of each, as they take turns. Each must end with the status `code`.
fn race(contenders: &mut [(&'static str, Role, Command)], code: i32) -> Result<Vec<Score>> {
    let unrun = |&(name, role, _): &(_, _, Command)| Score { name, role, seconds: f64::INFINITY };
    let mut scores: Vec<_> = contenders.iter().map(unrun).collect();
    for _ in 0..ROUNDS {
        for ((name, _, command), score) in contenders.iter_mut().zip(&mut scores) {
            let start = Instant::now();
            let status = command.stdout(Stdio::null()).status()?;
            score.seconds = score.seconds.min(start.elapsed().as_secs_f64());
            ensure!(status.code() == Some(code), "{name} ended with {status}");
        }
    }
    Ok(scores)
}
