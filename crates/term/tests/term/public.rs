//! The terminal rows of the public manifest.

use std::path::{Path, PathBuf};
use std::{env, fs};

use iso2022_term::render;
use serde_json::Value;

use crate::support::{options, play, play_faulty};

fn public() -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared");
    env::var_os("ISO2022_SHARED").map_or_else(beside, PathBuf::from).join("public")
}

#[test]
#[ignore = "needs the shared test data"]
fn the_terminal_rows_of_the_manifest_pass() {
    let manifest = fs::read_to_string(public().join("manifest.tsv")).unwrap();
    let rows = manifest.lines().map(|row| row.split('\t').collect::<Vec<_>>());
    let rows: Vec<_> = rows.filter(|row| row[3] == "terminal").collect();
    assert!(!rows.is_empty());
    for row in rows {
        let input = fs::read(public().join(row[0])).unwrap();
        let expected = fs::read_to_string(public().join(row[1])).unwrap();
        match row[1].rsplit('.').next() {
            Some("jsonl") => expected.lines().for_each(check_case),
            Some("screen") => {
                let seen = play("vt100 screen 139x35", &input);
                assert_eq!(seen.trim_end(), expected.trim_end(), "{}", row[0]);
            }
            _ => {
                // The answer is the stream after luit, which has to give the same screens.
                assert!(iso2022::decode("vt100", &input).unwrap().text == expected, "{}", row[0]);
                let seen = render(&input, &options("vt100 ansi 80x24")).text;
                assert!(
                    !seen.is_empty() && seen == play_faulty("ansi 80x24", expected).0,
                    "{}",
                    row[0]
                );
            }
        }
    }
}

fn check_case(line: &str) {
    let case: Value = serde_json::from_str(line).unwrap();
    let hex = case["hex"].as_str().unwrap();
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
    let bytes: Vec<u8> = (0..hex.len()).step_by(2).map(byte).collect();
    assert_eq!(play("vt100", bytes).trim_end(), case["text"], "{}", case["id"]);
}
