//! The charsets of encoding_rs that are not built on ISO 2022.

use encoding_rs::*;
use iso2022_interpreter::{Cause, Charset};
use iso2022_registry::{Glyph, same_name};

#[derive(Debug)]
pub(super) struct Foreign {
    encoding: &'static Encoding,
    pub name: &'static str,
    /// Beyond the WHATWG's, which encoding_rs knows.
    pub aliases: &'static str,
    pub summary: &'static str,
}

const fn foreign(
    encoding: &'static Encoding,
    name: &'static str,
    aliases: &'static str,
    summary: &'static str,
) -> Foreign {
    Foreign { encoding, name, aliases, summary }
}

pub(super) static LABELS: [Foreign; 20] = [
    foreign(
        &SHIFT_JIS_INIT,
        "Shift_JIS",
        "sjis cp932 ms932 windows-31j MS_Kanji csShiftJIS csWindows31J",
        "Japanese on Windows (code page 932)",
    ),
    foreign(
        &BIG5_INIT,
        "Big5",
        "cp950 Big5-HKSCS csBig5",
        "Traditional Chinese, with the Hong Kong supplement",
    ),
    foreign(
        &GBK_INIT,
        "GBK",
        "cp936 ms936 windows-936",
        "Simplified Chinese on Windows (code page 936)",
    ),
    foreign(&GB18030_INIT, "gb18030", "gb18030.2000", "Chinese, with all of Unicode"),
    foreign(
        &EUC_KR_INIT,
        "windows-949",
        "cp949 uhc ms949 x-windows-949 ks_c_5601-1987 ks_c_5601-1989 csKSC56011987",
        "Korean on Windows: EUC-KR with every Hangul syllable",
    ),
    foreign(&KOI8_R_INIT, "KOI8-R", "", "Russian on Unix"),
    foreign(&KOI8_U_INIT, "KOI8-U", "", "Ukrainian on Unix"),
    foreign(&IBM866_INIT, "IBM866", "cp866", "Cyrillic on DOS"),
    foreign(&MACINTOSH_INIT, "macintosh", "macroman", "Western European on classic Mac OS"),
    foreign(&X_MAC_CYRILLIC_INIT, "x-mac-cyrillic", "mac-cyrillic", "Cyrillic on classic Mac OS"),
    foreign(&WINDOWS_874_INIT, "windows-874", "cp874", "Thai on Windows"),
    foreign(&WINDOWS_1250_INIT, "windows-1250", "cp1250", "Central European on Windows"),
    foreign(&WINDOWS_1251_INIT, "windows-1251", "cp1251", "Cyrillic on Windows"),
    foreign(&WINDOWS_1252_INIT, "windows-1252", "cp1252", "Western European on Windows"),
    foreign(&WINDOWS_1253_INIT, "windows-1253", "cp1253", "Greek on Windows"),
    foreign(&WINDOWS_1254_INIT, "windows-1254", "cp1254", "Turkish on Windows"),
    foreign(&WINDOWS_1255_INIT, "windows-1255", "cp1255", "Hebrew on Windows"),
    foreign(&WINDOWS_1256_INIT, "windows-1256", "cp1256", "Arabic on Windows"),
    foreign(&WINDOWS_1257_INIT, "windows-1257", "cp1257", "Baltic on Windows"),
    foreign(&WINDOWS_1258_INIT, "windows-1258", "cp1258", "Vietnamese on Windows"),
];

/// The parts of ISO 8859 that came too late for Compound Text's own designations.
static SEGMENTS: [Foreign; 5] = [
    foreign(&ISO_8859_10_INIT, "iso8859-10", "", ""),
    foreign(&ISO_8859_13_INIT, "iso8859-13", "", ""),
    foreign(&ISO_8859_14_INIT, "iso8859-14", "", ""),
    foreign(&ISO_8859_15_INIT, "iso8859-15", "", ""),
    foreign(&ISO_8859_16_INIT, "iso8859-16", "", ""),
];

/// Takes the names of X11 fonts too, such as `big5-0` and `microsoft-cp1251`.
pub(super) fn by_name(name: &str) -> Option<&'static dyn Charset> {
    let name = name.to_ascii_lowercase();
    let name = name.trim_start_matches("microsoft-").trim_end_matches("-0");
    let is_named = |foreign: &&Foreign| {
        foreign
            .aliases
            .split(' ')
            .chain([foreign.name])
            .any(|known| !known.is_empty() && same_name(known, name))
    };
    Some(LABELS.iter().chain(&SEGMENTS).find(is_named)?)
}

/// The longest character, which is one of gb18030.
const MAX_CHARACTER: usize = 4;

impl Charset for Foreign {
    fn name(&self) -> &'static str {
        self.name
    }

    fn extends_ascii(&self) -> bool {
        true
    }

    fn decode(&self, input: &[u8], last: bool) -> Option<(Result<Glyph, Cause>, usize)> {
        let mut decoder = self.encoding.new_decoder_without_bom_handling();
        let mut buffer = [0; 4 * MAX_CHARACTER];
        for (index, byte) in input.iter().take(MAX_CHARACTER).enumerate() {
            let is_last = last && index + 1 == input.len();
            let (result, _, written) =
                decoder.decode_to_utf8_without_replacement(&[*byte], &mut buffer, is_last);
            if let DecoderResult::Malformed(length, _) = result {
                return Some((Err(Cause::NotInCoding(self.name)), length.into()));
            }
            let mut chars = std::str::from_utf8(&buffer[..written]).ok()?.chars();
            match (chars.next(), chars.next()) {
                (None, _) => {}
                (Some(c), None) => return Some((Ok(Glyph::Char(c)), index + 1)),
                (Some(first), Some(second)) => {
                    return Some((Ok(Glyph::Pair(first, second)), index + 1));
                }
            }
        }
        None
    }

    fn decode_run(&self, input: &[u8], output: &mut [u8]) -> (usize, usize) {
        // With room for the worst case, a run can end only at a fault or at the end of its input.
        // A character that is cut there counts as a fault, and so is left whole for the next call.
        let input = &input[..input.len().min(output.len().saturating_sub(8) / 3)];
        let mut decoder = self.encoding.new_decoder_without_bom_handling();
        match decoder.decode_to_utf8_without_replacement(input, output, true) {
            (DecoderResult::InputEmpty, read, written) => (read, written),
            (DecoderResult::Malformed(bad, after), read, written) => {
                (read - usize::from(bad + after), written)
            }
            (DecoderResult::OutputFull, ..) => (0, 0),
        }
    }

    fn encode<'b>(&self, c: char, buffer: &'b mut [u8; 4]) -> Option<&'b [u8]> {
        let mut encoder = self.encoding.new_encoder();
        let mut room = [0; 2 * MAX_CHARACTER];
        let (result, _, written) = encoder.encode_from_utf8_without_replacement(
            c.encode_utf8(&mut [0; 4]),
            &mut room,
            true,
        );
        buffer.copy_from_slice(&room[..MAX_CHARACTER]);
        (result == EncoderResult::InputEmpty).then(|| &buffer[..written])
    }
}
