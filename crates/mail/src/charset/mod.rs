//! From bytes and a label that may be wrong to text.

pub mod choice;
pub mod codec;
mod evidence;
pub mod jis;
pub mod name;
mod rare;
