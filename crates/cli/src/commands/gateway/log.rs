//! A log that never holds up a connection, even if nobody reads standard error.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, SyncSender};
use std::time::Duration;

use tokio::task::JoinHandle;

use crate::message::{self, Count};

/// Lines that may wait for standard error: enough for every connection to end at once.
const QUEUE: usize = 1 << 15;

/// How long the last lines may keep the process from exiting.
const PATIENCE: Duration = Duration::from_secs(5);

#[derive(Clone, Debug)]
pub struct Log {
    lines: SyncSender<String>,
    dropped: Arc<AtomicU64>,
}

#[derive(Debug)]
pub struct Writer(JoinHandle<()>);

impl Log {
    pub fn start() -> (Self, Writer) {
        let (lines, queue) = mpsc::sync_channel(QUEUE);
        let dropped = Arc::new(AtomicU64::new(0));
        let log = Self { lines, dropped: Arc::clone(&dropped) };
        let writer = tokio::task::spawn_blocking(move || {
            for line in queue {
                message::note(line);
                if let count @ 1.. = dropped.swap(0, Relaxed) {
                    let lines = Count(count, "line");
                    message::warning(format_args!("dropped {lines}: standard error is too slow"));
                }
            }
        });
        (log, Writer(writer))
    }

    pub fn line(&self, text: impl Display) {
        if self.lines.try_send(text.to_string()).is_err() {
            self.dropped.fetch_add(1, Relaxed);
        }
    }
}

impl Writer {
    /// Waits until every [`Log`] is gone and its lines are written.
    pub async fn finish(self) {
        _ = tokio::time::timeout(PATIENCE, self.0).await;
    }
}
