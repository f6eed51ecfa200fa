//! Charts and other lists of characters. They are in no language, so each line would seem to be in
//! a code of its own. What tells is that one code has all their characters.

use std::collections::HashSet;

use iso2022_parser::SS3;

use super::candidate::{self, Candidate};
use super::detection::Detection;
use super::reading::Reading;
use super::words::words;
use crate::{Decoder, Label, Status};

const EVIDENCE: &str = "a list of different characters";

/// Even Chinese prose repeats a character within this many.
const FEWEST: usize = 48;

/// Text that reads well as language must go on for this many with no repeat.
const FEWEST_IF_TYPICAL: usize = 256;

/// The likeliest code in which `text` is a list of characters, if there is one. With spaces between
/// them, a list can read as `is_typical` text.
pub fn detect(text: &[u8], declared: Option<&Label>, is_typical: bool) -> Option<Detection> {
    if is_typical && !starts_with_different_pairs(text) {
        return None;
    } else if let Some(label) = declared.filter(|label| is_list(label, text)) {
        return Some(Detection::guessed(label.clone(), EVIDENCE, true));
    }
    // Any bytes are a list in most single-byte codes, so the commonest stands for them all.
    let is_tried = |it: &&Candidate| it.wide_language().is_some() || it.name == "windows-1252";
    let tried = candidate::ALL.iter().filter(is_tried).filter(|_| declared.is_none());
    let lists = tried.filter_map(|candidate| {
        Some((candidate, candidate.labels().find(|label| is_list(label, text))?))
    });
    let (_, label) =
        lists.min_by_key(|&(candidate, _)| Reading::of(candidate, words(text)).cost())?;
    Some(Detection::guessed(label.clone(), EVIDENCE, false))
}

/// Whether `detection` came from here.
pub fn has_found(detection: &Detection) -> bool {
    detection.evidence.starts_with(EVIDENCE)
}

/// A quick test, which prose fails within a line or two.
fn starts_with_different_pairs(text: &[u8]) -> bool {
    let (mut bytes, mut seen) = (text.iter().filter(|&&byte| byte != SS3), Vec::new());
    while seen.len() < FEWEST_IF_TYPICAL {
        let pair = (bytes.find(|byte| !byte.is_ascii()), bytes.next());
        if pair.1.is_none() || seen.contains(&pair) {
            return false;
        }
        seen.push(pair);
    }
    true
}

fn is_list(label: &Label, bytes: &[u8]) -> bool {
    let mut text = String::new();
    if Decoder::new(label).decode_to_string(bytes, &mut text, false).status != Status::InputEmpty {
        return false;
    }
    let characters: Vec<char> = text.chars().filter(|c| !c.is_ascii()).collect();
    let repeats = characters.len() - characters.iter().collect::<HashSet<_>>().len();
    // A code's private area is where other codes have characters.
    let is_private = |c: &char| matches!(c, '\u{E000}'..='\u{F8FF}');
    characters.len() >= FEWEST
        && repeats * FEWEST < characters.len()
        && !characters.iter().any(is_private)
}
