//! Choosing the charset to read some bytes by.
//!
//! A label is believed unless the bytes contradict it, and it gives way only to a reading that
//! has no faults and is likely. Otherwise damaged text would turn into flawless nonsense.

use std::sync::Arc;

use super::codec::{Codec, Kind, Language, Reading};
use super::evidence::{self, Census};
use super::jis::{self, ESC, SO};
use super::name::{self, codec};

/// What is known beside the bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Context<'a> {
    /// What the message or the user says that they are.
    pub expected: Option<&'a Arc<Codec>>,
    /// What other text of the message was.
    pub nearby: Option<&'a Arc<Codec>>,
    pub repair: bool,
}

pub fn read<'a>(bytes: &'a [u8], context: Context) -> Reading<'a> {
    let expected = context.expected.filter(|codec| codec.kind != Kind::Ascii);
    let context = Context { expected, ..context };
    if let Some(foreign) = expected.filter(|codec| codec.kind == Kind::Foreign) {
        return read_foreign(bytes, foreign, context);
    }
    if bytes.starts_with(b"\xFF\xFE") || bytes.starts_with(b"\xFE\xFF") {
        let reading = codec("UTF-16").decode(bytes);
        if reading.is_clean() && bytes.contains(&0) {
            return reading;
        }
    }
    let own = expected.filter(|codec| matches!(codec.kind, Kind::SevenBit(_)));
    if context.repair && iso2022::looks_stripped(bytes) {
        let repaired = own.cloned().unwrap_or_else(|| codec("ISO-2022-JP")).repair(bytes);
        if let Some(reading) = repaired.filter(|reading| reading.is_clean() || bytes.is_ascii()) {
            return reading;
        }
    }
    if jis::has_designation(bytes) {
        read_seven_bit(bytes, own)
    } else if bytes.is_ascii() {
        read_ascii(bytes, context)
    } else {
        read_eight_bit(bytes, context)
    }
}

fn read_foreign<'a>(bytes: &'a [u8], own: &Arc<Codec>, context: Context) -> Reading<'a> {
    let reading = own.decode(bytes);
    // In UTF-16 and UTF-32, blanks and line endings have zeros in them.
    let is_wide = own.name.starts_with("UTF-16") || own.name.starts_with("UTF-32");
    let is_narrow = !bytes.contains(&0) && bytes.iter().any(|byte| b" \n".contains(byte));
    let is_contradicted = if is_wide { is_narrow } else { jis::has_designation(bytes) };
    if reading.is_clean() && !is_contradicted {
        return reading;
    }
    let other = read(bytes, Context { expected: None, ..context });
    let is_likely = is_contradicted || !is_wide && !bytes.is_ascii();
    if other.is_clean() && !other.is_weak && is_likely { other } else { reading }
}

fn read_ascii<'a>(bytes: &'a [u8], context: Context) -> Reading<'a> {
    let has = |text: &str| memchr::memmem::find(bytes, text.as_bytes()).is_some();
    match context.expected {
        Some(own) if own.kind != Kind::Utf8 && memchr::memchr2(ESC, SO, bytes).is_some() => {
            return own.decode(bytes);
        }
        Some(own) if own.language() == Some(Language::SimplifiedChinese) && has("~{") => {
            let reading = codec("HZ-GB-2312").decode(bytes);
            if reading.is_clean() && has("~}") {
                return reading;
            }
        }
        _ => {}
    }
    let own = context.expected.cloned().unwrap_or_else(|| codec("US-ASCII"));
    Reading::new(str::from_utf8(bytes).unwrap_or_default(), own)
}

fn read_seven_bit<'a>(bytes: &'a [u8], own: Option<&Arc<Codec>>) -> Reading<'a> {
    let whole = read_designated(bytes, own);
    if bytes.is_ascii() || bytes.contains(&0) {
        return whole;
    }
    let (seven, eight) = jis::separate_8bit(bytes);
    if eight.is_empty() {
        return whole;
    }
    let seven = read_designated(&seven, own);
    let eight =
        read_eight_bit(&eight, Context { expected: Some(&seven.codec), ..Context::default() });
    // ISO-2022-JP with 8-bit half-width katakana in it reads well as a whole.
    let is_text = eight.codec.kind == Kind::Utf8 || Census::of(&eight.text).kana > 0;
    let is_aligned = seven.text.matches('\0').count() == eight.text.matches('\n').count();
    if !is_aligned || !eight.is_clean() || whole.faults <= seven.faults && !is_text {
        return whole;
    }
    let stretches = eight.text.split('\n');
    let text: String = seven.text.split('\0').zip(stretches).flat_map(<[_; 2]>::from).collect();
    Reading { text: text.into(), second: Some(eight.codec), ..seven.into_owned() }
}

fn read_designated<'a>(bytes: &'a [u8], own: Option<&Arc<Codec>>) -> Reading<'a> {
    let first = own.cloned().unwrap_or_else(|| codec("ISO-2022-JP")).decode(bytes);
    if first.is_clean() && first.tolerated.is_none() {
        return first;
    }
    let detected = name::of_label(&iso2022::detect(bytes).label);
    if !matches!(detected.kind, Kind::SevenBit(_)) && !bytes.is_ascii() {
        return first;
    }
    let second = detected.decode(bytes);
    let is_better = match own {
        Some(_) => second.faults * 2 < first.faults,
        None => second.faults <= first.faults,
    };
    if is_better { second } else { first }
}

fn read_eight_bit<'a>(bytes: &'a [u8], context: Context) -> Reading<'a> {
    let own = context.expected;
    let multi_byte = own.filter(|codec| matches!(codec.kind, Kind::MultiByte(_)));
    if let Ok(text) = simdutf8::basic::from_utf8(bytes) {
        let rival = multi_byte.filter(|_| !evidence::is_convincing_utf8(text));
        let rival = rival.map(|codec| codec.decode(bytes)).filter(Reading::is_clean);
        return rival.unwrap_or_else(|| Reading::new(text, codec("UTF-8")));
    }
    if let Some(own) = own {
        return read_as_labelled(bytes, own, context.nearby.and_then(|nearby| nearby.language()));
    }
    let nearby = context.nearby.map(|nearby| read_as_labelled(bytes, nearby, None));
    nearby.filter(Reading::is_clean).unwrap_or_else(|| guess(bytes, None))
}

/// `language` is that of the rest of the message.
fn read_as_labelled<'a>(
    bytes: &'a [u8],
    own: &Arc<Codec>,
    language: Option<Language>,
) -> Reading<'a> {
    let reading = decode_widely(bytes, own);
    let is_in_doubt = match own.kind {
        Kind::Utf8 => matches!(evidence::count_utf8(bytes), (good, bad) if good <= bad),
        Kind::MultiByte(_) => !reading.is_clean() || evidence::is_out_of_character(bytes, &reading),
        // Mailers that knew no better wrote Latin-1 on everything.
        Kind::Extended if reading.is_clean() => is_latin1(own) && !evidence::looks_western(bytes),
        _ => true,
    };
    if !is_in_doubt {
        return reading;
    }
    let other = guess(bytes, own.language().or(language));
    if is_more_likely(bytes, &other, &reading) { other } else { reading }
}

/// Whether `guess` should replace the reading by a label that is in doubt.
fn is_more_likely(bytes: &[u8], guess: &Reading, labelled: &Reading) -> bool {
    let (own, language) = (labelled.codec.kind, guess.codec.language());
    let is_same_language = language.is_some() && language == labelled.codec.language();
    let census = Census::of(&guess.text);
    match own {
        // 8-bit text is never in a 7-bit code, so even a damaged reading is better.
        Kind::SevenBit(_) => !guess.is_weak || is_same_language,
        _ if guess.codec.kind == Kind::Utf8 => !labelled.is_clean() || own == Kind::Extended,
        _ if !guess.is_clean() => {
            !guess.is_weak && (guess.faults * 2 < labelled.faults || own == Kind::Extended)
        }
        Kind::MultiByte(_) if is_same_language => {
            census.plausibility() > Census::of(&labelled.text).plausibility()
                && (census.kana > 0 || !labelled.is_clean() && !census.is_garbled())
        }
        Kind::MultiByte(_) if guess.is_weak => false,
        Kind::MultiByte(_) if language.is_none() => match evidence::looks_western(bytes) {
            true => census.all >= 3 || !labelled.is_clean() && Census::of(&labelled.text).wide == 0,
            false => !labelled.is_clean() && !evidence::is_merely_damaged(labelled),
        },
        // A lost byte in an EUC code shifts the rest of its run, which then looks like anything.
        Kind::MultiByte(_) => {
            !evidence::is_out_of_character(bytes, guess)
                && (labelled.is_clean()
                    || !evidence::is_merely_damaged(labelled)
                    || evidence::is_out_of_character(bytes, labelled))
        }
        // What is partly UTF-8 would be partly wrong in any single-byte charset.
        Kind::Utf8 if language.is_none() => {
            !guess.is_weak && evidence::count_utf8(bytes).0 * 8 < census.all
        }
        _ => !guess.is_weak || language.is_some() && census.all >= 3,
    }
}

fn is_latin1(codec: &Codec) -> bool {
    ["ISO-8859-1", "windows-1252"].iter().any(|name| name.eq_ignore_ascii_case(&codec.name))
}

/// By the charset's superset, if it needs that: Windows has letters where ISO 8859 has controls.
fn decode_widely<'a>(bytes: &'a [u8], own: &Arc<Codec>) -> Reading<'a> {
    let reading = own.decode(bytes);
    let has_c1 = own.kind == Kind::Extended && bytes.iter().any(|byte| matches!(byte, 0x80..0xA0));
    match own.superset.as_ref().filter(|_| has_c1 || !reading.is_clean()) {
        Some(superset) => {
            let wider = superset.decode(bytes);
            if wider.is_clean() || wider.faults < reading.faults { wider } else { reading }
        }
        None => reading,
    }
}

/// For 8-bit text that is not UTF-8 and has no label, or a wrong one that tells its `language`.
fn guess(bytes: &[u8], language: Option<Language>) -> Reading<'_> {
    if matches!(evidence::count_utf8(bytes), (good, bad) if good >= 3 * bad) {
        return codec("UTF-8").decode(bytes);
    }
    let names: &[&str] = match language {
        Some(Language::Japanese) | None => &["Shift_JIS", "EUC-JP"],
        Some(Language::Korean) => &["EUC-KR"],
        Some(Language::SimplifiedChinese) => &["GB2312"],
        Some(Language::TraditionalChinese) => &["Big5"],
    };
    let readings = names.iter().map(|name| decode_widely(bytes, &codec(name)));
    let (native, census) = readings
        .map(|reading| {
            let census = Census::of(&reading.text);
            (reading, census)
        })
        .max_by_key(|(reading, census)| census.plausibility() - 8 * reading.faults as isize)
        .expect("each language has a charset");
    let is_sound = native.is_clean() || evidence::is_merely_damaged(&native);
    let is_japanese = native.codec.language() == Some(Language::Japanese);
    if is_sound
        && is_japanese
        && census.is_rich_in_kana()
        && (language.is_some() || census.kana > 8)
    {
        return native;
    }

    let mut detection = iso2022::detect(bytes);
    let mut detected = decode_widely(bytes, &name::of_label(&detection.label));
    let is_western = evidence::looks_western(bytes);
    if is_latin1(&detected.codec) && !is_western {
        // Latin-1 is what chardetng names when damage has ruled everything else out.
        if !native.is_clean() && (census.kana > 0 || language.is_some() && census.all >= 8) {
            return native;
        }
        detection.confident = false;
    }
    let is_likely = is_western
        && (is_latin1(&detected.codec) || detected.codec.language().is_none() && census.all >= 3);
    // UTF-16 that was not taken for its zeros has only its first two bytes to show.
    detected.is_weak = !detection.confident && !is_likely || detected.codec.kind == Kind::Foreign;
    // Damage rules the right charset out for chardetng, which then names the next best.
    detected.is_weak |=
        !native.is_clean() && is_sound && evidence::is_out_of_character(bytes, &detected);
    if detected.is_weak && is_sound && census.plausibility() > 0 {
        if language.is_some() {
            return Reading { is_weak: is_japanese && census.kana == 0, ..native };
        }
        // Few other charsets have so many bytes in the C1 area, and chardetng needs more to see it.
        let c1 = bytes.iter().filter(|byte| matches!(byte, 0x81..0xA0)).count();
        if native.is_clean() && c1 >= census.all.max(2) && detected.codec.language().is_none() {
            return Reading { is_weak: true, ..native };
        }
    }
    if detected.codec.kind == Kind::Extended && bytes.contains(&0) {
        detected.faults += 1;
        detected.cause = Some("binary data, not text".into());
    }
    detected
}
