//! The 6-bit set of 1967.

use iso2022_iso646::SixBit;
use iso2022_registry::Glyph;

fn decode(set: SixBit, codes: &[u8]) -> String {
    codes.iter().flat_map(|&code| set.decode(code).unwrap().chars()).collect()
}

#[test]
fn each_option_replaces_its_own_positions() {
    let plain = SixBit::default();
    let codes = [0x3C, 0x11, 0x00, 0x1A, 0x1B, 0x1C, 0x1D, 0x1E, 0x21, 0x3A, 0x05, 0x02];
    assert_eq!(decode(plain, &codes), "£1 :;<=>AZ\r\n");
    assert_eq!(decode(SixBit { currency_triple: true, ..plain }, &codes), "£1 :;$%&AZ\r\n");
    assert_eq!(decode(SixBit { backspace: true, ..plain }, &codes), "£1 :;<=>AZ\x08\n");
    assert_eq!(decode(SixBit { sterling: true, ..plain }, &codes), "£1 1011<=>AZ\r\n");
}

#[test]
fn encoding_undoes_decoding_under_all_options() {
    for bits in 0..8 {
        let [currency_triple, backspace, sterling] = [1, 2, 4].map(|bit| bits & bit != 0);
        let set = SixBit { currency_triple, backspace, sterling };
        for code in 0..=u8::MAX {
            match set.decode(code) {
                Some(Glyph::Char(c)) => assert_eq!(set.encode(c), Some(code)),
                Some(_) => assert!(sterling),
                None => assert!(code > 0x3F),
            }
        }
        assert_eq!(set.encode('a'), None);
        assert_eq!(set.encode(':').is_none(), sterling);
    }
}
