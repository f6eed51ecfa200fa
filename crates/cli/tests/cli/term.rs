//! `iso2022 term`. What it makes of a log is tested in `iso2022-term`.

use std::io::{BufRead, BufReader, Write};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::support::{Folder, command, run};

const TYPESCRIPT: &[u8] = b"Script started on Monday\nabcd\nScript done on Monday\n";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn a_timing_file_is_named_or_recognised_compressed_or_not() {
    let folder = Folder::with(&[("log", &gzip(TYPESCRIPT)), ("times", &gzip(b"0.5 1\n2.0 3\n"))]);
    for files in [&["--timing", "times", "log"][..], &["log", "times"], &["times", "log"]] {
        folder
            .run(&[&["term", "--to", "cast"], files].concat(), "")
            .exits(0)
            .quietly()
            .shows("[0.500000, \"o\", \"a\"]\n[2.500000, \"o\", \"bcd\"]\n");
    }
    folder.run(&["term", "log", "log"], "").exits(0).prints("abcd\nabcd\n");
    folder.run(&["term", "-T", "absent", "log"], "").exits(2).says("absent");
}

#[test]
fn a_fault_gives_status_1_with_the_place_and_all_the_text() {
    let cast = "{\"version\":2,\"width\":9,\"height\":2}\n[1,\"o\",\"cut sh";
    run(&["term"], cast).exits(1).prints("cut sh\n").says("<stdin>: line 2, offset 35: ");
    run(&["term", "-f", "xterm"], b"a\n\xffb").exits(1).says("line 2, offset 2: ");
}

#[test]
fn a_typescript_that_is_still_open_is_no_fault() {
    run(&["term"], &TYPESCRIPT[..28]).exits(0).prints("abc\n").says("offset 28");
}

#[test]
fn a_detected_code_is_named() {
    let log = b"\x1b[1m\xa4\xb3\xa4\xec\xa4\xcf\xbd\xf1\xce\xe0\xa4\xc7\xa4\xb9\x1b[m\r\n";
    run(&["term"], log).exits(0).prints("これは書類です\n").says("read as EUC-JP");
}

#[test]
fn wrong_usage_is_refused() {
    run(&["term", "--size", "80"], "").exits(2).says("such as 80x24");
    run(&["term", "--size", "0x24"], "").exits(2).says("above zero");
    run(&["term", "--screen", "--to", "cast"], "").exits(2).says("--screen");
}

#[test]
fn lines_come_out_when_a_pipe_goes_idle() {
    let mut child = command(&["term"]).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"1%\r\x1b[1mready\x1b[m\n").unwrap();
    let mut line = String::new();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "ready\n");
    drop(stdin);
    assert!(child.wait().unwrap().success());
}
