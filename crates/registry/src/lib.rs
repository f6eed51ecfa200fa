//! The ISO 2375 register, and the private sets that are met beside it.
//!
//! This crate knows which sets exist and what they hold. It knows nothing of streams. Every
//! table is compiled in from the text files under `data/`; none is built at run time.
//!
//! ```
//! use iso2022_registry::{Glyph, Set};
//!
//! let cyrillic = Set::by_number("144").unwrap();
//! assert_eq!(cyrillic.glyph(0x30), Some(Glyph::Char('А')));
//! assert_eq!(cyrillic.code('А'), Some(0x30));
//! ```

#![no_std]

mod cell;
mod control;
mod kind;
mod lookup;
mod notation;
mod set;
mod table;

pub use cell::Glyph;
pub use control::{Category, Control};
pub use kind::{Family, Kind, Shape, Size};
pub use set::Set;
#[doc(hidden)] // No part of the interface.
pub use {
    cell::{Cell, FILLER, SPECIAL, UNALLOCATED, plain_cell},
    lookup::same_name,
    notation::Notation,
    table::{Reverse, Table},
};

/// Every set as a static, named after its [`Set::id`].
///
/// ```
/// assert_eq!(iso2022_registry::sets::IR_87.id(), "ir-87");
/// ```
pub mod sets {
    use crate::table::{Aligned, Cells, cells, reverse};
    use crate::{Category, Control, Family, Kind, Set, Shape, Size, Table};

    include!(concat!(env!("OUT_DIR"), "/sets.rs"));

    /// G2 of EUC-TW, where a first byte picks the plane of CNS 11643.
    pub static CNS_11643_PLANES: Set = Set {
        table: Some(Table::planes(&[
            (0x21, &IR_171),
            (0x22, &IR_172),
            (0x23, &IR_183),
            (0x24, &IR_184),
            (0x25, &IR_185),
            (0x26, &IR_186),
            (0x27, &IR_187),
            (0x2F, &CNS_11643_15),
        ])),
        ..Set::unlisted(
            "cns-11643-planes",
            "CNS 11643, all planes",
            Kind::graphic(Size::Chars94, 3),
        )
    };
}
