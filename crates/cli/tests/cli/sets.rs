//! `iso2022 sets`

use serde_json::{Value, json};

use crate::support::run;

fn listed(terms: &[&str]) -> Vec<Value> {
    let sets = run(&[&["sets", "list", "--format", "json"], terms].concat(), "").exits(0).json();
    sets.iter().map(|set| set["id"].clone()).collect()
}

#[test]
fn the_whole_register_is_listed() {
    let sets = run(&["sets", "list", "--format", "json"], "").exits(0).json();
    assert_eq!(sets.iter().filter(|set| set["ir"].is_string()).count(), 186);
    let kanji = sets.iter().find(|set| set["ir"] == "87").unwrap();
    let fields = ["kind", "final", "name", "mapped"].map(|key| &kanji[key]);
    assert_eq!(json!(fields), json!(["94^2", "B", "JIS X 0208-1983", true]));
}

#[test]
fn a_set_is_found_by_number_name_or_escape_sequence() {
    for term in ["144", "ISO-IR-144", "8859-5", "ESC - L", "ESC.L", "1B 2D 4C", "ESC 02/13 04/12"] {
        assert_eq!(listed(&[term]), ["ir-144"], "{term}");
    }
    assert_eq!(listed(&["9-1"]), ["ir-9-1"]);
    assert_eq!(listed(&["\x1B$(B"])[0], "ir-87");
    assert_eq!(listed(&["ESC & @ ESC $ B"]), ["ir-168"]);
}

#[test]
fn a_set_is_found_by_what_it_holds() {
    assert_eq!(listed(&["ğ", "right half"]), ["ir-109", "ir-148"]);
    assert_eq!(listed(&["U+011F", "ĉ", "right half"]), ["ir-109"]);
    run(&["sets", "list", "🦀", "8859"], "").exits(0).prints("").says("no set matches");
}

#[test]
fn a_version_is_drawn_with_its_differences_marked() {
    let chart = run(&["sets", "show", "iso646-de"], "").exits(0);
    chart
        .shows("ESC ( K")
        .shows("01/11 02/08 04/11")
        .shows(" 11 │  +   │  ;   │  K   │  Ä*  │  k   │  ä*  │")
        .shows("7/14  ~ → ß  U+00DF LATIN SMALL LETTER SHARP S");
}

#[test]
fn other_kinds_of_set_are_drawn() {
    run(&["sets", "show", "ESC $ B"], "").exits(0).shows("ISO-IR 87").shows("3020     亜 唖");
    run(&["sets", "show", "1"], "").exits(0).shows("LINE FEED").shows("format effector");
    run(&["sets", "show", "169"], "").exits(0).shows("No mapping");
    run(&["sets", "show", "100", "--names"], "").exits(0).shows("14/09  é  U+00E9");
}

#[test]
fn only_a_94_set_can_be_verified() {
    run(&["sets", "verify", "57"], "").exits(1).shows("error[alternative-not-allowed]: 2/4");
    run(&["sets", "verify", "87"], "").exits(2).says("94 characters");
    run(&["sets", "verify", "no-such-set"], "").exits(2).says("sets list");
}
