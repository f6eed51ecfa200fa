//! The decoder.

use iso2022::{Decoder, Kernel, Label};

use crate::case::Case;
use crate::drive::{assert_reportable, in_pieces, whole};

/// Under every label and option, each kernel and any cutting of input and output give the text
/// and the faults of the plain interpreter.
pub fn decoder(data: &[u8]) {
    let mut case = Case::new(data);
    let label = case.varied_label();
    let decoder = any_decoder(&mut case, &label);
    let plain = whole(decoder.clone().kernel(None), case.stream);
    plain.text();
    assert_reportable(&plain.faults, case.stream);
    for kernel in Kernel::available() {
        let decoder = decoder.clone().kernel(kernel);
        whole(decoder.clone(), case.stream).assert_is(&plain, (&label, kernel));
        in_pieces(decoder, case.stream, &mut case.rng).assert_is(&plain, (&label, kernel, "cut"));
    }
}

pub(crate) fn any_decoder(case: &mut Case, label: &Label) -> Decoder {
    let decoder = Decoder::new(label).on_error(case.on_error()).strict(case.one_in(3));
    let decoder = decoder.compose(case.one_in(9)).repair(case.one_in(5));
    if case.one_in(9) { decoder.mark_wide('\u{FFFF}') } else { decoder }
}
