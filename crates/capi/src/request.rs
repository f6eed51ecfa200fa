//! The arguments of iconv_open(3).

use std::ffi::CStr;

use iso2022::Label;

#[derive(Debug)]
pub struct Request {
    pub from: Label,
    pub to: Label,
    pub ignore: bool,
    pub transliterate: bool,
}

impl Request {
    /// Takes labels with suffixes, such as `ISO-8859-1//TRANSLIT//IGNORE`.
    pub fn parse(to: &str, from: &str) -> Option<Self> {
        let [(to, to_suffixes), (from, from_suffixes)] =
            [to, from].map(|text| text.split_once("//").unwrap_or((text, "")));
        let (mut ignore, mut transliterate) = (false, false);
        for suffix in [to_suffixes, from_suffixes].iter().flat_map(|text| text.split(['/', ','])) {
            match suffix.to_ascii_uppercase().as_str() {
                "" => {}
                "IGNORE" => ignore = true,
                "TRANSLIT" => transliterate = true,
                _ => return None,
            }
        }
        Some(Self { from: label(from)?, to: label(to)?, ignore, transliterate })
    }
}

fn label(name: &str) -> Option<Label> {
    let label: Label = match name {
        "" => locale_code()?.parse(),
        _ if !name.eq_ignore_ascii_case("WCHAR_T") => name.parse(),
        _ if cfg!(target_endian = "big") => "UTF-32BE".parse(),
        _ => "UTF-32LE".parse(),
    }
    .ok()?;
    // Detection reads far ahead of what it writes, and iconv's pointers cannot say so.
    (!label.is_auto()).then_some(label)
}

fn locale_code() -> Option<String> {
    // SAFETY: the result ends in NUL, and is copied before this thread can change the locale.
    let name = unsafe { CStr::from_ptr(libc::nl_langinfo(libc::CODESET)) };
    name.to_str().ok().map(String::from)
}
