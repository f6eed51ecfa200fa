//! Connects those who speak UTF-8 to hosts and programs that speak a legacy code.
//!
//! [`relay`] does so over TCP and, on Unix, `pty` over a pseudo-terminal.

mod filter;
#[cfg(unix)]
pub mod pty;
pub mod relay;
mod telnet;

pub use filter::Traffic;
