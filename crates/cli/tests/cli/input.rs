//! Files, pipes and compression.

use std::io::{Read, Write};
use std::process::{Child, ChildStdin};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use crate::support::{Folder, Run, command, from_hex, piped, run};

const DECODE: &[&str] = &["decode", "-f", "iso-2022-jp"];

/// `ESC $ B 0 ! ESC ( B`, as each compressor writes it.
const COMPRESSED: [(&str, &str); 4] = [
    ("gzip", "1f8b0800000000000003935671325094d6700200a6f6c25108000000"),
    (
        "bzip2",
        "425a683931415926535924daa9da0000003c0000082440400010002000221868300193a061772453\
         8509024daa9da0",
    ),
    (
        "xz",
        "fd377a585a000004e6d6b4460200210116000000742fe5a30100071b244230211b284200244ea495\
         fb1a7c9000012008bb19d9bb1fb6f37d010000000004595a",
    ),
    ("zstd", "28b52ffd04584100001b244230211b2842f3582312"),
];

#[test]
fn every_member_of_a_compressed_stream_is_read() {
    for (_, hex) in COMPRESSED {
        run(DECODE, from_hex(hex).repeat(3)).exits(0).prints("亜亜亜");
    }
    let skippable_frame = "502a4d18020000001234";
    let zstd = [skippable_frame, COMPRESSED[3].1].concat().repeat(2);
    run(DECODE, from_hex(&zstd)).exits(0).prints("亜亜");
}

#[test]
fn a_stream_that_is_cut_short_or_damaged_is_a_failure() {
    for (format, hex) in COMPRESSED {
        let whole = from_hex(hex);
        for length in 10..whole.len() {
            run(DECODE, [&whole, &whole[..length]].concat()).exits(2).says(format);
        }
        let mut damaged = whole.clone();
        damaged[whole.len() - 3] ^= 0x55;
        run(DECODE, damaged).exits(2).says(format);
    }
}

#[test]
#[ignore = "needs gzip, bzip2, xz and zstd"]
fn long_compressed_streams_are_read_whole() {
    let text: String = (0..200_000).map(|line| format!("line {line}\n")).collect();
    for (program, _) in COMPRESSED {
        let stream = Run::of(&mut piped(program, &["-1", "-c"]), text.as_bytes()).exits(0).stdout;
        assert!(run(DECODE, stream.repeat(2)).exits(0).text() == text.repeat(2), "{program}");
    }
}

#[test]
fn text_that_starts_like_a_signature_is_text() {
    for text in ["", "B", "BZh", "BZh9 is how bzip2 starts", "(", "P*M"] {
        run(DECODE, text).exits(0).prints(text);
    }
}

#[test]
fn the_run_goes_on_after_a_file_that_cannot_be_read() {
    let folder = Folder::with(&[("a", b"a"), ("b", b"b"), ("cut.gz", b"\x1F\x8B\x08")]);
    folder
        .run(&[DECODE, &["a", "missing", ".", "cut.gz", "-", "b"]].concat(), "-")
        .exits(2)
        .prints("a-b")
        .says("missing: No such file")
        .says(".: Is a directory")
        .says("cut.gz: cannot read gzip data");
}

#[test]
fn each_file_starts_in_the_initial_state() {
    let folder = Folder::with(&[("a", b"\x1B$B0!"), ("b", b"0!")]);
    folder.run(&[DECODE, &["a", "b"]].concat(), "").exits(0).prints("亜0!");
}

#[test]
fn controls_in_a_file_name_are_escaped() {
    let run = run(&["decode", "\x1B[2J\u{9B}\n"], "").exits(2).says(r"\x1B[2J\u{9B}\x0A");
    assert!(!run.stderr.trim_end().contains(char::is_control));
}

/// The command, with its input left open.
struct Live {
    child: Child,
    stdin: ChildStdin,
    stdout: Receiver<u8>,
}

impl Live {
    fn new(args: &[&str]) -> Self {
        let mut child = command(args).spawn().unwrap();
        let (stdin, pipe) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, stdout) = mpsc::channel();
        let mut bytes = std::io::BufReader::new(pipe).bytes().map_while(Result::ok);
        thread::spawn(move || bytes.try_for_each(|byte| sender.send(byte)));
        Self { child, stdin, stdout }
    }

    #[track_caller]
    fn answers(&mut self, input: impl AsRef<[u8]>, output: impl AsRef<[u8]>) {
        self.stdin.write_all(input.as_ref()).unwrap();
        for &byte in output.as_ref() {
            assert_eq!(self.stdout.recv_timeout(Duration::from_secs(20)), Ok(byte));
        }
    }

    fn finish(mut self) {
        drop(self.stdin);
        assert!(self.child.wait().unwrap().success());
    }
}

#[test]
fn an_idle_pipe_is_written_out_and_keeps_its_shift_state() {
    for args in [DECODE, &["decode"]] {
        let mut live = Live::new(args);
        live.answers("B", "B");
        live.answers("\x1B$B0!0", "亜");
        live.answers("\"", "唖");
        live.finish();
    }
}

#[test]
fn an_idle_pipe_releases_a_character_that_a_mark_could_follow() {
    let mut live = Live::new(&["encode", "-t", "euc-jis-2004"]);
    live.answers("か", b"\xA4\xAB");
    live.finish();

    let mut live = Live::new(&["decode", "-f", "iso646-irv", "--compose"]);
    live.answers("login: a", "login: a");
    live.finish();
}

#[test]
fn a_signature_may_arrive_in_pieces() {
    let gzip = from_hex(COMPRESSED[0].1);
    let mut live = Live::new(DECODE);
    live.answers(&gzip[..1], "");
    thread::sleep(Duration::from_millis(300));
    live.answers(&gzip[1..], "亜");
    live.finish();
}
