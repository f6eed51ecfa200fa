//! What ISO 646 says beyond its code tables, which are in [`iso2022_registry`].
//!
//! - [`verify`] judges whether a set is a version of ISO 646.
//! - [`Composer`] reads characters that are struck over each other, and [`decompose`] writes them.
//! - [`SixBit`] is the 6-bit set of ISO/R 646:1967.
//!
//! Clauses are those of ISO/IEC 646:1991 unless an edition is named.
//!
//! This crate is a part of `iso2022`, and promises nothing of its own: any release may change any
//! item that `iso2022` does not document. Depend on `iso2022`.

#![no_std]

mod composer;
mod decompose;
mod diacritic;
mod position;
mod six_bit;
mod version;

pub use composer::{Composer, MAX_LINE};
pub use decompose::decompose;
pub use position::Composed;
pub use six_bit::SixBit;
pub use version::{NATIONAL_POSITIONS, Violation, differences, verify};

const BS: char = '\x08';
const CR: char = '\r';
