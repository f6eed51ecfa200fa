//! Finding the code in which some 8-bit text costs least.

use super::candidate::{self, Candidate};
use super::character::{Character, Cost, bits};
use super::designations::mail_language;
use super::detection::Detection;
use super::hints::Hints;
use super::language::{self, Language};
use super::reading::Reading;
use super::words::{ascii_words, count_high, count_utf8, telling_words, words};
use crate::Label;

/// A reading that falls this far behind the best is given up.
const BEAM: Cost = bits(100);
/// The lead over every other text that makes an answer confident.
const CONFIDENT_LEAD: Cost = bits(10);

/// What the hints take off a code's cost, in place of its rarity.
const DECLARED: Cost = bits(12);
const NEARBY: Cost = bits(7);
const SAME_LANGUAGE: Cost = bits(3);
/// Other codes are seldom valid UTF-8 by chance.
const VALID_UTF8: Cost = bits(10);

/// Text in another script than Latin seldom has nothing but lone bytes above 0x7F.
const LONE_LETTERS: Cost = bits(6);

/// The most that the words in ASCII can count against a language. They may be in another.
const MOST_FOR_ASCII: Cost = bits(10);

/// The code that some text is most likely in.
#[derive(Clone, Copy, Debug)]
pub struct Winner {
    pub candidate: &'static Candidate,
    pub confident: bool,
    /// Whether the text reads as language in it.
    pub plausible: bool,
    /// Whether the text is like most in that code, with no fault.
    pub typical: bool,
}

/// The hints, as candidates.
#[derive(Clone, Copy, Debug, Default)]
pub struct Priors {
    declared: Option<&'static Candidate>,
    nearby: Option<&'static Candidate>,
    language: Option<&'static str>,
    terminal: bool,
}

impl Priors {
    pub fn new(hints: Hints) -> Self {
        let [declared, nearby] =
            [hints.declared, hints.nearby].map(|it| it.and_then(Candidate::of));
        let language = |label: Option<&Label>, candidate: Option<&Candidate>| match candidate {
            Some(candidate) => candidate.wide_language(),
            None => label.and_then(mail_language),
        };
        let language =
            language(hints.declared, declared).or_else(|| language(hints.nearby, nearby));
        Self { declared, nearby, language, terminal: hints.terminal }
    }

    fn handicap(self, candidate: &'static Candidate) -> Cost {
        match candidate {
            _ if self.declared == Some(candidate) => -DECLARED,
            _ if self.nearby == Some(candidate) => -NEARBY,
            _ if self.language.is_some() && self.language == candidate.wide_language() => {
                -SAME_LANGUAGE
            }
            _ if self.terminal && candidate.name == "IBM437" => bits(3),
            _ => candidate.prior,
        }
    }
}

impl Winner {
    const fn certain(candidate: &'static Candidate) -> Self {
        Self { candidate, confident: true, plausible: true, typical: true }
    }

    pub fn detection(self, text: &[u8], hints: Hints) -> Detection {
        let hinted = |label: &&Label| Candidate::of(label) == Some(self.candidate);
        let declared = hints.declared.filter(hinted);
        let evidence = match count_high(text) {
            _ if self.candidate.is_utf8() && count_utf8(text).1 == 0 => "valid UTF-8".into(),
            _ if self.candidate.is_utf8() => "UTF-8 with some faults".into(),
            _ if declared.is_some() => "its label".into(),
            1 => "the statistics of 1 byte above 0x7F".into(),
            high => format!("the statistics of {high} bytes above 0x7F"),
        };
        let label = self.candidate.label_for(text, declared.or(hints.nearby.filter(hinted)));
        Detection::guessed(label, evidence, self.confident)
    }
}

/// The code of the first line of words in `text`, if that clearly is not the code of the `whole`.
pub fn rank_opening(text: &[u8], priors: Priors, whole: Winner) -> Option<Winner> {
    let line = text.split_inclusive(|&byte| byte == b'\n').find(|line| !line.is_ascii())?;
    let winner = rank(line, priors);
    let is_clear = winner.confident && winner.typical && winner.candidate != whole.candidate;
    (is_clear && Reading::of(winner.candidate, words(line)).has_words()).then_some(winner)
}

/// The code in which `text` costs least. It has no escape sequences, and is not all ASCII.
pub fn rank(text: &[u8], priors: Priors) -> Winner {
    let (good, bad) = count_utf8(text);
    if good >= 6 && good >= 3 * bad {
        return Winner { confident: bad == 0 || good >= 16, ..Winner::certain(Candidate::utf8()) };
    }
    if let Some(candidate) = evident(text, priors).filter(|_| bad > 0) {
        return Winner::certain(candidate);
    }
    let has_high_pair = text.windows(2).any(|pair| pair[0] & pair[1] >= 0x80);
    let reading = |candidate: &'static Candidate| {
        // A label is often used for a language that it was not made for.
        let mut reading = match priors.declared == Some(candidate) {
            true => Reading::in_languages(candidate, language::ALL.iter()),
            false => Reading::new(candidate),
        };
        reading.handicap = priors.handicap(candidate);
        match (candidate.is_utf8(), good, bad) {
            (true, _, 0) => reading.handicap -= VALID_UTF8 + script_allowance(text),
            // Nothing in the text bears out a label that says UTF-8.
            (true, 0, _) => reading.handicap = 0,
            _ if !has_high_pair && !candidate.languages()[0].is_latin() => {
                reading.handicap += LONE_LETTERS
            }
            _ => {}
        }
        reading
    };
    let is_possible = |it: &&Candidate| !it.is_utf8() || good > 0 || priors.declared == Some(it);
    let winner =
        race(candidate::ALL.iter().filter(is_possible).map(reading).collect(), text, priors);
    let may_be_out_of_step = !winner.confident && words(text).any(|word| word.len() > 16);
    if !may_be_out_of_step || winner.candidate.is_utf8() {
        return winner;
    }
    let wide = candidate::ALL.iter().filter(|it| it.wide_language().is_some());
    let rivals = wide.map(|candidate| reading(candidate).realigning());
    let second = race(rivals.chain([reading(winner.candidate)]).collect(), text, priors);
    if second.candidate == winner.candidate { winner } else { second }
}

/// The languages know few scripts, so what UTF-8 has of another is allowed for: characters that
/// come from one block, or from beyond the first plane.
fn script_allowance(text: &[u8]) -> Cost {
    let characters = text.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    let blocks: Vec<u32> =
        characters.filter(|c| !c.is_ascii()).map(|c| u32::from(c) >> 7).collect();
    let neighbours = blocks.windows(2).filter(|pair| pair[0] == pair[1]).count();
    bits(14) * (neighbours + blocks.iter().filter(|&&block| block >= 0x200).count()) as i32
}

/// A likely code in which the first words cost so little that no other need be tried.
fn evident(text: &[u8], priors: Priors) -> Option<&'static Candidate> {
    const BYTES: usize = 96;
    let fits = |candidate: &&'static Candidate| {
        let (mut reading, mut room) = (Reading::new(candidate), BYTES);
        for word in words(text) {
            reading.add(&word[..word.len().min(room)]);
            room = room.saturating_sub(word.len());
            if room == 0 || reading.faults > 0 {
                break;
            }
        }
        let rate = if candidate.is_single_byte() { 9 } else { 11 };
        let slack = if priors.declared == Some(candidate) { 0 } else { -bits(32) };
        reading.faults == 0 && reading.is_within(rate, slack)
    };
    let common = candidate::ALL.iter().filter(|it| it.wide_language().is_some()).take(5);
    priors.declared.filter(|it| !it.is_utf8()).into_iter().chain(common).find(fits)
}

/// Reads `text` in each code, a word at a time, until one is left or the words run out.
fn race(mut readings: Vec<Reading>, text: &[u8], priors: Priors) -> Winner {
    let is_declared = |reading: &Reading| priors.declared == Some(reading.candidate);
    let guards_label = priors.declared.is_some_and(Candidate::is_single_byte);
    let (mut high, mut has_nonsense) = (0, false);
    for word in telling_words(text) {
        let own = count_high(word);
        let before = readings.iter().any(Reading::is_established).then(|| readings.clone());
        for reading in &mut readings {
            reading.add(word);
            reading.prune(BEAM / 2);
            if guards_label && reading.candidate.is_single_byte() && !is_declared(reading) {
                // Text in an unknown language would fall behind little by little.
                reading.handicap += bits(own as i32);
            }
        }
        // A word in yet another code is nonsense in all that are left, and must not choose among them.
        let is_nonsense = |before: &Vec<Reading>| {
            !readings.iter().zip(before).any(|(now, before)| now.is_plausible_since(before))
        };
        if let Some(before) = before.filter(is_nonsense) {
            (readings, has_nonsense) = (before, true);
            continue;
        }
        high += own;
        let least = readings.iter().map(|reading| reading.total(|_| 0)).min().unwrap_or(0);
        readings.retain(|reading| reading.total(|_| 0) <= least + BEAM || is_declared(reading));
        if readings.len() == 1 {
            break;
        }
    }

    let mut ascii = AsciiEvidence::new(if readings.len() > 1 { text } else { &[] });
    let mut totals: Vec<_> =
        readings.iter().map(|it| (it.total(|l| ascii.against(l)), it)).collect();
    totals.sort_by_key(|&(total, _)| total);
    let (least, best) = totals[0];
    let rival = totals.iter().find(|(_, reading)| reading.digest != best.digest);
    let lead = rival.map_or(BEAM, |(total, _)| total - least);
    let is_valid_utf8 = best.candidate.is_utf8() && best.faults == 0;
    let plausible = is_valid_utf8 || best.is_plausible();
    let typical = is_valid_utf8 || best.is_typical() && !has_nonsense;
    let is_enough = high > 1 || priors.nearby == Some(best.candidate);
    let confident = plausible && lead >= CONFIDENT_LEAD && is_enough;
    // Faults under a label are reported, which is better than a weak guess at another language.
    let is_expected =
        best.candidate.wide_language().is_some_and(|own| Some(own) == priors.language)
            || best.candidate.is_utf8()
            || best.candidate.name == "windows-1252";
    // One character of another legacy code does not contradict a label.
    let is_little =
        high <= 2 && !best.candidate.is_utf8() && best.candidate.wide_language().is_some();
    let stands = |declared: &&Reading| {
        declared.digest == best.digest
            || declared.faults == 0 && is_little
            || !plausible
            || declared.faults > 0 && !(confident && high >= 3 || is_expected)
    };
    match readings.iter().find(|reading| is_declared(reading)).filter(stands) {
        Some(declared) => {
            Winner { plausible: declared.is_plausible(), ..Winner::certain(declared.candidate) }
        }
        None => Winner { candidate: best.candidate, confident, plausible, typical },
    }
}

/// What the words in ASCII say of the language.
struct AsciiEvidence {
    characters: Vec<Character>,
    words: i32,
    /// Their cost in the language that suits them best, once that is needed.
    least: Option<Cost>,
}

impl AsciiEvidence {
    fn new(text: &[u8]) -> Self {
        let words: Vec<_> = ascii_words(&text[..text.len().min(1024)]).take(24).collect();
        let characters = words.concat().into_iter().map(Character::ascii).collect();
        Self { characters, words: words.len() as i32, least: None }
    }

    fn against(&mut self, language: &Language) -> Cost {
        if !language.is_latin() {
            return bits(self.words).min(MOST_FOR_ASCII / 2);
        }
        let latin = language::ALL.iter().filter(|language| language.is_latin());
        let costs = latin.map(|language| language.cost(&self.characters));
        let least = *self.least.get_or_insert_with(|| costs.min().unwrap_or(0));
        ((language.cost(&self.characters) - least) / 2).min(MOST_FOR_ASCII)
    }
}
