//! The syntax of a message. Nothing here knows what a charset means.

pub mod address;
pub mod base64;
pub mod entity;
pub mod header;
pub mod parameter;
pub mod quoted_printable;
pub mod transfer;
pub mod word;
