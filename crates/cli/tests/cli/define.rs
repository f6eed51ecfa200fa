//! A user's own set.

use std::fs;

use crate::support::{Folder, Run, workspace};

fn sample() -> String {
    fs::read_to_string(workspace("corpus/samples/works-teleprinter.toml")).unwrap()
}

fn with_definition(toml: impl AsRef<[u8]>, args: &[&str], input: impl AsRef<[u8]>) -> Run {
    let folder = Folder::with(&[("set.toml", toml.as_ref())]);
    folder.run(&[args, &["--define", "set.toml"]].concat(), input)
}

#[test]
fn the_sample_reads_alike_however_it_was_saved() {
    let marked = format!("\u{FEFF}{}", sample().replace('\n', "\r\n"));
    let little = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let decomposed = sample().replace('Ä', "A\u{308}");
    for toml in [sample().into_bytes(), marked.into_bytes(), little, big, decomposed.into_bytes()] {
        let decode = ["decode", "-f", "works-teleprinter"];
        with_definition(toml, &decode, r"#[\]~").exits(1).prints("£ÄÖ]\u{FFFD}");
    }
}

#[test]
fn it_serves_wherever_a_registered_set_does() {
    let works = |args: &[&str], input: &[u8]| with_definition(sample(), args, input).exits(0);
    works(&["encode", "-t", "works-teleprinter"], "Ä£".as_bytes()).prints("[#");
    works(&["convert", "-f", "works-teleprinter", "-t", "latin1"], b"[").prints(b"\xC4");
    works(&["decode", "-f", "iso-2022", "--g1", "works-teleprinter"], b"\xDB").prints("Ä");
    works(&["decode"], b"[\x1B(5[").prints("[Ä");
    works(&["explain", "-f", "iso-2022"], b"\x1B)5").shows("works-teleprinter");
    works(&["sets", "show", "works-teleprinter"], b"").shows("ESC ( 5").shows("~ → unused");
    works(&["sets", "list", "ESC ( 5"], b"").shows("works-teleprinter");
}

#[test]
fn a_96_set_needs_no_base() {
    let toml = "name = 'signs'\nsize = 96\nfinal = '3/1'\n[positions]\n'10/0' = '☃'\n'7/15' = '☂'";
    with_definition(toml, &["decode", "-f", "iso-2022"], b"\x1B-1\xA0\xFF").exits(0).prints("☃☂");
}

#[test]
fn a_definition_is_made_once() {
    let define = |toml: &str| iso2022::define(toml.as_bytes()).unwrap();
    assert_eq!(define(&sample()), define(&format!("# The same.\n{}", sample())));
    assert_ne!(define(&sample()), define(&sample().replace('Ä', "Å")));
}

#[test]
fn a_mistake_gets_its_line_and_cause() {
    let mistakes: [(&[u8], &str); 14] = [
        (b"base = 'ascii'", "line 1: `name` is missing"),
        (b"name = ''", "line 1: `name` needs a letter"),
        (b"name = 'x'\nbsae = 'ascii'", "line 2: unknown key \"bsae\""),
        (b"name = 'x'\nbase = 'nothing'", "line 2: the base \"nothing\" is not a known set"),
        (b"name = 'x'\nbase = 87", "line 2: the base \"87\" is not a single-byte set"),
        (b"name = 'x'\nfinal = 'B'", "line 2: \"B\" is not a private final byte"),
        (b"name = 'x'\nfinal = 5", "line 2: `final` must be in quotes"),
        (b"name = 'x'\nsize = 95", "line 2: `size` must be"),
        (b"name = 'x'\n[positions]\n'5/16' = 'a'", "line 3: \"5/16\" is not a position"),
        (b"name = 'x'\n[positions]\n'2/0' = 'a'", "line 3: \"2/0\" is outside a set of 94"),
        (b"name = 'x'\n[positions]\n'5/1' = 'ab'", "line 3: \"ab\" is not one character"),
        (
            b"name = 'x'\n[positions]\n'5/1' = 'a'\n'05/01' = 'b'",
            "line 4: \"05/01\" is a position that",
        ),
        (b"name = 'x'\n[positions]\n'5/1' = '\xC4'", "line 3: the file is not UTF-8"),
        (b"name = 'x'\n\n[positions", "line 3: unclosed table"),
    ];
    for (toml, message) in mistakes {
        with_definition(toml, &["decode"], "").exits(2).says(&format!("set.toml: {message}"));
    }
}
