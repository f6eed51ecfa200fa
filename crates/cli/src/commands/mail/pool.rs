//! Working on messages in parallel, with the results in order.

use std::collections::VecDeque;
use std::num::NonZero;
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;

use iso2022_mail::RawMessage;

/// Large enough to pay for handing it to a thread, small enough to stay in the cache.
const BATCH_SIZE: usize = 128 << 10;
/// What a message costs beside its bytes.
const OVERHEAD: usize = 256;

type Work<T> = dyn Fn(Vec<RawMessage>) -> T + Send + Sync;
type Job<T> = (Vec<RawMessage>, SyncSender<T>);

/// Runs a function on batches of messages on several threads, and gives the results in order.
///
/// It holds a few batches for each thread, so memory follows the largest message.
pub struct Pool<T> {
    work: Arc<Work<T>>,
    /// `None` if the caller's thread does the work.
    jobs: Option<Sender<Job<T>>>,
    threads: usize,
    batch: Vec<RawMessage>,
    batch_size: usize,
    /// The size of each batch under way, and where its result will arrive.
    pending: VecDeque<(usize, Receiver<T>)>,
}

impl<T: Send + 'static> Pool<T> {
    /// Starts the threads, which end when the pool is dropped.
    pub fn new(
        threads: NonZero<usize>,
        work: impl Fn(Vec<RawMessage>) -> T + Send + Sync + 'static,
    ) -> Self {
        let work: Arc<Work<T>> = Arc::new(work);
        let (jobs, queue) = mpsc::channel::<Job<T>>();
        let queue = Arc::new(Mutex::new(queue));
        let start = |_| {
            let (work, queue) = (work.clone(), queue.clone());
            let next = move || queue.lock().ok()?.recv().ok();
            let serve = move || {
                std::iter::from_fn(next).for_each(|(batch, result)| _ = result.send(work(batch)));
            };
            thread::Builder::new().spawn(serve).ok()
        };
        let threads =
            if threads.get() > 1 { (0..threads.get()).map_while(start).count() } else { 0 };
        let jobs = (threads > 0).then_some(jobs);
        Self { work, jobs, threads, batch: Vec::new(), batch_size: 0, pending: VecDeque::new() }
    }

    /// Adds a message, and gives the results that must be taken to make room for more.
    pub fn push(&mut self, message: RawMessage) -> impl Iterator<Item = T> {
        self.batch_size += message.bytes().len() + OVERHEAD;
        self.batch.push(message);
        if self.batch_size >= BATCH_SIZE {
            self.submit();
        }
        std::iter::from_fn(|| self.is_full().then(|| self.next())?)
    }

    /// Gives the results for all that has been pushed.
    pub fn drain(&mut self) -> impl Iterator<Item = T> {
        if !self.batch.is_empty() {
            self.submit();
        }
        std::iter::from_fn(|| self.next())
    }

    fn is_full(&self) -> bool {
        let size = || self.pending.iter().map(|(size, _)| size).sum::<usize>();
        self.pending.len() > 4 * self.threads || self.pending.len() > 1 && size() > 64 << 20
    }

    fn submit(&mut self) {
        let (result, arrival) = mpsc::sync_channel(1);
        self.pending.push_back((std::mem::take(&mut self.batch_size), arrival));
        let batch = std::mem::take(&mut self.batch);
        // A failure here shows in `next`.
        match &self.jobs {
            Some(jobs) => _ = jobs.send((batch, result)),
            None => _ = result.send((self.work)(batch)),
        }
    }

    fn next(&mut self) -> Option<T> {
        let (_, arrival) = self.pending.pop_front()?;
        Some(arrival.recv().expect("the work on a batch panicked"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_kept() {
        let messages: Vec<_> =
            (0..5000).map(|n| RawMessage::new("-", format!("N: {n}").as_bytes())).collect();
        for threads in [1, 4] {
            let mut pool = Pool::new(NonZero::new(threads).unwrap(), |batch| batch);
            let mut results = Vec::new();
            for message in &messages {
                results.extend(pool.push(message.clone()).flatten());
            }
            results.extend(pool.drain().flatten());
            assert!(results == messages);
        }
    }
}
