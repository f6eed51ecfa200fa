//! Every subcommand meets a failure of its input or output in the same way.

use std::fs::{self, File};
use std::io;

use crate::support::{Folder, Run, command};

const MAIL: &[u8] = b"From a Thu Jan  1 00:00:00 1998\nSubject: one\n\ntext\n";

/// Those that read files. `check` writes only findings, so it is given a code that has some.
const READERS: &[&str] = &[
    "decode",
    "encode -t euc-jp",
    "convert -f latin1 -t euc-jp",
    "transform --to 7",
    "check -f iso646-1967-6bit",
    "check -f iso646-1967-6bit --format json",
    "explain",
    "explain --format html",
    "detect",
    "mail",
    "mail --to mbox",
    "term",
    "term --to cast",
];

const OTHERS: &[&str] = &["labels", "sets list", "sets show 87", "completions bash", "man"];

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_failure_that_is_named() {
    for line in READERS.iter().chain(OTHERS) {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let run = Run::of(command(&words(line)).stdout(full), MAIL);
        assert_eq!(
            (run.status, run.stderr.matches("No space left").count()),
            (2, 1),
            "{line}: {run:?}"
        );
    }
}

#[test]
fn a_file_that_cannot_be_completed_is_left_as_it_was() {
    let folder = Folder::with(&[("in", &MAIL.repeat(100)), ("out", b"old")]);
    for line in READERS.iter().filter(|line| **line != "detect") {
        // A limit on the size of files stands in for a disk that fills up half-way.
        let script = format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" {line} in -o out");
        let mut shell =
            crate::support::piped("sh", &["-c", &script, env!("CARGO_BIN_EXE_iso2022")]);
        Run::of(shell.current_dir(folder.path("")), b"").exits(2).says("cannot write out");
        assert_eq!(folder.read("out"), b"old", "{line}");
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2, "{line}");
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    for line in READERS.iter().chain(OTHERS) {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let run = Run::of(command(&words(line)).stdout(writer), MAIL);
        assert!(run.status < 2 && !run.stderr.contains("pipe"), "{line}: {run:?}");
    }
}

#[test]
fn the_files_around_an_unreadable_one_are_read() {
    let folder = Folder::with(&[("a", MAIL), ("b", MAIL)]);
    fs::create_dir(folder.path("folder")).unwrap();
    for line in READERS {
        let run = |files: &str| folder.run(&words(&format!("{line} {files}")), "");
        let both = run("a b").stdout;
        run("a missing b").exits(2).says("missing: No such file").prints(&both);
        // To `mail`, a directory is a folder of messages.
        if !line.starts_with("mail") {
            run("a folder b").exits(2).says("folder: Is a directory").prints(&both);
        }
    }
}
