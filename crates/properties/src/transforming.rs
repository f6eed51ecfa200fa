//! The 7-bit and 8-bit forms.

use iso2022::{Decoder, Form, Label, Transformer};

use crate::case::{Case, known};
use crate::checking::findings;
use crate::drive::{assert_reportable, assert_same, in_pieces, seven_bit_controls, whole};

/// The labels that give every set the meaning that `iso-2022` gives it.
const PLAIN: [&str; 5] = ["iso-2022", "iso-4873", "ISO-2022-", "EUC-", "ISO-8859-"];

/// Either form is the same however it is cut, the 7-bit one has no eighth bit, and each form of a
/// conforming stream decodes to the same text.
pub fn transform(data: &[u8]) {
    let mut case = Case::new(data);
    let label = case.label();
    let name = label.to_string();
    let is_plain = PLAIN.iter().any(|start| name.starts_with(start))
        && !matches!(&*name, "iso-2022-7bit" | "ISO-2022-JP-MS")
        && findings(&label, case.stream).is_empty();
    let text = |label: &Label, bytes| seven_bit_controls(whole(Decoder::new(label), bytes).text());
    for (form, reader) in [(Form::SevenBit, "iso-2022-7"), (Form::EightBit, "iso-2022-8")] {
        let Ok(transformer) = Transformer::new(&label, form) else { return };
        let transformer = transformer.on_error(case.on_error());
        let outcome = whole(transformer.clone(), case.stream);
        assert_reportable(&outcome.faults, case.stream);
        in_pieces(transformer, case.stream, &mut case.rng).assert_is(&outcome, (&label, form));
        assert!(form == Form::EightBit || outcome.bytes.is_ascii(), "{label:?}");
        if is_plain && outcome.faults.is_empty() {
            let found = whole(Decoder::new(known(reader)), &outcome.bytes);
            let found = seven_bit_controls(found.text());
            assert_same(found.as_bytes(), text(&label, case.stream).as_bytes(), (&label, form));
        }
    }
}
