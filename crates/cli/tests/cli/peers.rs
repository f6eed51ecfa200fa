//! Other implementations read back what we write.

use std::fs;

use crate::support::{Run, piped, run, shared};

/// A label, its name in CPython, and a public text in a language that it is used for.
const TEXTS: [(&str, Option<&str>, &str); 15] = [
    ("ISO-2022-JP", Some("iso2022_jp"), "emacs/TUTORIAL.ja.utf8"),
    ("ISO-2022-JP", Some("iso2022_jp"), "perl-encode/jisx0208.utf"),
    ("ISO-2022-JP-2", Some("iso2022_jp_2"), "perl-encode/jisx0212.utf"),
    ("ISO-2022-JP-2", Some("iso2022_jp_2"), "cpython/iso2022_kr-utf8.txt"),
    ("ISO-2022-JP-2", Some("iso2022_jp_2"), "cpython/gb2312-utf8.txt"),
    ("ISO-2022-JP-3", Some("iso2022_jp_3"), "cpython/euc_jisx0213-utf8.txt"),
    ("ISO-2022-KR", Some("iso2022_kr"), "glibc/ISO-2022-KR..UTF8"),
    ("ISO-2022-CN", None, "glibc/ISO-2022-CN..UTF8"),
    ("ISO-2022-CN-EXT", None, "emacs/cangjie-table.cns.utf8"),
    ("EUC-JP", Some("euc_jp"), "glibc/EUC-JP..UTF8"),
    ("EUC-JISX0213", Some("euc_jisx0213"), "cpython/euc_jisx0213-utf8.txt"),
    ("EUC-KR", Some("euc_kr"), "cpython/iso2022_kr-utf8.txt"),
    ("EUC-CN", Some("gb2312"), "perl-encode/gb2312.utf"),
    ("EUC-TW", None, "glibc/EUC-TW..UTF8"),
    ("ISO-8859-2", Some("iso8859_2"), "glibc/ISO-8859-2..UTF8"),
];

fn assert_reads_back(label: &str, file: &str, program: &str, args: &[&str]) {
    let text = fs::read_to_string(shared("public").join(file)).unwrap();
    let coded = run(&["encode", "-t", label], &text).exits(0).stdout;
    run(&["check", "-f", label], &coded).exits(0);
    let read = Run::of(&mut piped(program, args), &coded);
    assert_eq!(read.status, 0, "{file} in {label}: {}", read.stderr);
    let difference = text.chars().zip(read.text().chars()).find(|(ours, theirs)| ours != theirs);
    assert_eq!((difference, read.stdout.len()), (None, text.len()), "{file} in {label}");
}

#[test]
#[ignore = "needs glibc's iconv and the public test data"]
fn glibc_reads_what_we_write() {
    for (label, _, file) in TEXTS {
        assert_reads_back(label, file, "iconv", &["-f", label, "-t", "UTF-8"]);
    }
}

#[test]
#[ignore = "needs python3 and the public test data"]
fn cpython_reads_what_we_write() {
    const SCRIPT: &str =
        "import sys; sys.stdout.buffer.write(sys.stdin.buffer.read().decode(sys.argv[1]).encode())";
    for (label, codec, file) in TEXTS {
        if let Some(codec) = codec {
            assert_reads_back(label, file, "python3", &["-c", SCRIPT, codec]);
        }
    }
}
