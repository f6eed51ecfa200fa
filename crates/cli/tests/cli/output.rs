//! `-o`, and standard output.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

use crate::support::{Folder, Run, command, run};

const LATIN_1: &[u8] = b"caf\xE9";

fn decode(folder: &Folder, args: &[&str]) -> Run {
    folder.run(&[&["decode", "-f", "latin1"], args].concat(), "")
}

fn file_count(folder: &Folder) -> usize {
    fs::read_dir(folder.path(".")).unwrap().count()
}

#[test]
fn a_file_is_converted_in_place_and_keeps_its_permissions() {
    let folder = Folder::with(&[("a", LATIN_1)]);
    fs::set_permissions(folder.path("a"), Permissions::from_mode(0o751)).unwrap();
    decode(&folder, &["a", "-o", "a"]).exits(0).prints("");
    assert_eq!(folder.read("a"), "café".as_bytes());
    assert_eq!(fs::metadata(folder.path("a")).unwrap().permissions().mode() & 0o777, 0o751);
    assert_eq!(file_count(&folder), 1);
}

#[test]
fn a_new_file_gets_the_usual_permissions() {
    let folder = Folder::with(&[("a", LATIN_1)]);
    decode(&folder, &["a", "-o", "b"]).exits(0);
    let permissions = |name| fs::metadata(folder.path(name)).unwrap().permissions();
    assert_eq!(permissions("b"), permissions("a"));
}

#[test]
fn a_link_is_written_through() {
    let folder = Folder::with(&[("a", LATIN_1), ("old", b"old")]);
    for target in ["old", "new"] {
        let link = format!("to-{target}");
        symlink(target, folder.path(&link)).unwrap();
        decode(&folder, &["a", "-o", &link]).exits(0);
        assert!(folder.path(&link).is_symlink());
        assert_eq!(folder.read(target), "café".as_bytes());
    }
}

#[test]
fn a_named_pipe_is_written_to_and_not_replaced() {
    let folder = Folder::with(&[("a", LATIN_1)]);
    let path = folder.path("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
    let reader = std::thread::spawn(move || fs::read_to_string(path).unwrap());
    decode(&folder, &["a", "-o", "pipe"]).exits(0);
    assert!(fs::metadata(folder.path("pipe")).unwrap().file_type().is_fifo());
    assert_eq!(reader.join().unwrap(), "café");
}

#[test]
fn an_incomplete_run_keeps_the_old_file() {
    let folder = Folder::with(&[("a", LATIN_1)]);
    decode(&folder, &["a", "missing", "-o", "a"]).exits(2).says("a was not written");
    folder.run(&["decode", "-f", "ascii", "--on-error", "stop", "a", "-o", "a"], "").exits(1);
    assert_eq!(folder.read("a"), LATIN_1);
    assert_eq!(file_count(&folder), 1);
}

#[test]
#[cfg(target_os = "linux")]
fn a_killed_run_leaves_the_old_file_and_nothing_else() {
    use std::io::Write;

    let folder = Folder::with(&[("a", LATIN_1)]);
    let mut child = command(&["decode", "-o"]).arg(folder.path("a")).spawn().unwrap();
    // More than a pipe holds, so the output is open by the time that this returns.
    child.stdin.as_mut().unwrap().write_all(&[b'a'; 1 << 20]).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(folder.read("a"), LATIN_1);
    assert_eq!(file_count(&folder), 1);
}

#[test]
fn a_failure_to_write_names_the_file() {
    let folder = Folder::with(&[("a", LATIN_1)]);
    decode(&folder, &["a", "-o", "no/such"]).exits(2).says("cannot write no/such");
    decode(&folder, &["a", "-o", "."]).exits(2).says("Is a directory");
}

#[test]
fn a_file_is_not_appended_to_itself() {
    let folder = Folder::with(&[("a", LATIN_1)]);
    let file = File::options().append(true).open(folder.path("a")).unwrap();
    let mut decode = command(&["decode", "-f", "latin1"]);
    Run::of(decode.arg(folder.path("a")).stdout(file), b"").exits(2).says("also the output");
    assert_eq!(folder.read("a"), LATIN_1);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for args in [&["decode"][..], &["explain", "--format", "json"], &["labels"], &["man"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        Run::of(command(args).stdout(writer), b"text\n").exits(0).quietly();
    }
}

#[test]
fn json_holds_no_raw_controls() {
    let trace = run(&["explain", "-f", "latin1", "--format", "json"], b"\x7F\x85\xA0").exits(0);
    assert!(!trace.text().contains(['\x7F', '\u{85}']));
    let text: String = trace.json().iter().map(|row| row["text"].as_str().unwrap()).collect();
    assert_eq!(text, "\x7F\u{85}\u{A0}");
}
