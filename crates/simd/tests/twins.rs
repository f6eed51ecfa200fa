//! Each vector kernel gives what its scalar twin gives.

use iso2022_simd::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const PLAIN: AsciiSet = AsciiSet::ALL.without(b"\x1b\x0e\x0f\r");

/// Cells of every length, with one position in `holes` unallocated.
fn table<const N: usize>(holes: usize, long: usize) -> Box<[Cell; N]> {
    Box::new(std::array::from_fn(|index| {
        let first = [0x40, 0x400, 0x3000, 0x2_0000]
            [if index % long == 1 { 2 + index % 3 / 2 } else { index % 2 }];
        let mut cell = [0xFF; 4];
        char::from_u32(first + index as u32 % 60).unwrap().encode_utf8(&mut cell);
        if index % holes == 7 { [0xFE, 0, 0, 0] } else { cell }
    }))
}

/// Well-formed text from `pieces`, with a few bytes overwritten.
fn text(piece: impl Strategy<Value = Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let noise = prop_oneof![any::<u8>(), prop::sample::select(b"\x1b\x0e\x0f\r\n ".to_vec())];
    let faults = prop::collection::vec((any::<prop::sample::Index>(), noise), 0..3);
    (prop::collection::vec(piece, 1..120), faults).prop_map(|(pieces, faults)| {
        let mut text = [b"a".to_vec(), pieces.concat()].concat();
        for (place, byte) in faults {
            *place.get_mut(&mut text) = byte;
        }
        text
    })
}

fn ascii() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![9 => "[ -~\n]{1,9}", 1 => "[ -~]{0,150}"].prop_map(String::into_bytes)
}

fn segment(enter: &'static [u8], high: u8, leave: &'static [u8]) -> impl Strategy<Value = Vec<u8>> {
    let characters =
        prop::collection::vec([0x21 + high..0x7F + high, 0x21 + high..0x7F + high], 1..20);
    (characters, ascii())
        .prop_map(move |(characters, ascii)| [enter, &characters.concat(), leave, &ascii].concat())
}

/// Runs `job` to the end on each kernel, skipping a byte wherever it stops.
fn assert_twins<S: Copy + PartialEq + std::fmt::Debug>(
    input: &[u8],
    room: usize,
    start: S,
    job: impl Fn(Kernel, &mut S, &[u8], &mut [u8]) -> Run,
) {
    let (mut offset, mut state) = (0, start);
    while offset < input.len() {
        let results: Vec<_> = Kernel::available()
            .map(|kernel| {
                let (mut state, mut output) = (state, vec![0; room]);
                let run = job(kernel, &mut state, &input[offset..], &mut output);
                output.truncate(run.written);
                (run, state, output.escape_ascii().to_string())
            })
            .collect();
        for result in &results {
            assert_eq!(result, &results[0], "from offset {offset}");
        }
        offset += results[0].0.read.max(1);
        state = results[0].1;
    }
}

fn room() -> impl Strategy<Value = usize> {
    prop_oneof![Just(20_000), 1..700_usize]
}

fn assert_pairs(scheme: Scheme, input: &[u8], room: usize) {
    // As in real sets, nearly all cells of the second table have three bytes.
    let (mixed, mut usual) = (table(900, 2), table(900, 2));
    for (index, cell) in usual.iter_mut().enumerate().filter(|(index, _)| index % 101 != 7) {
        *cell = [0xFF; 4];
        char::from_u32(0x3000 + index as u32).unwrap().encode_utf8(cell);
    }
    for cells in [&mixed, &usual] {
        let pairs = Pairs { plain: PLAIN, cells, scheme };
        assert_twins(input, room, PairState::default(), |kernel, state, input, output| {
            kernel.pairs(&pairs, state, input, output)
        });
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(2022), failure_persistence: None, ..Config::with_cases(200) })]

    #[test]
    fn euc(input in text(segment(b"", 0x80, b"")), room in room()) {
        assert_pairs(Scheme::HighBit, &input, room);
    }

    #[test]
    fn short_designations(input in text(segment(b"\x1b$B", 0, b"\x1b(B")), room in room()) {
        let [enter, leave] = [b"$B", b"(B"].map(|tail| Switch::escape(tail).unwrap());
        assert_pairs(Scheme::Designations { enter, leave }, &input, room);
    }

    #[test]
    fn long_designations(input in text(segment(b"\x1b$(D", 0, b"\x1b(J")), room in room()) {
        let [enter, leave] = [&b"$(D"[..], b"(J"].map(|tail| Switch::escape(tail).unwrap());
        assert_pairs(Scheme::Designations { enter, leave }, &input, room);
    }

    #[test]
    fn shifts(
        input in text(prop_oneof![1 => segment(b"\x0e", 0, b"\x0f"), 3 => segment(b"\x1b$)A\x0e", 0, b"\x0f")]),
        room in room(),
        per_line: bool,
    ) {
        assert_pairs(Scheme::Shifts { designator: Switch::escape(b"$)A"), per_line }, &input, room);
    }

    #[test]
    fn singles(
        input in text(prop_oneof![
            ascii(),
            prop::collection::vec(0xA8..=0xFF_u8, 1..12),
            (0x8E..=0x8F_u8, 0x20..0x80_u8).prop_map(|(shift, byte)| vec![shift, byte]),
            "\x1b[|}~]|\r\n".prop_map(String::into_bytes),
        ]),
        room in room(),
        [national, shifts, single_shifts, crlf, all_sets] in any::<[bool; 5]>(),
    ) {
        let tables = [table(200, 200), table(300, 90), table(90, 300)];
        let singles = Singles {
            plain: if national { PLAIN.and(AsciiSet::NON_GRAPHIC) } else { PLAIN },
            left: national.then_some(&tables[0]),
            right: [Some(&tables[0]), all_sets.then_some(&tables[1]), Some(&tables[2])],
            shifts,
            single_shifts,
            crlf,
        };
        assert_twins(&input, room, 0, |kernel, invoked, input, output| {
            kernel.singles(&singles, invoked, input, output)
        });
    }

    #[test]
    fn encoding(
        input in text("[a-z \n]{0,9}([a-z]{70}|||)[а-яぁ-んก]{1,9}|[ぁ-ん]{0,40}|я".prop_map(String::into_bytes)),
        room in room(),
        form in 0..5_usize,
    ) {
        let (enter, leave) = (Switch::escape(b"$B").unwrap(), Switch::escape(b"(B").unwrap());
        let shifts = |per_line| Width::Double(Scheme::Shifts { designator: Switch::escape(b"$)A"), per_line });
        let designations = Width::Double(Scheme::Designations { enter, leave });
        let width = [Width::Single(0x80), Width::Double(Scheme::HighBit), designations, shifts(true), shifts(false)][form];
        let code = |scalar: u16| if scalar % 64 == 8 { [0; 2] } else { [0x21 + (scalar % 94) as u8, 0x7E] };
        let codes = Codes { plain: PLAIN, codes: &(0..0x3093).map(code).collect::<Vec<_>>(), width };
        assert_twins(&input, room, PairState::default(), |kernel, state, input, output| {
            kernel.encode(&codes, state, input, output)
        });
    }

    #[test]
    fn encoding_with_shifts(
        input in text("[a-z \n]{0,9}([a-z]{70}|||||)([а-я ]{1,30}|[α-ω]{1,6}|[à-ÿ]{1,3}|[ก-ฮ]{1,9})|[яé]a".prop_map(String::into_bytes)),
        room in room(),
        locking: bool,
    ) {
        let code = |scalar: u16| match (scalar >> 8, 0x20 + scalar as u8 % 96) {
            _ if scalar == 0x431 => [0; 2],
            (0, code) => [0x80 | code, 0],
            (4, code) => [0x8E, code],
            (_, code) => [0x8F, code],
        };
        let codes = ShiftedCodes { plain: PLAIN, codes: &(0..0xE2E).map(code).collect::<Vec<_>>(), locking };
        assert_twins(&input, room, 0, |kernel, invoked, input, output| kernel.encode_shifted(&codes, invoked, input, output));
    }

    #[test]
    fn utf8(input in text("[a-z\né亜😀]{0,20}".prop_map(String::into_bytes)), room in room()) {
        assert_twins(&input, room, (), |kernel, (), input, output| kernel.utf8(PLAIN, input, output));
    }
}
