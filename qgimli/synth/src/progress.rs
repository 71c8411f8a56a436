//! How long work reports back, and how it is spread over the cores.

use std::num::NonZero;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::thread;

use crate::{Error, Result};

/// How much a remark matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remark {
    /// Good to know.
    Note,
    /// The result is probably not what was wanted.
    Warning,
}

/// Hears what a request has to say besides its result, from any thread.
pub trait Observer: Sync {
    /// A sentence for the user.
    fn remark(&self, _kind: Remark, _text: &str) {}

    /// `done` of `total` steps are finished. A new stage of the work starts again from 0.
    fn progress(&self, _done: u64, _total: u64) {}

    /// Asked between steps; `true` ends the request with [`Error::Cancelled`].
    fn is_cancelled(&self) -> bool {
        false
    }
}

impl dyn Observer + '_ {
    pub(crate) fn note(&self, text: &str) {
        self.remark(Remark::Note, text);
    }

    pub(crate) fn warn(&self, text: &str) {
        self.remark(Remark::Warning, text);
    }
}

/// Ignores everything.
#[derive(Clone, Copy, Debug)]
pub struct Silent;

impl Observer for Silent {}

/// Reports progress, and stops if asked to.
pub(crate) fn step(observer: &dyn Observer, done: u64, total: u64) -> Result<()> {
    observer.progress(done, total);
    if observer.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
}

/// The results in order, or the first item's error. The threads end with the call, so a Python
/// process may fork afterwards, which a pool would not survive.
pub(crate) fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    observer: &dyn Observer,
    work: impl Fn(&T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let total = items.len() as u64;
    step(observer, 0, total)?;
    let next = AtomicUsize::new(0);
    let done = AtomicU64::new(0);
    let results = Mutex::new(Vec::new());
    let worker = || {
        loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(item) = items.get(index) else { return };
            let result = work(item).and_then(|result| {
                step(observer, done.fetch_add(1, Relaxed) + 1, total).map(|()| result)
            });
            if result.is_err() {
                next.store(items.len(), Relaxed);
            }
            results.lock().expect("no worker panics while it pushes").push((index, result));
        }
    };
    thread::scope(|scope| {
        for _ in 1..thread::available_parallelism().map_or(1, NonZero::get).min(items.len()) {
            // If the system has no thread to spare, the others do the work.
            let _ = thread::Builder::new().spawn_scoped(scope, worker);
        }
        worker();
    });
    let mut results = results.into_inner().expect("no worker panics while it pushes");
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
