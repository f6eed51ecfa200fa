//! The label `auto`.

use std::io;

use iso2022::Label;

use crate::input::Input;

/// `label`, or if that is `auto` the general code.
pub fn resolve(label: &Label, _input: &mut Input) -> io::Result<Label> {
    Ok(label.clone())
}
