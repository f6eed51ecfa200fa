//! The C interface, called from Rust and from C.

mod contract;
mod cuts;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc;
mod programs;
mod support;
