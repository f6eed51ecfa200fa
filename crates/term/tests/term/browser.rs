//! The page in Chromium.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::play;

/// Loads `page` as it is into a frame, and returns what `function` makes of its document.
fn inspect(page: &str, function: &str) -> Value {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("page.html"), page).unwrap();
    let frame = format!(
        "<!DOCTYPE html><meta charset=utf-8><script>function look(frame) {{
            const result = JSON.stringify(({function})(frame.contentDocument));
            document.body.textContent = 'RESULT' + [...new TextEncoder().encode(result)] + 'RESULT';
        }}</script><iframe src=page.html width=900 onload=look(this)></iframe>"
    );
    fs::write(folder.path().join("frame.html"), frame).unwrap();
    let output = Command::new("chromium")
        .args(["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"])
        .args(["--allow-file-access-from-files", "--user-data-dir=profile", "--dump-dom"])
        .arg(format!("file://{}/frame.html", folder.path().display()))
        .current_dir(&folder)
        .output()
        .expect("chromium");
    let dom = String::from_utf8(output.stdout).unwrap();
    let bytes = dom.rsplit("RESULT").nth(1).expect("no result").split(',');
    serde_json::from_slice(&bytes.map(|byte| byte.parse().unwrap()).collect::<Vec<u8>>()).unwrap()
}

#[test]
#[ignore = "needs chromium"]
fn markup_in_a_log_stays_text() {
    let log = "\n</pre><script>document.title = 'run'</script><img src=x onerror=alert(1)>&lt;\n\
        \x1b]0;</title><b>\x07\x1b[31m<!-- \x1b]8;;javascript:alert(1)\x07a\x1b]8;;\x07\n\
        \x1b]8;;https://a.example/\"onclick=\"alert(1)\x07b\x1b]8;;\x07 http://b.example/\"><i>\n";
    let seen = inspect(
        &play("html", log),
        "page => ({
            title: page.title,
            text: page.querySelector('pre').textContent,
            tags: [...new Set([...page.body.querySelectorAll('*')].map(e => e.localName))],
            attributes: [...new Set([...page.body.querySelectorAll('*')].flatMap(e => e.getAttributeNames()))],
            hosts: [...page.links].map(link => link.origin),
        })",
    );
    let wanted = json!({
        "title": "Terminal log",
        "text": play("text", log),
        "tags": ["pre", "span", "a"],
        "attributes": ["style", "href", "rel"],
        "hosts": ["https://a.example", "http://b.example"],
    });
    assert_eq!(seen, wanted);
}

#[test]
#[ignore = "needs chromium"]
fn boxes_line_up_around_wide_characters_and_have_their_colours() {
    let log = "\x1b(0lqqqqqqqq\x1b(B\x1b[31m┐\x1b[m\n\
        │abcdefgh\x1b[31m│\x1b[m\n\
        │漢字ｶﾅ😀\x1b[31m│\x1b[m\n\
        │\x1b$B!{&A\x1b(B\x1b[1m✔⠋e\u{301}⎺\x1b[0;31m│\x1b[m\n";
    let edges = inspect(
        &play("html", log),
        "page => [...page.querySelectorAll('[style]')].map(edge => [
            Math.round(edge.getBoundingClientRect().left),
            edge.getBoundingClientRect().top,
            page.defaultView.getComputedStyle(edge).color,
        ])",
    );
    let edges: Vec<(f64, f64, String)> = serde_json::from_value(edges).unwrap();
    assert_eq!(edges.len(), 4);
    for (row, (left, top, colour)) in edges.iter().enumerate() {
        assert!((left - edges[0].0).abs() <= 1.0, "{edges:?}");
        assert_eq!((top - edges[0].1, colour.as_str()), (18.0 * row as f64, "rgb(205, 0, 0)"));
    }
}
