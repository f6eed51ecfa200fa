//! The escape sequences that designate a set (ECMA-35 §14).

use iso2022_parser::{ESC, Element, Target};
use iso2022_registry::{Set, Size};
use smallvec::SmallVec;

/// One or two escape sequences.
pub(crate) type Spelled = SmallVec<[u8; 12]>;

/// What designates `set` as `target`, after IRR if it is a revision.
///
/// An edition that has no final byte of its own goes by that of the one it replaces.
pub(crate) fn designation(target: Target, set: &'static Set) -> Option<Spelled> {
    let set = match set.final_bytes() {
        [] => Set::all().find(|older| older.newest() == set && *older != set)?,
        _ => set,
    };
    let mut bytes = Spelled::new();
    if let Some(revision) = set.revision() {
        bytes.extend([ESC, b'&', revision]);
    }
    bytes.push(ESC);
    match target {
        Target::C0 => bytes.push(b'!'),
        Target::C1 => bytes.push(b'"'),
        Target::G(element) => {
            let shape = set.shape();
            let ninety_six = shape.size == Size::Chars96;
            if shape.width > 1 {
                bytes.push(b'$');
            }
            // §14.3.2: three old sets keep their short form.
            let is_short = shape.width > 1 && matches!(set.final_bytes(), b"@" | b"A" | b"B");
            if !(is_short && element == Element::G0 && !ninety_six) {
                bytes.push(if ninety_six { b',' } else { b'(' } + element as u8);
            }
        }
    }
    bytes.extend_from_slice(set.final_bytes());
    Some(bytes)
}
