//! What the gateway needs of the operating system.

pub use imp::{Termination, make_room};

#[cfg(unix)]
mod imp {
    use std::io;

    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
    use tokio::signal::unix::{Signal, SignalKind, signal};

    /// File descriptors for the standard streams, the runtime, the resolver and a client that is
    /// being turned away.
    const RESERVED: u64 = 32;

    /// Requests to end.
    #[derive(Debug)]
    pub struct Termination([Signal; 2]);

    impl Termination {
        pub fn new() -> io::Result<Self> {
            Ok(Self([signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?]))
        }

        pub async fn next(&mut self) {
            let [terminate, interrupt] = &mut self.0;
            tokio::select! {
                _ = terminate.recv() => {}
                _ = interrupt.recv() => {}
            }
        }
    }

    /// Raises the limit on open files, and returns how many of `connections` then fit.
    pub fn make_room(connections: usize) -> usize {
        let needed = (connections as u64).saturating_mul(2).saturating_add(RESERVED);
        let Rlimit { current, maximum } = getrlimit(Resource::Nofile);
        let (current, wanted) = (current.unwrap_or(needed), maximum.unwrap_or(needed).min(needed));
        let is_raised = current < wanted
            && setrlimit(Resource::Nofile, Rlimit { current: Some(wanted), maximum }).is_ok();
        let files = if is_raised { wanted } else { current.min(needed) };
        (files.saturating_sub(RESERVED) / 2).max(1) as usize
    }
}

#[cfg(not(unix))]
mod imp {
    /// Requests to end.
    #[derive(Debug)]
    pub struct Termination;

    impl Termination {
        pub fn new() -> std::io::Result<Self> {
            Ok(Self)
        }

        pub async fn next(&mut self) {
            if tokio::signal::ctrl_c().await.is_err() {
                std::future::pending().await
            }
        }
    }

    pub const fn make_room(connections: usize) -> usize {
        connections
    }
}
