//! How `check` and `explain` present what they find.

use std::fs;

use serde_json::json;

use crate::support::{Folder, Run, piped, run, workspace};

fn sample(name: &str) -> Vec<u8> {
    fs::read(workspace("corpus/samples").join(name)).unwrap()
}

#[test]
fn a_finding_shows_its_bytes_clause_and_help() {
    run(&["check"], sample("shift-at-level-1.4873"))
        .exits(1)
        .shows("error[so-si]: ")
        .shows("--> <stdin>:2, offset 24")
        .shows("  | 72 FC DF 65 0A 43 61 66 0E 69 0F 0A\n")
        .shows("  | r  .  .  e  LF C  a  f  SO i  SI LF\n")
        .shows("  |                         ^^\n")
        .shows("= clause: ISO/IEC 4873:1991 7.1")
        .shows("= help: ");
}

#[test]
fn the_bytes_are_shown_wherever_a_chunk_ends() {
    for offset in [8191, 8192, 8193, 139_264] {
        let bytes = [vec![b'a'; offset], vec![0xFF]].concat();
        let check = Folder::with(&[("a", &bytes)]).run(&["check", "-f", "ascii", "a"], "");
        check.exits(1).shows("| 61 61 61 61 61 61 61 61 FF\n");
    }
}

#[test]
fn repeats_are_summed_up_in_text_only() {
    let check =
        |args: &[&str]| run(&[&["check", "-f", "ascii"], args].concat(), [0xFF; 50]).exits(1);
    let count = |run: Run| run.text().matches("error[eighth-bit]").count();
    assert_eq!(count(check(&[]).shows("47 more").shows("50 errors")), 3);
    assert_eq!(count(check(&["--all"])), 50);
    assert_eq!(check(&["--format", "json"]).says("50 errors").json().len(), 50);
}

#[test]
fn a_finding_in_json_has_every_field() {
    let findings = run(&["check", "--level", "1", "--format", "json"], "a\n\x0E").exits(1).json();
    let keys = ["file", "offset", "length", "line", "rule", "severity", "clause"];
    assert_eq!(
        json!(keys.map(|key| &findings[0][key])),
        json!(["<stdin>", 2, 1, 2, "so-si", "error", "ISO/IEC 4873:1991 7.1"])
    );
    assert!(findings[0]["message"].is_string());
}

#[test]
fn the_summary_names_the_version() {
    run(&["check"], sample("greetings.4873")).exits(0).shows("conforms to").shows("level 3");
}

#[test]
fn a_level_must_agree_with_the_label() {
    run(&["check", "-f", "iso-4873", "--level", "2"], "").exits(0);
    run(&["check", "-f", "euc-jp", "--level", "2"], "").exits(2).says("contradicts");
}

#[test]
fn a_trace_accounts_for_every_byte_and_all_the_text() {
    for name in ["letter.jis", "greetings.4873"] {
        let rows = run(&["explain", "--format", "json"], sample(name)).exits(0).json();
        let mut offset = 0;
        for row in &rows {
            assert_eq!(row["offset"], offset);
            offset += row["length"].as_u64().unwrap();
        }
        assert_eq!(offset, sample(name).len() as u64);
        let text: String = rows.iter().map(|row| row["text"].as_str().unwrap()).collect();
        run(&["decode"], sample(name)).prints(text);
    }
}

#[test]
fn a_trace_is_safe_to_show_on_a_terminal() {
    let trace = run(&["explain", "-f", "iso-2022"], b"\x1B-L\xB0\x1B]0;title\x07\x9B2J")
        .shows("1B 2D 4C     01/11 02/13 04/12")
        .shows("G1 := ISO-IR 144")
        .shows("\"А\"");
    assert!(!trace.text().contains(|c: char| c.is_control() && c != '\n'));
}

#[test]
fn a_trace_names_the_registration_and_the_edition_that_is_read() {
    run(&["explain"], "\x1B$B0!\x1B(B")
        .shows("G0 := ISO-IR 87, JIS X 0208-1983, read as ISO-IR 168");
}

#[test]
fn a_detected_stream_may_change_its_level() {
    let stream = [&b"\x1B L\x1B!@\x1B\"C\x1B(B\x1B-Aa\n"[..], &sample("greetings.4873")].concat();
    run(&["check"], stream).exits(0);
}

#[test]
fn a_trace_shows_findings_in_place() {
    run(&["explain"], sample("shift-at-level-1.4873")).exits(1).shows("error[so-si]");
}

const MARKUP: &str = "</script>\n<img src=x>\n</table><h2>\n&amp;\n";

#[test]
fn markup_in_a_trace_is_escaped() {
    let page = run(&["explain", "--format", "html"], MARKUP).exits(0).shows("&lt;/script&gt;");
    assert!(!page.text().contains("<img"));
}

#[test]
#[ignore = "needs chromium"]
fn markup_in_a_trace_stays_text_in_a_browser() {
    let name = "<h3>name";
    let folder = Folder::with(&[(name, MARKUP.as_bytes())]);
    folder.run(&["explain", "--format", "html", "-o", "trace.html", name], "").exits(0);
    let mut chromium = piped("chromium", &["--headless", "--no-sandbox", "--dump-dom"]);
    chromium.arg(format!("--user-data-dir={}", folder.path("profile").display()));
    chromium.args(["--disable-background-networking", "--disable-component-update"]);
    // In the dump, only what the browser took for text is escaped.
    let dom = Run::of(chromium.arg(folder.path("trace.html")), b"")
        .exits(0)
        .shows("<bdi>&lt;/script&gt;</bdi>")
        .shows("<bdi>&lt;img src=x&gt;</bdi>")
        .shows("<bdi>&amp;amp;</bdi>")
        .shows("<h1>&lt;h3&gt;name");
    for tag in ["<script", "<img", "<h2", "<h3"] {
        assert!(!dom.text().contains(tag), "{tag}");
    }
}
