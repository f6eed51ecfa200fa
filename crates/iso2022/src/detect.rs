//! Telling the code of a stream from its bytes: by designations, then as UTF-8, then by chardetng.

use std::ops::RangeInclusive;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS};
use iso2022_parser::{ESC, SI, SO};

use crate::{Convert, Decoder, Label};

/// The verdict rests on this many bytes from the first that is not plain ASCII.
const WINDOW: usize = 64 << 10;
/// ESC, two intermediate bytes and the final byte.
const LONGEST_SEQUENCE: usize = 4;
/// The letters before the first 8-bit byte tell chardetng what kind of word it is in.
const CONTEXT: usize = 4;

/// Codes, narrowest first, with the escape sequences that they use beside `ESC ( B`.
const PROFILES: [(&str, &str); 9] = [
    ("ISO-2022-JP", "$B $@ (J (I (H &@"),
    ("ISO-2022-JP-1", "$B $@ (J (I $(D"),
    ("ISO-2022-JP-2", "$B $@ (J (I $(D $A $(C .A .F"),
    ("ISO-2022-JP-3", "$B (J (I $(O $(P"),
    ("ISO-2022-JP-2004", "$B (J (I $(O $(P $(Q"),
    ("ISO-2022-JP-MS", "$B $@ (J (I $(?"),
    ("ISO-2022-KR", "$)C"),
    ("ISO-2022-CN", "$)A $)G $*H"),
    ("ISO-2022-CN-EXT", "$)A $)G $*H $)E $+I $+J $+K $+L $+M"),
];
/// Tried in this order when no narrower code reads the text.
const GENERAL: [&str; 4] = ["iso-2022", "compound-text", "iso-2022-7bit", "marc-8"];
const MULTIPLE_BYTE: [&Encoding; 5] = [SHIFT_JIS, EUC_JP, EUC_KR, BIG5, GBK];

/// The most likely code of some bytes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Detection {
    /// The code.
    pub label: Label,
    /// What points to it, in words.
    pub evidence: String,
    /// False if the evidence is weak, and the user had better name the code.
    pub confident: bool,
}

/// The most likely code of `bytes`.
///
/// ```
/// assert_eq!(iso2022::detect(b"\x1B$)C\x0EGQ1[\x0F").label.to_string(), "ISO-2022-KR");
/// ```
pub fn detect(bytes: &[u8]) -> Detection {
    let mut detector = Detector::new();
    detector.feed(bytes);
    detector.finish()
}

/// Detects the code of a stream in bounded memory. Where the stream is cut makes no difference.
///
/// It passes over plain ASCII, however long, and judges by the 64 KiB that follow. Colour
/// sequences and `ESC ( B` count as plain, since UTF-8 logs are full of them.
///
/// ```
/// let mut detector = iso2022::Detector::new();
/// detector.feed(b"Subject: \x1B$");
/// detector.feed(b"BF|K\\\x1B(B");
/// assert_eq!(detector.finish().label.to_string(), "ISO-2022-JP");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Detector {
    /// The last few plain bytes, and what follows them.
    sample: Vec<u8>,
    /// The offset of the sample in the stream.
    offset: u64,
    /// Where in the sample the plain bytes end, if they have.
    start: Option<usize>,
}

impl Detector {
    /// One that has seen nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the next bytes.
    pub fn feed(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() && !self.is_full() {
            let room = self.start.map_or(4 << 10, |start| start + WINDOW - self.sample.len());
            let piece;
            (piece, bytes) = bytes.split_at(room.min(bytes.len()));
            self.sample.extend_from_slice(piece);
            if self.start.is_none() {
                let start = first_evidence(&self.sample);
                let keep_from = start.unwrap_or(self.sample.len().saturating_sub(LONGEST_SEQUENCE));
                let dropped = keep_from.saturating_sub(CONTEXT);
                self.sample.drain(..dropped);
                self.offset += dropped as u64;
                self.start = start.map(|start| start - dropped);
            }
        }
    }

    /// How many bytes at the start of the stream are known to be plain ASCII, which every code
    /// that can be detected reads alike. An unfinished escape sequence is not counted.
    pub(crate) fn plain_length(&self) -> u64 {
        let unfinished = || {
            let at = self.sample.iter().rposition(|&byte| byte == ESC)?;
            let rest = &self.sample[at + 1..];
            (rest.len() + 1 < LONGEST_SEQUENCE && rest.iter().all(is_intermediate)).then_some(at)
        };
        self.offset + self.start.or_else(unfinished).unwrap_or(self.sample.len()) as u64
    }

    /// Whether all that it has seen is plain ASCII, so that there is nothing to judge by.
    pub fn is_plain(&self) -> bool {
        self.start.is_none()
    }

    /// The detection, once more input would not change it.
    pub fn verdict(&self) -> Option<Detection> {
        self.is_full().then(|| self.finish())
    }

    /// The detection if the stream ends here.
    pub fn finish(&self) -> Detection {
        let Some(start) = self.start else {
            return found("US-ASCII", "only ASCII, with no designation".into(), true);
        };
        let sample = Sample { bytes: &self.sample, is_whole: !self.is_full() };
        let marked = Encoding::for_bom(&self.sample).filter(|_| self.offset == 0);
        if let Some((encoding, _)) = marked {
            let name = if encoding == encoding_rs::UTF_8 { "UTF-8" } else { "UTF-16" };
            if name == "UTF-16" || sequences(sample.bytes).is_empty() {
                return found(name, "a byte-order mark".into(), true);
            }
        }
        let place = self.offset + start as u64;
        let mut detection = sample.by_designations().unwrap_or_else(|| sample.by_text());
        detection.evidence += &format!(", from byte {place}");
        detection
    }

    /// The bytes that it keeps, and their offset.
    pub(crate) fn sample(&self) -> (u64, &[u8]) {
        (self.offset, &self.sample)
    }

    /// The detector that gave this [`sample`](Self::sample).
    pub(crate) fn resumed(offset: u64, sample: &[u8]) -> Self {
        let mut detector = Self { offset, ..Self::default() };
        detector.feed(sample);
        detector
    }

    fn is_full(&self) -> bool {
        self.start.is_some_and(|start| self.sample.len() >= start + WINDOW)
    }
}

fn label(name: &str) -> Label {
    name.parse().expect("every code that is detected has a label")
}

fn found(name: &str, evidence: String, confident: bool) -> Detection {
    Detection { label: label(name), evidence, confident }
}

fn is_intermediate(byte: &u8) -> bool {
    matches!(byte, 0x20..=0x2F)
}

/// The designation or announcer that `bytes` starts with, without its ESC, if it tells anything.
fn telling_sequence(bytes: &[u8]) -> Option<&str> {
    let rest = bytes.strip_prefix(&[ESC])?;
    let intermediates = rest.iter().take(LONGEST_SEQUENCE - 2).take_while(|b| is_intermediate(b));
    let sequence = rest.get(..=intermediates.count())?;
    let is_telling = match *sequence {
        [.., last] if !matches!(last, 0x30..=0x7E) => false,
        [b'('..=b'+', b'B'] => false,
        [b'('..=b'/', _] | [b'('..=b'+', b'!'..=b'&', _] => true,
        [b'$', b'@' | b'A' | b'B' | b'1'] | [b'$', b'('..=b'+' | b'-'..=b'/', _] => true,
        [b' ', b'L'..=b'N'] | [b'%', b'/', b'0'..=b'4'] => true,
        _ => false,
    };
    str::from_utf8(sequence).ok().filter(|_| is_telling)
}

fn first_evidence(bytes: &[u8]) -> Option<usize> {
    let ascii = Encoding::ascii_valid_up_to(bytes);
    let mut escapes = memchr::memchr_iter(ESC, &bytes[..ascii]);
    let sequence = escapes.find(|&at| telling_sequence(&bytes[at..]).is_some());
    sequence.or((ascii < bytes.len()).then_some(ascii))
}

/// The different telling sequences, in order of appearance.
fn sequences(bytes: &[u8]) -> Vec<&str> {
    let mut seen = Vec::new();
    for sequence in memchr::memchr_iter(ESC, bytes).filter_map(|at| telling_sequence(&bytes[at..]))
    {
        if seen.len() < 32 && !seen.contains(&sequence) {
            seen.push(sequence);
        }
    }
    seen
}

#[derive(Clone, Copy)]
struct Sample<'a> {
    bytes: &'a [u8],
    /// The stream ends with it, so a character that is cut at its end is a fault.
    is_whole: bool,
}

impl Sample<'_> {
    fn faults(self, name: &str) -> usize {
        let mut faults = 0;
        Decoder::new(&label(name))
            .append(self.bytes, self.is_whole, &mut Vec::new(), &mut |_| faults += 1);
        faults
    }

    fn by_designations(self) -> Option<Detection> {
        let seen = sequences(self.bytes);
        let spell = |sequence: &&str| {
            let bytes =
                sequence.chars().map(|c| if c == ' ' { " SP".into() } else { format!(" {c}") });
            format!("ESC{}", bytes.collect::<String>())
        };
        let spelt: Vec<_> = seen.iter().take(4).map(spell).collect();
        let more = if seen.len() > spelt.len() { " and more" } else { "" };
        let evidence = format!("{}{more}", spelt.join(", "));

        let level = seen.first()?.strip_prefix(' ').and_then(|last| "LMN".find(last));
        let level = level.map(|level| ["iso-4873-1", "iso-4873-2", "iso-4873-3"][level]);
        let covers = |list: &str| seen.iter().all(|seen| list.split(' ').any(|own| own == *seen));
        let profile = PROFILES.iter().find(|(_, list)| covers(list)).map(|&(name, _)| name);
        let is_utf8 = self.count_utf8().1 == 0;
        // DEC's line drawing and supplemental sets have private final bytes.
        let is_dec = |seen: &&str| seen.ends_with(['0', '<', '>']) && !seen.starts_with(['$', '%']);
        let has_utf8 = is_utf8 && !self.bytes.is_ascii();
        let terminal = match seen.iter().any(is_dec) {
            true if !is_utf8 => Some("vt220"),
            is_terminal => (is_terminal || has_utf8).then_some("xterm"),
        };
        let mut best = ("", usize::MAX);
        for name in [level, terminal, profile].into_iter().flatten().chain(GENERAL) {
            // A general code reads more, so it must read much better.
            let faults = self.faults(name);
            if faults * 2 < best.1 {
                best = (name, faults);
            }
            if faults == 0 {
                return Some(found(name, evidence, true));
            }
        }
        let (name, faults) = best;
        // Other text with a stray escape sequence in it.
        let other = (self.high_bytes() > self.shifted_bytes()).then(|| self.by_text());
        let other = other.filter(|other| self.faults(&other.label.to_string()) * 2 < faults);
        Some(match other {
            Some(other) if profile.is_none() || faults * 50 > self.bytes.len() => Detection {
                evidence: format!("{}, in spite of {evidence}", other.evidence),
                confident: false,
                ..other
            },
            _ => found(name, format!("{evidence}, with faults"), faults * 20 < self.bytes.len()),
        })
    }

    fn high_bytes(self) -> usize {
        self.bytes.iter().filter(|byte| !byte.is_ascii()).count()
    }

    /// How many bytes stand in whole runs of two-byte characters, from the designation or SO that
    /// starts one to the ESC or SI that ends it. A stray sequence makes no such run.
    fn shifted_bytes(self) -> usize {
        let run = |at: usize| {
            let rest = match &self.bytes[at..] {
                [ESC, b'$', b'@'..=b'B', rest @ ..] | [ESC, b'$', b'(', _, rest @ ..] => rest,
                [SO, rest @ ..] => rest,
                _ => return None,
            };
            let length = rest.iter().position(|byte| !byte.is_ascii_graphic())?;
            (length % 2 == 0 && matches!(rest[length], ESC | SI)).then_some(length)
        };
        memchr::memchr2_iter(ESC, SO, self.bytes).filter_map(run).sum()
    }

    /// How many characters beyond ASCII are good UTF-8, and how many sequences are not.
    fn count_utf8(self) -> (usize, usize) {
        let (mut good, mut bad, mut rest) = (0, 0, self.bytes);
        loop {
            let error = str::from_utf8(rest).err();
            let valid = error.map_or(rest.len(), |error| error.valid_up_to());
            good += rest[..valid].iter().filter(|&&byte| byte >= 0xC0).count();
            let Some(length) = error.and_then(|error| error.error_len()) else {
                // A character cut at the end counts against UTF-8 only if it is the only one.
                return (good, bad + usize::from(error.is_some() && good == 0));
            };
            (bad, rest) = (bad + 1, &rest[valid + length..]);
        }
    }

    fn by_text(self) -> Detection {
        match self.count_utf8() {
            (_, 0) => return found("UTF-8", "valid UTF-8".into(), true),
            (good, bad) if good >= 3 * bad => {
                return found("UTF-8", "UTF-8 with some faults".into(), good >= 16);
            }
            _ => {}
        }
        let high = self.high_bytes();
        let first = guess(self.bytes, self.is_whole);
        let encoding = self.damaged_code(high, first).unwrap_or(first);
        let encoding = self.euc_code().filter(|_| encoding == BIG5).unwrap_or(encoding);
        let encoding = match encoding {
            _ if [EUC_JP, GBK, BIG5].contains(&encoding) && self.is_korean() => EUC_KR,
            _ if ![EUC_JP, EUC_KR].contains(&encoding) && self.is_damaged_kana(high) => EUC_JP,
            _ => encoding,
        };
        let (text, _) = encoding.decode_without_bom_handling(self.bytes);
        let kana = text.chars().filter(|c| matches!(c, 'ぁ'..='ヶ')).count();
        let is_enough = match encoding {
            _ if self.bytes.iter().any(|byte| matches!(byte, 0..=4)) => false,
            _ if encoding == SHIFT_JIS || encoding == EUC_JP => kana >= 4 || high >= 32,
            _ => high >= if encoding.is_single_byte() { 48 } else { 24 },
        };
        let name = match encoding.name() {
            // chardetng does not know EUC-TW, whose hanzi lie where the others have rare ones.
            _ if high >= 48 && self.is_euc_tw() => "EUC-TW",
            "EUC-KR" if self.faults("EUC-KR") > self.faults("windows-949") => "windows-949",
            name => name,
        };
        let plural = if high == 1 { "" } else { "s" };
        found(name, format!("the statistics of {high} byte{plural} above 0x7F"), is_enough)
    }

    /// chardetng takes some EUC text for Big5, in which two hanzi in five end in an ASCII byte.
    fn euc_code(self) -> Option<&'static Encoding> {
        let runs = self.bytes.split(u8::is_ascii);
        if runs.clone().any(|run| run.len() % 2 == 1) {
            return None;
        }
        let mut pairs: Vec<_> = runs.flat_map(|run| run.chunks(2)).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let count =
            |rows: RangeInclusive<u8>| pairs.iter().filter(|p| rows.contains(&p[0])).count();
        let encoding = match (count(0xA4..=0xA5), count(0xB0..=0xC8), count(0xC9..=0xFE)) {
            (kana, early, late) if kana + early + late < 12 => return None,
            (kana, early, late) if kana * 3 > early + late => EUC_JP,
            // Hangul ends at row 0xC8.
            (_, early, late) if late * 16 < early => EUC_KR,
            _ => GBK,
        };
        (!encoding.decode_without_bom_handling(self.bytes).1).then_some(encoding)
    }

    /// Whether it is words of hangul with spaces between. One rare character, or a few letters that
    /// stand where the others have kana, turn chardetng away from EUC-KR.
    fn is_korean(self) -> bool {
        let firsts = self.bytes.split(u8::is_ascii).flat_map(|run| run.iter().step_by(2));
        let (mut all, mut hangul, mut late) = (0, 0, 0);
        for first in firsts {
            all += 1;
            hangul += usize::from(matches!(first, 0xB0..=0xC8));
            late += usize::from(*first > 0xC8);
        }
        let gaps =
            self.bytes.windows(3).filter(|three| matches!(three, [0xA1..=0xFE, b' ', 0xB0..=0xC8]));
        hangul >= 32 && hangul * 3 > all * 2 && late * 12 < hangul && gaps.count() * 10 > hangul
    }

    /// Whether a third of it is the hiragana of EUC-JP, in step or not, and it has faults. Japanese
    /// has no spaces, so [`Self::damaged_code`] may find no good piece in it.
    fn is_damaged_kana(self, high: usize) -> bool {
        let hiragana = self.bytes.windows(2).filter(|two| matches!(two, [0xA4, 0xA1..=0xF3]));
        hiragana.count() * 6 > high.max(48) && self.faults("EUC-JP") > 0
    }

    fn is_euc_tw(self) -> bool {
        let high = self.bytes.iter().filter(|byte| !byte.is_ascii());
        let (hanzi, all) = high
            .step_by(2)
            .fold((0, 0), |(hanzi, all), &first| (hanzi + usize::from(first >= 0xC4), all + 1));
        hanzi * 2 > all && self.faults("EUC-TW") == 0
    }

    /// One bad byte rules a code out for chardetng, so each code that has only a few is tried
    /// again without the lines that hold them.
    fn damaged_code(self, high: usize, guessed: &'static Encoding) -> Option<&'static Encoding> {
        MULTIPLE_BYTE.into_iter().take_while(|&encoding| encoding != guessed).find(|&encoding| {
            let is_good = |piece: &&[u8]| !encoding.decode_without_bom_handling(piece).1;
            let pieces = self.bytes.split_inclusive(|&byte| byte <= b' ');
            let (good, bad): (Vec<_>, Vec<_>) = pieces.partition(is_good);
            let good = good.concat();
            let kept = good.iter().filter(|byte| !byte.is_ascii()).count();
            (1..=high / 40).contains(&bad.len())
                && kept * 2 > high
                && guess(&good, true) == encoding
        })
    }
}

fn guess(bytes: &[u8], is_whole: bool) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, is_whole);
    detector.guess(None, Utf8Detection::Deny)
}
