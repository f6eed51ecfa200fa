//! Short ways to play a log.

use iso2022_term::{Format, Options, Player, Rendered, render};

/// Options written as on the command line: `"ansi 20x4 screen euc-jp"`.
pub fn options(words: &str) -> Options {
    let mut options = Options::default();
    for word in words.split_whitespace() {
        match word {
            "text" => options.format = Format::Text,
            "ansi" => options.format = Format::Ansi,
            "html" => options.format = Format::Html,
            "cast" => options.format = Format::Cast,
            "screen" => options.screen = true,
            _ => match word.parse() {
                Ok(size) => options.size = Some(size),
                Err(_) => options.label = Some(word.parse().unwrap()),
            },
        }
    }
    options
}

/// The output for a log that must have no faults.
#[track_caller]
pub fn play(words: &str, log: impl AsRef<[u8]>) -> String {
    let (text, faults) = play_faulty(words, log);
    assert_eq!(faults, [""; 0]);
    text
}

/// The output, and the messages.
pub fn play_faulty(words: &str, log: impl AsRef<[u8]>) -> (String, Vec<String>) {
    let Rendered { text, faults, .. } = render(log.as_ref(), &options(words));
    (text, faults.iter().map(ToString::to_string).collect())
}

/// Plays a log in pieces, and goes idle after each if `idles`.
pub fn play_pieces<'a>(
    words: &str,
    pieces: impl IntoIterator<Item = &'a [u8]>,
    idles: bool,
) -> String {
    let mut player = Player::new(&options(words), Vec::new());
    for piece in pieces {
        player.feed(piece, &mut |_| {}).unwrap();
        if idles {
            player.flush(&mut |_| {}).unwrap();
        }
    }
    player.end_log(&mut |_| {}).unwrap();
    String::from_utf8(player.finish().unwrap()).unwrap()
}

/// `line 0` to `line count-1`, each with this end.
pub fn numbered(count: usize, end: &str) -> String {
    (0..count).map(|n| format!("line {n}{end}")).collect()
}

/// Bytes that are the same in every run, and otherwise random.
pub fn noise(seed: u64, length: usize) -> Vec<u8> {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    let states = std::iter::successors(Some(seed), next).skip(2);
    states.map(|state| (state >> 56) as u8).take(length).collect()
}
