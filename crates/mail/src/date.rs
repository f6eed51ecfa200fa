//! Dates as mailers wrote them: RFC 5322 §3.3 and §4.3, ctime(3), and year first.

use chrono::{DateTime, FixedOffset, NaiveDate};

use crate::line::starts_with_ignore_case;

const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const ZONES: [(&str, i32); 17] = [
    ("EDT", -4),
    ("EST", -5),
    ("CDT", -5),
    ("CST", -6),
    ("MDT", -6),
    ("MST", -7),
    ("PDT", -7),
    ("PST", -8),
    ("BST", 1),
    ("CET", 1),
    ("MET", 1),
    ("CEST", 2),
    ("MEST", 2),
    ("HKT", 8),
    ("SGT", 8),
    ("JST", 9),
    ("KST", 9),
];

pub fn is_weekday(word: &[u8]) -> bool {
    WEEKDAYS.iter().any(|name| word == name.as_bytes())
}

pub fn is_month(word: &[u8]) -> bool {
    MONTHS.iter().any(|name| word == name.as_bytes())
}

/// A zone that is missing or unknown is taken as UTC (RFC 5322 §4.3).
pub fn parse(value: &[u8]) -> Option<DateTime<FixedOffset>> {
    let mut fields = Fields::default();
    value
        .split(|b| b" \t\r\n,()".contains(b))
        .filter(|w| !w.is_empty())
        .for_each(|w| fields.take(w));
    let (year, month, day) = match (fields.month, &fields.numbers[..fields.count]) {
        (Some(month), &[year @ 32..=9999, day, ..]) => (year, month, day),
        (Some(month), &[day, year, ..]) => (year, month, day),
        (None, &[year @ 32..=9999, month, day]) => (year, month, day),
        _ => return None,
    };
    let year = match year {
        0..50 => year + 2000,
        50..1000 => year + 1900,
        _ => year,
    };
    let [hour, minute, second] = fields.time.unwrap_or_default();
    let hour = fields.half_day.map_or(hour, |start| start + hour % 12);
    let date = NaiveDate::from_ymd_opt(year as i32, month, day)?;
    let zone = FixedOffset::east_opt(fields.offset.or(fields.named_offset).unwrap_or(0))?;
    date.and_hms_opt(hour, minute, second.min(59))?.and_local_timezone(zone).single()
}

#[derive(Default)]
struct Fields {
    numbers: [u32; 3],
    count: usize,
    month: Option<u32>,
    time: Option<[u32; 3]>,
    half_day: Option<u32>,
    offset: Option<i32>,
    named_offset: Option<i32>,
}

impl Fields {
    fn take(&mut self, word: &[u8]) {
        let sign = word.iter().position(|byte| matches!(byte, b'+' | b'-'));
        let has_colon = word.contains(&b':');
        match (word[0], sign) {
            (b'+' | b'-', _) if self.time.is_some() => self.offset = self.offset.or(offset(word)),
            // "2002-01-07T09:00:00"
            (b'0'..=b'9', _) if has_colon && word.get(10) == Some(&b'T') && self.count == 0 => {
                self.take_date(&word[..10]);
                self.take_time(&word[11..]);
            }
            (b'0'..=b'9', _) if has_colon => self.take_time(word),
            // "GMT+0900"
            (_, Some(at)) if self.time.is_some() && self.count > 1 => {
                self.offset = self.offset.or(offset(&word[at..]));
            }
            _ => self.take_date(word),
        }
    }

    fn take_time(&mut self, word: &[u8]) {
        let end = word.iter().position(|b| !matches!(b, b'0'..=b':')).unwrap_or(word.len());
        let mut numbers = word[..end].split(|&byte| byte == b':').map(number);
        self.time.get_or_insert_with(|| [(); 3].map(|()| numbers.next().flatten().unwrap_or(0)));
        if let Some(at) = word.iter().position(|byte| matches!(byte, b'+' | b'-')) {
            self.offset = self.offset.or(offset(&word[at..]));
        }
    }

    fn take_date(&mut self, word: &[u8]) {
        for piece in word.split(|byte| b"-/.".contains(byte)) {
            let is = |name: &str| piece.eq_ignore_ascii_case(name.as_bytes());
            if let Some(number) = number(piece) {
                if let Some(slot) = self.numbers.get_mut(self.count) {
                    (*slot, self.count) = (number, self.count + 1);
                }
            } else if let Some(at) = MONTHS.iter().position(|m| starts_with_ignore_case(piece, m)) {
                self.month = self.month.or(Some(at as u32 + 1));
            } else if is("AM") || is("PM") {
                self.half_day = Some(if is("PM") { 12 } else { 0 });
            } else if let Some((_, hours)) = ZONES.iter().find(|(name, _)| is(name)) {
                self.named_offset = Some(hours * 3600);
            }
        }
    }
}

fn number(digits: &[u8]) -> Option<u32> {
    let is_number = matches!(digits.len(), 1..=4) && digits.iter().all(u8::is_ascii_digit);
    is_number.then(|| digits.iter().fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0')))
}

/// "+0900", "+09:00" or "+9", in seconds.
fn offset(word: &[u8]) -> Option<i32> {
    let (hours, minutes) = match &word[1..] {
        [hours @ .., b':', a, b] => (number(hours)?, number(&[*a, *b])?),
        hours @ ([_] | [_, _]) => (number(hours)?, 0),
        both => number(both).map(|both| (both / 100, both % 100))?,
    };
    let seconds = (hours < 24).then_some((hours * 3600 + minutes * 60) as i32)?;
    Some(if word[0] == b'-' { -seconds } else { seconds })
}
