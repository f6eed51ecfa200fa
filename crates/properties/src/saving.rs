//! Saved state.

use iso2022::{Convert, Decoder, Label, Progress};

use crate::case::Case;
use crate::decoding::any_decoder;
use crate::drive::{in_pieces, whole};

/// A decoder that is saved and restored between any two calls gives what it would have given.
/// Damaged state is refused, and state that is forged with a right checksum does no harm.
pub fn state(data: &[u8]) {
    let mut case = Case::new(data);
    let label = case.varied_label();
    let mut decoder = any_decoder(&mut case, &label);
    let wanted = whole(decoder.clone(), case.stream);
    let restored = Restored(&label, decoder.save());
    in_pieces(restored, case.stream, &mut case.rng).assert_is(&wanted, &label);

    let (head, tail) = case.stream.split_at(case.rng.usize(..=case.stream.len()));
    decoder.append(head, false, &mut Vec::new(), &mut drop);
    let mut state = decoder.save();
    let at = case.rng.usize(..state.len());
    let any = case.rng.u8(1..);
    state[at] ^= case.choose(&[1, 2, 0x80, any]);
    assert!(Decoder::restore(&label, &state).is_err(), "{label:?}");

    let (body, checksum) = state.split_last_chunk_mut().unwrap();
    *checksum = crc32fast::hash(body).to_le_bytes();
    if let Ok(forged) = Decoder::restore(&label, &state) {
        whole(forged, tail).text();
    }
}

/// A decoder that exists only during each call.
struct Restored<'a>(&'a Label, Vec<u8>);

impl Restored<'_> {
    fn call(&mut self, call: impl FnOnce(&mut Decoder) -> Progress) -> Progress {
        let mut decoder = Decoder::restore(self.0, &self.1).unwrap();
        let progress = call(&mut decoder);
        self.1 = decoder.save();
        progress
    }
}

impl Convert for Restored<'_> {
    fn convert(&mut self, input: &[u8], output: &mut [u8], last: bool) -> Progress {
        self.call(|decoder| decoder.convert(input, output, last))
    }

    fn flush(&mut self, output: &mut [u8]) -> Progress {
        self.call(|decoder| decoder.flush(output))
    }
}
