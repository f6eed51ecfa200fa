//! Following a text whose code changes part-way, as when files are joined or mail is quoted.
//!
//! Each line gets a glance, and only one that looks wrong in the current code is examined. What is
//! decided depends on whole lines alone, and so not on where the input is cut.

use std::ops::Range;

use iso2022_parser::{ESC, SO};
use smallvec::SmallVec;

use super::candidate::Candidate;
use super::character::{Cost, bits};
use super::chart;
use super::designations::{Sequences, first_run, mail_language};
use super::detection::{Detection, label};
use super::glance::{legacy_lines, line_end, unlike, unshifted_text, whole_lines};
use super::hints::Hints;
use super::ranking::{Priors, Winner, rank};
use super::reading::Reading;
use super::words::{count_high, count_utf8, first_high, telling_words, without_sequences, words};
use crate::{Convert, Decoder, Label};

/// No more of a line is looked at, and no more of what follows it is evidence.
const LOOKAHEAD: usize = 4 << 10;
/// The most that one call clears.
const BLOCK: usize = 16 << 10;

/// A text that has kept to one 8-bit code for this long is only sampled, once in each stretch.
const SAMPLED_FROM: u64 = 512 << 10;
const STRETCH: u64 = 4 << 10;
/// How many lines a sample has. A sound text seldom has two doubtful ones among them.
const SAMPLE: usize = 4;

/// An examination that leads to no change is paid for by this many bytes of text, so that binary
/// data is not slow to read.
const EXAMINATION: usize = 4 << 10;
const MOST_CREDIT: usize = 64 * EXAMINATION;

/// How much better a line must read in a code that the text has had before, and in a new one.
const GAIN_TO_RETURN: Cost = bits(6);
const GAIN_TO_CHANGE: Cost = bits(16);
/// What it must gain besides for each byte above 0x7F, to enter or leave a two-byte code.
const GAIN_FOR_EACH_BYTE: Cost = bits(2);

/// The codes that a text can change between.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Family {
    /// ISO-2022-JP or the like, with its language.
    Mail(&'static str),
    EightBit(&'static Candidate),
}

impl Family {
    fn of(detection: &Detection) -> Option<Self> {
        let label = Some(&detection.label).filter(|_| detection.parity.is_none())?;
        Candidate::of(label).map(Self::EightBit).or_else(|| mail_language(label).map(Self::Mail))
    }
}

/// What a line has that the current code may not read.
enum Doubt {
    /// A designation or a shift of a mail code.
    Run(Range<usize>),
    /// Text in eight bits.
    Text(Range<usize>),
}

/// The part of a [`Tracker`] that is saved with a decoder.
#[derive(Clone, Debug)]
pub struct History {
    /// Each code that the text has had, in order of appearance.
    pub codes: Vec<Detection>,
    pub current: usize,
    /// The rest of the line stays in the current code.
    pub skips_line: bool,
    /// How many bytes have been cleared that no examination has used up.
    pub credit: usize,
}

/// Divides a text into sections that are each in one code.
#[derive(Clone, Debug)]
pub struct Tracker {
    history: History,
    /// That of each code.
    families: Vec<Family>,
    declared: Option<Label>,
}

impl Tracker {
    /// One for a text that starts as `first`, unless nothing can follow that code.
    pub fn new(first: Detection, declared: Option<&Label>) -> Option<Self> {
        if chart::has_found(&first) {
            return None;
        }
        let history =
            History { codes: vec![first], current: 0, skips_line: false, credit: MOST_CREDIT };
        Some(Self { declared: declared.cloned(), ..Self::resumed(history)? })
    }

    pub fn resumed(history: History) -> Option<Self> {
        let families: Vec<_> = history.codes.iter().map(Family::of).collect::<Option<_>>()?;
        let is_sound = history.current < families.len() && history.credit <= MOST_CREDIT;
        is_sound.then_some(Self { history, families, declared: None })
    }

    pub const fn history(&self) -> &History {
        &self.history
    }

    /// The code of the bytes that were last cleared.
    pub fn current(&self) -> &Detection {
        &self.history.codes[self.history.current]
    }

    fn family(&self) -> Family {
        self.families[self.history.current]
    }

    /// How many of `bytes`, which stand at `offset`, are in the code that is then
    /// [current](Self::current). It is 0 if more are needed to tell, and `can_wait`.
    pub fn clear(&mut self, bytes: &[u8], offset: u64, can_wait: bool) -> usize {
        let can_wait = can_wait || bytes.len() > BLOCK;
        let bytes = &bytes[..bytes.len().min(BLOCK)];
        let length = match self.history.skips_line {
            true => {
                self.history.skips_line = line_end(bytes).is_none();
                line_end(bytes).unwrap_or(bytes.len())
            }
            false => self.clear_lines(bytes, offset, can_wait),
        };
        self.history.credit = (self.history.credit + length).min(MOST_CREDIT);
        length
    }

    fn clear_lines(&mut self, bytes: &[u8], offset: u64, can_wait: bool) -> usize {
        let (mut start, mut sampled) = (0, (0, false));
        loop {
            start += self.sound_lines(&bytes[start..]);
            let rest = &bytes[start..bytes.len().min(start + LOOKAHEAD)];
            let end = line_end(rest);
            if rest.is_empty() || end.is_none() && rest.len() < LOOKAHEAD && can_wait {
                return start;
            }
            if let Some(stretch_end) = end.and_then(|end| self.stretch_end(offset, start + end)) {
                if sampled.0 != stretch_end {
                    let after = bytes.get(stretch_end..).unwrap_or_default();
                    if after.len() < LOOKAHEAD && can_wait {
                        return start;
                    }
                    sampled = (stretch_end, self.goes_on_in(&after[..after.len().min(LOOKAHEAD)]));
                }
                if sampled.1
                    && let length @ 1.. = legacy_lines(&bytes[start..stretch_end])
                {
                    start += length;
                    continue;
                }
            }
            let line = &rest[..end.unwrap_or(rest.len())];
            let length = match self.doubt(line) {
                None if end.is_some() => {
                    start += line.len();
                    continue;
                }
                None => line.len(),
                // The code changes only between calls, so the next one starts here.
                Some(Doubt::Run(span) | Doubt::Text(span)) if start + span.start > 0 => {
                    return start + span.start;
                }
                Some(Doubt::Run(span)) => {
                    self.enter_mail_code(line, offset);
                    span.end
                }
                Some(Doubt::Text(span)) => {
                    let ahead =
                        Some(&rest[span.end..]).filter(|_| rest.len() == LOOKAHEAD || !can_wait);
                    if self.examine(&line[span.clone()], ahead, offset).is_none() {
                        return 0;
                    }
                    span.end
                }
            };
            self.history.skips_line = end.is_none() && length == line.len();
            return start + length;
        }
    }

    /// The end of the stretch that a line ends in, if that is sampled. Both count from `offset`.
    fn stretch_end(&self, offset: u64, line_end: usize) -> Option<usize> {
        let end = (offset + line_end as u64).next_multiple_of(STRETCH);
        let is_uniform = matches!(self.families[..], [Family::EightBit(it)] if !it.is_utf8());
        (is_uniform && end > SAMPLED_FROM).then(|| (end - offset) as usize)
    }

    /// Whether the first lines of text in `after` are in the current code. If so, the stretch before
    /// them had no lasting change.
    fn goes_on_in(&self, after: &[u8]) -> bool {
        let mut rest = &after[line_end(after).unwrap_or(after.len())..];
        let lines = std::iter::from_fn(|| rest.split_off(..line_end(rest)?));
        let sample: SmallVec<[_; SAMPLE]> =
            lines.filter(|line| !line.is_ascii()).take(SAMPLE).collect();
        let doubts = sample.iter().filter(|line| self.doubt(line).is_some()).count();
        // A glance at Chinese often raises a doubt that the whole lines lay to rest.
        let is_typical = || {
            let all = sample.iter().flat_map(|line| words(line));
            matches!(self.family(), Family::EightBit(own) if Reading::of(own, all).is_typical())
        };
        sample.len() == SAMPLE && (doubts < 2 || is_typical())
    }

    /// The length of the lines at the start of `bytes` that need not even a glance.
    fn sound_lines(&self, bytes: &[u8]) -> usize {
        let sound = match self.family() {
            Family::Mail(_) => first_high(bytes).unwrap_or(bytes.len()),
            Family::EightBit(candidate) if candidate.is_utf8() => {
                let shift = memchr::memchr2(ESC, SO, bytes).unwrap_or(bytes.len());
                encoding_rs::Encoding::utf8_valid_up_to(&bytes[..shift])
            }
            Family::EightBit(_) => {
                let ascii = &bytes[..first_high(bytes).unwrap_or(bytes.len())];
                memchr::memchr2(ESC, SO, ascii).unwrap_or(ascii.len())
            }
        };
        whole_lines(&bytes[..sound])
    }

    fn doubt(&self, line: &[u8]) -> Option<Doubt> {
        let Family::EightBit(candidate) = self.family() else {
            return unshifted_text(line).map(Doubt::Text);
        };
        let run = memchr::memchr2(ESC, SO, line).and_then(|_| {
            let expected = self.mail_code().is_some();
            first_run(line, expected).filter(|run| run.is_sound)
        });
        let text = &line[..run.as_ref().map_or(line.len(), |run| run.span.start)];
        match unlike(candidate, text) {
            Some(span) => Some(Doubt::Text(span)),
            None => run.map(|run| Doubt::Run(run.span)),
        }
    }

    /// The last mail code that the text has had.
    fn mail_code(&self) -> Option<usize> {
        self.families.iter().rposition(|family| matches!(family, Family::Mail(_)))
    }

    fn enter_mail_code(&mut self, line: &[u8], offset: u64) {
        let sequences = Sequences::of(line);
        match sequences.as_ref().and_then(|it| Some((it.mail_code()?, it))) {
            Some((name, it)) => {
                self.change(Detection::declared(label(name), it.to_string()), offset)
            }
            None => self.history.current = self.mail_code().unwrap_or(self.history.current),
        }
    }

    fn change(&mut self, mut detection: Detection, offset: u64) {
        let Some(family) = Family::of(&detection) else { return };
        let known = self.families.iter().position(|&own| own == family);
        self.history.current = known.unwrap_or(self.families.len());
        if known.is_none() {
            detection.evidence += &format!(", from byte {offset}");
            self.history.codes.push(detection);
            self.families.push(family);
        }
    }

    /// Changes to the code of `text`, if it has another. `None` if that takes the bytes `ahead`.
    fn examine(&mut self, text: &[u8], ahead: Option<&[u8]>, offset: u64) -> Option<()> {
        let can_afford = self.history.credit >= EXAMINATION;
        if !can_afford && self.families.len() == 1 {
            return Some(());
        }
        let text = &*without_sequences(text);
        let own = match self.family() {
            Family::EightBit(candidate) => Some(Reading::of(candidate, words(text))),
            Family::Mail(_) => None,
        };
        let gain =
            |other: &Reading| own.as_ref().map_or(Cost::MAX, |own| own.cost() - other.cost());
        let (good, bad) = count_utf8(text);
        if own.as_ref().is_some_and(Reading::is_typical) && bad > 0 || text.is_ascii() {
            return Some(());
        }
        let fits = |family: &Family| match *family {
            Family::EightBit(candidate) if *family != self.family() => {
                let other = Reading::of(candidate, words(text));
                match candidate.is_utf8() {
                    true => bad == 0 && (good >= 6 || gain(&other) >= 0),
                    false => bad > good && other.is_typical() && gain(&other) >= GAIN_TO_RETURN,
                }
            }
            _ => false,
        };
        if let Some(index) = self.families.iter().position(fits) {
            self.history.current = index;
            return Some(());
        } else if !can_afford {
            return Some(());
        }

        let current = self.current().label.clone();
        let hints = Hints::new().declared(self.declared.as_ref()).nearby(Some(&current));
        let (winner, evidence) = self.best_code(text, ahead, Priors::new(hints))?;
        let other = Reading::of(winner.candidate, words(text));
        let is_known = self.families.contains(&Family::EightBit(winner.candidate));
        let is_single_byte = |own: &Reading| own.candidate.is_single_byte();
        let needed = match &own {
            // A stray byte must not turn the UTF-8 around it into something else.
            Some(own) if own.candidate.is_utf8() && good > 0 && is_single_byte(&other) => Cost::MAX,
            _ if is_known => GAIN_TO_RETURN,
            // One code's pictures are often another's too.
            Some(own)
                if !(own.candidate.is_utf8() || other.candidate.is_utf8() || other.has_words()) =>
            {
                Cost::MAX
            }
            // A foreign name reads better in its own language's code, whatever its letters were.
            Some(own) if is_single_byte(own) && is_single_byte(&other) => 3 * GAIN_TO_CHANGE,
            _ => GAIN_TO_CHANGE,
        };
        let is_sure =
            winner.confident && (count_high(&evidence) >= 4 || winner.candidate.is_utf8());
        let is_chance =
            || own.as_ref().is_some_and(|own| may_be_rare_words(own, &other, &evidence));
        let is_likely =
            winner.plausible && gain(&other) >= needed && (is_known || is_sure && !is_chance());
        let detection = is_likely.then(|| winner.detection(&evidence, hints));
        match detection.filter(|it| other.faults == 0 && !read_alike(&it.label, &current, text)) {
            Some(detection) => self.change(detection, offset),
            None => self.history.credit -= EXAMINATION,
        }
        Some(())
    }

    /// The code of `text`, and what shows it: if the text is too little, the doubtful lines that
    /// are `ahead` too.
    fn best_code(
        &self,
        text: &[u8],
        ahead: Option<&[u8]>,
        priors: Priors,
    ) -> Option<(Winner, Vec<u8>)> {
        const ENOUGH: usize = 16;
        let (winner, mut evidence) = (rank(text, priors), text.to_vec());
        if winner.confident && count_high(text) >= ENOUGH {
            return Some((winner, evidence));
        }
        for line in ahead?.split_inclusive(|&byte| byte == b'\n') {
            if let Some(Doubt::Text(span)) = self.doubt(line) {
                evidence.push(b' ');
                evidence.extend_from_slice(&without_sequences(&line[span]));
            }
        }
        let second = (evidence.len() > text.len()).then(|| rank(&evidence, priors));
        let second = second.filter(|second| {
            second.confident && !(winner.confident && second.candidate != winner.candidate)
        });
        Some(second.map_or((winner, text.to_vec()), |second| (second, evidence)))
    }
}

/// Whether a line that has no fault in its `own` code may read better in the `other` by chance, where
/// one has two-byte characters. Names and rare words often do, by a little. Text that is in another
/// code gains much more.
fn may_be_rare_words(own: &Reading, other: &Reading, evidence: &[u8]) -> bool {
    let codes = [own.candidate, other.candidate];
    if own.faults > 0
        || codes.iter().any(|it| it.is_utf8())
        || codes.iter().all(|it| it.is_single_byte())
    {
        return false;
    }
    let [own_cost, other_cost] = codes.map(|it| Reading::of(it, telling_words(evidence)).cost());
    let high: usize = telling_words(evidence).map(count_high).sum();
    own_cost - other_cost < GAIN_TO_CHANGE + GAIN_FOR_EACH_BYTE * high as Cost
}

fn read_alike(one: &Label, other: &Label, bytes: &[u8]) -> bool {
    let [one, other] = [one, other].map(|label| {
        let mut text = Vec::new();
        Decoder::new(label).append(bytes, true, &mut text, &mut drop);
        text
    });
    one == other
}

/// The sections of `bytes`, a whole text that stands at `offset` and seems to be in the code `first`.
pub fn sections(
    first: Detection,
    bytes: &[u8],
    offset: u64,
    declared: Option<&Label>,
) -> Vec<(Range<usize>, Detection)> {
    let Some(mut tracker) = Tracker::new(first.clone(), declared) else {
        return vec![(0..bytes.len(), first)];
    };
    let (mut sections, mut start, mut end) = (Vec::new(), 0, 0);
    while end < bytes.len() {
        let before = tracker.history.current;
        let length = tracker.clear(&bytes[end..], offset + end as u64, false);
        let is_plain =
            || bytes[..end].is_ascii() && memchr::memchr2(ESC, SO, &bytes[..end]).is_none();
        if tracker.history.current != before && (start > 0 || !is_plain()) {
            sections.push((start..end, tracker.history.codes[before].clone()));
            start = end;
        }
        end += length;
    }
    sections.push((start..end, tracker.current().clone()));
    sections
}
