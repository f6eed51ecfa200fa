//! Terminal logs.

use iso2022_term::{Format, Options, Player, render};

use crate::case::{Case, known};

/// Nothing in a log becomes a control of the output or markup of the page, however it arrives,
/// and a transcript is its own transcript.
pub fn term(data: &[u8]) {
    let mut case = Case::new(data);
    let mut options = Options::default();
    options.format = case.choose(&[Format::Text, Format::Ansi, Format::Html, Format::Cast]);
    options.size = case.choose(&["", "", "2x1", "7x4", "40x3"]).parse().ok();
    options.screen = case.one_in(4);
    options.label = case.one_in(3).then(|| case.label());

    let mut player = Player::new(&options, Vec::new());
    let mut report = |fault: iso2022_term::Fault| {
        assert!(!fault.to_string().contains(char::is_control), "{fault:?}");
    };
    for piece in case.stream.chunks(case.choose(&[1, 16, usize::MAX])) {
        player.feed(piece, &mut report).unwrap();
        if case.one_in(4) {
            player.flush(&mut report).unwrap();
        }
    }
    player.end_log(&mut report).unwrap();
    let output = String::from_utf8(player.finish().unwrap()).unwrap();

    match options.format {
        Format::Cast => {
            for line in output.lines() {
                serde_json::from_str::<serde_json::Value>(line).expect(line);
            }
        }
        Format::Html => assert_inert(&output),
        Format::Ansi => assert_plain(&without_sgr(&output)),
        _ => {
            assert_plain(&output);
            // After a line of its own, it cannot be taken for a recording.
            let transcript = format!(".\n{output}");
            let mut options = Options::default();
            options.label = Some(known("xterm").clone());
            assert_eq!(
                render(transcript.as_bytes(), &options).text.trim_end(),
                transcript.trim_end()
            );
        }
    }
}

fn assert_plain(text: &str) {
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
}

fn without_sgr(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        let rest = piece.trim_start_matches(|c| matches!(c, '0'..='9' | ';' | ':'));
        text + rest.strip_prefix('m').expect("only SGR")
    })
}

/// The log's part of the page has only spans and links to the web.
fn assert_inert(page: &str) {
    assert_plain(page);
    let (_, body) = page.split_once("<pre").unwrap();
    let (body, _) = body.rsplit_once("</pre>").unwrap();
    for piece in body.split('<').skip(1) {
        let (tag, _) = piece.split_once('>').unwrap();
        let parts: Vec<&str> = tag.split('"').collect();
        let is_inert = match parts[..] {
            ["span" | "/span" | "/a"] | ["span class=" | "span style=", _, ""] => true,
            ["span class=", _, " style=", _, ""] => true,
            ["a href=", address, " rel=", _, ""] => {
                let address = address.to_ascii_lowercase();
                address.starts_with("http://") || address.starts_with("https://")
            }
            _ => false,
        };
        assert!(is_inert, "<{tag}>");
    }
}
