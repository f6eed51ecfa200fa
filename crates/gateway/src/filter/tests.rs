use iso2022::{Decoder, Encoder, Label};

use super::*;

fn keys(label: &str) -> Filter<Encoder> {
    Filter::new(Encoder::new(&label.parse().unwrap()).unwrap().pass_controls(true))
}

fn screen(label: &str) -> Filter<Decoder> {
    Filter::new(Decoder::new(&label.parse().unwrap()).pass_controls(true))
}

impl<C: Convert + Clone> Filter<C> {
    fn on_telnet(self) -> Self {
        Self { telnet: Some(telnet::Parser::default()), ..self }
    }

    /// Asserts what has come out by the pause after `input`.
    #[track_caller]
    fn gives(mut self, input: impl AsRef<[u8]>, output: impl AsRef<[u8]>) -> Self {
        let actual = self.pass(input.as_ref(), Next::Pause);
        assert_eq!(actual.escape_ascii().to_string(), output.as_ref().escape_ascii().to_string());
        self
    }

    /// Asserts the same of `input` in pieces of every size.
    #[track_caller]
    fn always_gives(self, input: &[u8], output: &[u8]) -> Self {
        for size in 1..input.len() {
            let mut filter = self.clone();
            let actual: Vec<_> =
                input.chunks(size).flat_map(|c| filter.pass(c, Next::Pause)).collect();
            assert_eq!(actual, output, "in pieces of {size}");
        }
        self.gives(input, output)
    }

    #[track_caller]
    fn has_faults(self, count: u64) {
        assert_eq!(self.traffic.faults, count, "{:?}", self.traffic.first_fault);
    }
}

const CODES: [&str; 3] = ["euc-jp", "iso-2022-jp", "iso-8859-1"];
const KEYS: [&str; 9] =
    ["a", "\r", "\x03", "\x7f", "\x1bOA", "\x1b[1;5C", "\x1b[31m", "\x1bx", "\x1b\x1b[A"];

#[test]
fn a_key_arrives_at_once_and_so_does_its_echo() {
    for label in CODES {
        for key in KEYS {
            keys(label).gives(key, key).gives("x", "x").has_faults(0);
            screen(label).always_gives(key.as_bytes(), key.as_bytes()).has_faults(0);
        }
    }
}

#[test]
fn every_code_that_can_be_written_sends_a_key_at_once() {
    for label in Label::all().filter(|label| label.encodes && label.name.parse::<Label>().is_ok()) {
        let (mut keys, mut screen) = (keys(&label.name), screen(&label.name));
        let typed = keys.pass(b"1", Next::Pause);
        if keys.traffic.faults == 0 {
            assert_eq!(screen.pass(&typed, Next::Pause), b"1", "{}", label.name);
        }
        assert!(!typed.is_empty() || keys.traffic.faults == 1, "{}", label.name);
    }
}

#[test]
fn a_key_after_kanji_is_read_as_a_key() {
    keys("iso-2022-jp").gives("日", "\x1b$BF|").gives("\x1bOA", "\x1b(B\x1bOA").has_faults(0);
    keys("euc-jp").gives("日\x1bOA", b"\xc6\xfc\x1bOA").has_faults(0);
    screen("euc-jp").always_gives(b"\xc6\xfc\x1bOA\xcb\xdc", "日\x1bOA本".as_bytes()).has_faults(0);
}

#[test]
fn a_designated_g3_keeps_its_single_shift() {
    screen("iso-2022-cn-ext").gives("\x1b$+I\x1bO!!", "丨").has_faults(0);
}

#[test]
fn a_lone_escape_waits_only_where_it_may_start_a_designation() {
    for label in CODES {
        keys(label).gives("\x1b", "\x1b").gives("\x1b", "\x1b").gives("OA", "OA").has_faults(0);
    }
    screen("euc-jp").gives(b"\xc6\xfc\x1b", "日\x1b").gives("\x1b", "\x1b").has_faults(0);
    screen("iso-8859-1").gives("\x1b", "\x1b").has_faults(0);
    screen("iso-2022-jp").gives("\x1b", "").gives("\r", "\x1b\r").has_faults(0);
    screen("iso-2022-jp").gives("\x1b", "").gives("$BF|", "日").has_faults(0);
}

#[test]
fn only_an_incomplete_character_waits() {
    screen("euc-jp").gives(b"a\xc6", "a").gives(b"\xfc", "日").has_faults(0);
    screen("iso-2022-jp").gives("\x1b$BF|K", "日").gives("\\", "本").has_faults(0);
    keys("euc-jp").gives(b"a\xe6\x97", "a").gives(b"\xa5", b"\xc6\xfc").has_faults(0);
    keys("iso-2022-jp").gives(b"a\xe6", "a").gives(b"\x97\xa5", "\x1b$BF|").has_faults(0);
    keys("iso-8859-1").gives(b"a\xc3", "a").gives(b"\xa9", b"\xe9").has_faults(0);

    let mut cut = screen("euc-jp").gives(b"\xc6", "");
    assert_eq!(cut.pass(&[], Next::End), "\u{FFFD}".as_bytes());
    cut.has_faults(1);
}

#[test]
fn a_client_cannot_designate() {
    for label in CODES {
        keys(label).gives("\x1b$B", "?$B").gives("\x1b(0", "?(0").has_faults(2);
        keys(label).gives("\x1b", "\x1b").gives("$B", "\x18$B");
        keys(label).gives("\x1b(", "\x1b\x18(").gives("0", "0");
        keys(label).on_telnet().gives(b"\x1b\xff\xf1$B", b"\x1b\xff\xf1\x18$B");
    }
}

#[test]
fn keys_that_look_like_shifts_pass_where_they_shift_nothing() {
    let shifts = "\x0e\x0f\x1bn\x1bN";
    keys("euc-jp").gives(shifts, shifts).has_faults(0);
    keys("iso-8859-1").gives(shifts, shifts).has_faults(0);
    keys("iso-2022-jp").gives(shifts, "???n?N").has_faults(4);
    let own = keys("iso-2022-jp").converter.trust_pauses(true);
    Filter::new(own).gives(shifts, shifts).has_faults(0);
}

#[test]
fn byte_ff_is_a_character_where_the_code_has_one() {
    screen("iso-8859-1").gives(b"\xff", "ÿ").has_faults(0);
    screen("iso-8859-1").on_telnet().always_gives(b"a\xff\xffb", "aÿb".as_bytes()).has_faults(0);
    keys("iso-8859-1").gives("ÿ", b"\xff").has_faults(0);
    keys("iso-8859-1").on_telnet().gives("ÿaÿÿ", b"\xff\xffa\xff\xff\xff\xff").has_faults(0);
    for label in ["euc-jp", "iso-2022-jp"] {
        screen(label).gives(b"\xffa", "\u{FFFD}a").has_faults(1);
        screen(label).on_telnet().always_gives(b"\xff\xffa", "\u{FFFD}a".as_bytes()).has_faults(1);
        keys(label).on_telnet().gives(b"\xff\xffa", "?a").has_faults(1);
    }
}

#[test]
fn telnet_commands_pass_untouched() {
    // WILL EXOPL, DO ECHO, GA, and a window size with a doubled 0xFF, an ESC and a byte like SE.
    let commands = b"\xff\xfb\xff\xff\xfd\x01\xff\xf9\xff\xfa\x1f\xf0\xff\xff\x1b\xa4\xff\xf0";
    for label in CODES {
        keys(label).on_telnet().always_gives(commands, commands).gives("a", "a").has_faults(0);
        screen(label).on_telnet().always_gives(commands, commands).gives("a", "a").has_faults(0);
    }
}

#[test]
fn a_command_keeps_its_place_and_may_cut_a_character() {
    keys("euc-jp").on_telnet().always_gives(b"ab\xff\xf4c", b"ab\xff\xf4c");
    screen("euc-jp").on_telnet().always_gives(b"\xc6\xff\xf1\xfc", b"\xff\xf1\xe6\x97\xa5");
    screen("iso-2022-jp").on_telnet().always_gives(b"\x1b$\xff\xf1BF|", b"\xff\xf1\xe6\x97\xa5");
}

#[test]
fn broken_telnet_carries_no_text_past_the_converter() {
    screen("iso-8859-1").on_telnet().always_gives(b"\xffa", "ÿa".as_bytes());
    keys("iso-2022-jp").on_telnet().gives(b"\xff\x1b$B", "??$B");
    keys("iso-2022-jp")
        .on_telnet()
        .gives(b"\xff\xfa\x18\xff\xf1\x1b$B", b"\xff\xfa\x18\xff\xf0\xff\xf1?$B");
    assert_eq!(screen("iso-8859-1").on_telnet().pass(b"\xff", Next::End), "ÿ".as_bytes());
}

#[test]
fn a_stopped_filter_returns_to_ascii_and_passes_no_more() {
    let encoder = keys("iso-2022-jp").converter.on_error(iso2022::OnError::Skip);
    let filter = Filter { stops_at_fault: true, ..Filter::new(encoder).on_telnet() };
    filter.gives(["日😀a".as_bytes(), b"\xff\xf1b"].concat(), "\x1b$BF|\x1b(B").has_faults(1);
}
