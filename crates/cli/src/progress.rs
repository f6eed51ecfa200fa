//! The progress bar. There is one standard error, so there is one bar.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// A run that is over sooner shows no bar.
const DELAY: Duration = Duration::from_millis(500);

static PROGRESS: Mutex<Option<Progress>> = Mutex::new(None);

struct Progress {
    start: Instant,
    done: u64,
    total: Option<u64>,
    bar: Option<ProgressBar>,
}

fn lock() -> MutexGuard<'static, Option<Progress>> {
    PROGRESS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts the clock, if standard error is a terminal.
pub fn enable() {
    if io::stderr().is_terminal() {
        *lock() = Some(Progress { start: Instant::now(), done: 0, total: None, bar: None });
    }
}

/// States how many bytes the run will read. `total` is called only if a bar may be shown.
pub fn expect(total: impl FnOnce() -> Option<u64>) {
    if let Some(progress) = &mut *lock() {
        progress.total = total();
    }
}

/// Counts bytes that have been read.
pub fn advance(bytes: u64) {
    let Some(progress) = &mut *lock() else { return };
    progress.done += bytes;
    if progress.start.elapsed() > DELAY {
        let bar = progress.bar.get_or_insert_with(|| new_bar(progress.total, progress.done));
        bar.set_position(progress.done);
    }
}

fn new_bar(total: Option<u64>, done: u64) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total), "{wide_bar} {bytes}/{total_bytes}, {eta} left"),
        None => (ProgressBar::no_length(), "{spinner} {bytes} read"),
    };
    let style = ProgressStyle::with_template(template).expect("the templates are well formed");
    let bar = bar.with_style(style).with_position(done);
    // What was read before the bar appeared must not count as read in no time.
    bar.reset_eta();
    bar
}

/// Takes the bar off the screen while `write` runs.
pub fn suspend(write: impl FnOnce()) {
    match &*lock() {
        Some(Progress { bar: Some(bar), .. }) => bar.suspend(write),
        _ => write(),
    }
}

/// Removes the bar for good.
pub fn finish() {
    if let Some(Progress { bar: Some(bar), .. }) = lock().take() {
        bar.finish_and_clear();
    }
}
