//! Help, manual pages and completions.

use crate::support::{Folder, run};

#[test]
fn every_subcommand_has_an_example_and_a_manual_page() {
    let help = run(&["--help"], "").exits(0);
    let lines = help.text().lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = lines.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names: Vec<_> = names.filter_map(|line| line.split_whitespace().next()).collect();
    assert!(names.contains(&"sets"), "{names:?}");

    let folder = Folder::with(&[]);
    folder.run(&["man", "--dir", "."], "").exits(0);
    for name in names.into_iter().filter(|&name| name != "help") {
        run(&[name, "--help"], "").exits(0).shows("Example").shows(&format!("iso2022 {name}"));
        let page = String::from_utf8(folder.read(&format!("iso2022-{name}.1"))).unwrap();
        assert!(page.contains("\n.SH EXAMPLE"), "{page}");
    }
}

#[test]
fn completions_know_the_options_and_the_labels() {
    for shell in ["bash", "zsh", "fish"] {
        run(&["completions", shell], "").exits(0).shows("holding").shows("iso-2022-kr");
    }
}

#[test]
fn a_usage_error_does_not_echo_controls() {
    let run = run(&["sets", "--\x1B]0;title\x07"], "").exits(2).says(r"\x1B]0;title\x07");
    assert!(!run.stderr.contains(['\x1B', '\x07']));
}

#[test]
fn colour_is_off_in_a_pipe_unless_asked_for() {
    assert!(!run(&["sets", "show", "21"], "").text().contains('\x1B'));
    run(&["sets", "show", "21", "--color", "always"], "").shows("\x1B[1m");
}

#[test]
fn a_near_miss_is_taken_or_gets_a_tip() {
    let folder = Folder::with(&[("letter", b"Subject: one\n\n")]);
    folder.run(&["letter"], "").exits(2).says("iso2022 decode FILE");
    folder.run(&["-f", "euc-jp", "letter"], "").exits(2).says("iso2022 convert");
    folder.run(&["mail", "--format", "json", "letter"], "").exits(0).shows(r#""subject":"one""#);
    run(&["sets", "show", "jis x 0208"], "").exits(2).says("ir-87");
}

#[test]
fn labels_are_searched_by_name_alias_and_summary() {
    let names = |term| -> Vec<_> {
        let rows = run(&["labels", "--format", "json", term], "").exits(0).json();
        rows.iter().map(|row| row["name"].as_str().unwrap().to_owned()).collect()
    };
    assert_eq!(names("2022_KR"), ["ISO-2022-KR"]);
    assert!(names("korean").contains(&"EUC-KR".into()));
}
