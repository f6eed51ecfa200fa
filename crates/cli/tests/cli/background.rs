//! Programs that a test talks to while they run.

use std::io::{Read, Write};
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};

/// Long enough that only a hang reaches it.
pub const PATIENCE: Duration = Duration::from_secs(30);

/// Tries until `attempt` succeeds, and panics with its last excuse if it never does.
#[track_caller]
pub fn eventually<T>(mut attempt: impl FnMut() -> Result<T, String>) -> T {
    let start = Instant::now();
    loop {
        match attempt() {
            Ok(value) => return value,
            Err(excuse) => assert!(start.elapsed() < PATIENCE, "{excuse}"),
        }
        thread::sleep(Duration::from_millis(20));
    }
}

/// A program with pipes for its standard streams. Dropping it kills it.
pub struct Background {
    child: Child,
    pub stdout: Stream,
    pub stderr: Stream,
}

impl Background {
    pub fn start(command: &mut Command) -> Self {
        let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let stdout = Stream::of(child.stdout.take().unwrap());
        let stderr = Stream::of(child.stderr.take().unwrap());
        Self { child, stdout, stderr }
    }

    pub fn type_in(&mut self, bytes: impl AsRef<[u8]>) {
        self.child.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    #[track_caller]
    pub fn status(&mut self) -> i32 {
        let status = eventually(|| self.child.try_wait().unwrap().ok_or("still running".into()));
        status.code().expect("killed by a signal")
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// What a program writes to a pipe.
pub struct Stream {
    chunks: Receiver<Vec<u8>>,
    unread: Vec<u8>,
}

impl Stream {
    fn of(mut pipe: impl Read + Send + 'static) -> Self {
        let (sender, chunks) = mpsc::channel();
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = pipe.read(&mut buffer) {
                _ = sender.send(buffer[..length].to_vec());
            }
        });
        Self { chunks, unread: Vec::new() }
    }

    /// Reads past `wanted`, and returns what came before it.
    #[track_caller]
    pub fn until(&mut self, wanted: impl AsRef<[u8]>) -> Vec<u8> {
        let wanted = wanted.as_ref();
        loop {
            if let Some(at) = self.unread.windows(wanted.len()).position(|bytes| bytes == wanted) {
                return self.unread.drain(..at + wanted.len()).take(at).collect();
            }
            let Ok(chunk) = self.chunks.recv_timeout(PATIENCE) else {
                panic!("{} is not in {}", wanted.escape_ascii(), self.unread.escape_ascii());
            };
            self.unread.extend(chunk);
        }
    }
}
