//! The time stamp that a logger puts before each line, and that the terminal never showed.

/// Longer than `[Wed Mar 04 10:11:12.001 2026]` and than RFC 3339 with nanoseconds and a zone.
const LONGEST: usize = 40;

/// The length of the stamp that starts `line`, with the blank after it. A stamp is ASCII.
pub fn length(line: &str) -> Option<usize> {
    let head = &line.as_bytes()[..line.len().min(LONGEST)];
    let end = match head {
        [b'[', rest @ ..] => {
            let inside = &rest[..rest.iter().position(|&byte| byte == b']')?];
            (inside.is_ascii() && (clock_end(inside).is_some() || is_elapsed(inside)))
                .then_some(inside.len() + 2)?
        }
        _ => {
            let clock = clock_end(head)?;
            let is_suffix = |byte: &&u8| byte.is_ascii_digit() || b".,:+-Z".contains(byte);
            clock + head[clock..].iter().take_while(is_suffix).count()
        }
    };
    Some(end + usize::from(line[end..].starts_with(' ')))
}

/// The end of `HH:MM:SS`, if nothing but a date comes before it.
fn clock_end(text: &[u8]) -> Option<usize> {
    let is_clock = |window: &[u8]| {
        let (hours, minutes, seconds) = (&window[..2], &window[3..5], &window[6..]);
        window[2] == b':'
            && window[5] == b':'
            && [hours, minutes, seconds].into_iter().all(is_number)
    };
    let may_be_in = |byte: &&u8| byte.is_ascii_alphanumeric() || b" -/.,_:".contains(byte);
    let start = text[..text.iter().take_while(may_be_in).count()].windows(8).position(is_clock)?;
    let is_name = |word: &[u8]| matches!(word, [b'A'..=b'Z', b'a'..=b'z', b'a'..=b'z']);
    let date = text[..start].strip_suffix(b"T").unwrap_or(&text[..start]);
    let mut words = date.split(|byte| b" -/.,_".contains(byte));
    words.all(|word| is_number(word) || is_name(word)).then_some(start + 8)
}

/// Seconds since the start, to the microsecond, as `ts -s` and grabserial write them.
fn is_elapsed(text: &[u8]) -> bool {
    let fraction = text.rsplit(|&byte| byte == b'.').next().unwrap_or_default();
    text.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b' '))
        && fraction.len() == 6
        && text.len() > 6
}

fn is_number(text: &[u8]) -> bool {
    text.iter().all(u8::is_ascii_digit)
}
