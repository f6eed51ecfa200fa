//! Clause 7, in both directions.

use iso2022_iso646::{Composed, Composer, MAX_LINE, decompose};
use iso2022_registry::Set;
use proptest::prelude::*;

fn feed(composer: &mut Composer, text: &str) -> Vec<Composed> {
    let mut output = Vec::new();
    for (offset, c) in (0..).zip(text.chars()) {
        composer.push(c, offset, &mut |composed| output.push(composed));
    }
    output
}

fn events(text: &str) -> Vec<Composed> {
    let mut composer = Composer::default();
    let mut output = feed(&mut composer, text);
    composer.flush(&mut |composed| output.push(composed));
    assert!(composer.is_empty());
    output
}

fn render(output: Vec<Composed>) -> String {
    let render = |composed| match composed {
        Composed::Char(c) => c,
        Composed::Overstrike { .. } => char::REPLACEMENT_CHARACTER,
    };
    output.into_iter().map(render).collect()
}

#[track_caller]
fn assert_reads(text: &str, expected: &str) {
    assert_eq!(render(events(text)), expected, "{text:?}");
}

#[test]
fn backspace_joins_in_either_order() {
    for (base, sign, expected) in [
        ('O', '"', "Ö"),
        ('a', '\'', "á"),
        ('C', ',', "Ç"),
        ('A', '`', "À"),
        ('a', '^', "â"),
        ('n', '~', "ñ"),
        ('o', '˝', "ő"),
        ('ü', '´', "ǘ"),
        ('q', '\'', "q\u{301}"),
        ('=', '/', "≠"),
        ('q', '_', "q\u{332}"),
        (',', '_', ",\u{332}"),
        ('/', '_', "/\u{332}"),
        ('x', 'x', "x"),
        ('_', '_', "_"),
        ('x', ' ', "x"),
    ] {
        assert_reads(&format!("{base}\x08{sign}"), expected);
        assert_reads(&format!("{sign}\x08{base}"), expected);
    }
}

#[test]
fn marks_stack_into_nfc() {
    assert_reads("e\x08^\x08'", "ế");
    assert_reads("'\x08c\x08,", "ḉ");
    assert_reads("_\x08e\x08e\x08'", "é\u{332}");
    assert_reads("ab\x08\x08__", "a\u{332}b\u{332}");
}

#[test]
fn a_bare_cr_overprints_the_line() {
    assert_reads("cafe x=y\r   '  /\r\nnext\r\n", "café x≠y\r\nnext\r\n");
    assert_reads("a c\r b d\n", "abcd\n");
    assert_reads("ab\r'\ncd\r,\n", "áb\nçd\n");
}

#[test]
fn delete_is_fill() {
    assert_reads("\x7Fe\x7F\x08\x7F\x7F'", "é");
}

#[test]
fn a_movement_that_joins_nothing_is_kept() {
    for text in ["a\r\r\n", "a\n\rb", "\x08a", "ab\x08", "ab\x08\r\n", "a\x08\x08'", "a\tb\r_"] {
        assert_reads(text, text);
    }
    let returns = format!("a{}", "\r".repeat(3 * MAX_LINE));
    assert_reads(&returns, &returns);
}

#[test]
fn a_control_does_not_shift_the_rest_of_an_overprint() {
    assert_reads("abc\r'\x07_", "ábc\x08\x08\x07_");
}

#[test]
fn cr_does_not_mistake_a_flush_for_the_start_of_the_line() {
    let mut composer = Composer::default();
    feed(&mut composer, "a");
    composer.flush(&mut |_| {});
    assert_eq!(render(feed(&mut composer, "e\r'\n")), "e\r'\n");
}

#[test]
fn an_overstrike_with_no_unicode_form_names_both_characters() {
    let fault = Composed::Overstrike { offset: 1, first: 'a', second: 'b' };
    assert_eq!(events("xa\x08by"), [Composed::Char('x'), fault, Composed::Char('y')]);
    for text in ["1\x08'", "o\x08/", "'\x08,", "a\x08b\x08c", "a\x08'\x08`\x08^\x08~\x08,\x08_"] {
        assert_reads(text, "\u{FFFD}");
    }
}

#[test]
fn only_a_bounded_line_is_held() {
    let longest = "a".repeat(MAX_LINE);
    assert_reads(&format!("{longest}\r'"), &format!("á{}", &longest[1..]));
    let too_long = format!("{longest}a\r'");
    assert_reads(&too_long, &too_long);

    let released = feed(&mut Composer::default(), &longest.repeat(10));
    assert!(released.len() >= 9 * MAX_LINE);
    assert_reads(&"e\x08'".repeat(10 * MAX_LINE), &"é".repeat(10 * MAX_LINE));
}

#[test]
fn every_decomposition_composes_again() {
    let mut count = 0;
    for c in ('\0'..=char::MAX).filter(|c| !('\u{300}'..='\u{36F}').contains(c)) {
        if let Some(strokes) = decompose(c, |other| other != c) {
            assert_reads(&String::from_iter(strokes), &c.to_string());
            count += 1;
        }
    }
    assert!(count > 500, "only {count} characters decompose");
}

#[test]
fn decomposition_keeps_to_the_version() {
    let spell = |version, c| {
        let set = Set::by_name(version).unwrap();
        decompose(c, |c| set.code(c).is_some()).map(String::from_iter)
    };
    assert_eq!(spell("ASCII", 'ǘ').unwrap(), "u\x08\"\x08'");
    assert_eq!(spell("ASCII", '≠').unwrap(), "=\x08/");
    assert_eq!(spell("ASCII", '\u{301}').unwrap(), "\x08'");
    assert_eq!(spell("ISO646-SE", 'ǻ').unwrap(), "å\x08'");
    assert_eq!(spell("ISO646-FR", 'ë').unwrap(), "e\x08¨");
    assert_eq!(spell("ISO646-DE", 'ñ'), None);
    assert_eq!(spell("ASCII", 'ß'), None);
}

proptest! {
    #[test]
    fn what_is_held_rebuilds_the_state(text in "(a{250})?[ab' _\x08\x08\r\n\t]{0,24}") {
        let mut composer = Composer::default();
        feed(&mut composer, &text);
        let mut rebuilt = Composer::default();
        for (c, offset) in composer.held() {
            rebuilt.push(c, offset, &mut |_| {});
        }
        prop_assert_eq!(rebuilt, composer);
    }

    #[test]
    fn text_without_overstrikes_is_unchanged(text in "([^\x08\r\x7F]|\r\n){0,600}") {
        prop_assert_eq!(render(events(&text)), text);
    }
}
