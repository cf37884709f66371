//! The word `par_map`.

use crate::process::{Stop, catch_stop, depth, output, stack};
use crate::values::Array;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// Less work than this doesn't pay for a thread.
const WORTH_SHARING: Duration = Duration::from_micros(500);
/// So many elements of a block with no loop are done before the clock is first read.
const TRIFLE: usize = 16;
/// A thread takes this part of its share of what is left, so the last batches are single elements.
const BATCHES_PER_SHARE: usize = 16;

/// The cores that no `par_map` is using. A nested one gets those that the outer leaves.
static SPARE: LazyLock<AtomicUsize> = LazyLock::new(|| {
    AtomicUsize::new(thread::available_parallelism().map_or(0, |all| all.get() - 1))
});

thread_local! {
    /// What one element took at the latest run, by addresses that tell one use of the word from another.
    static COSTS: RefCell<BTreeMap<(usize, usize), Duration>> = const { RefCell::new(BTreeMap::new()) };
}

/// `map` on all cores. With `may_loop`, even a few elements may take long, which only a run can tell.
#[track_caller]
pub fn par_map<T: Sync, U: Clone + Send>(
    items: &[T],
    may_loop: bool,
    block: impl Fn(&T) -> U + Sync,
) -> Array<U> {
    let site = (
        std::ptr::from_ref(std::panic::Location::caller()).addr(),
        std::any::type_name_of_val(&block).as_ptr().addr(),
    );
    let cost = || COSTS.try_with(|all| all.borrow().get(&site).copied()).ok().flatten();
    let is_heavy = |each: Duration, left: usize| {
        each.as_secs_f64() * left as f64 > WORTH_SHARING.as_secs_f64()
    };
    if items.len() < if may_loop { 2 } else { TRIFLE } || !cfg!(panic = "unwind") {
        return items.iter().map(block).collect();
    }
    let (start, mut results) = (Instant::now(), Array::new());
    let mut shares = may_loop && cost().is_none_or(|each| is_heavy(each, items.len()));
    while results.len() < items.len() {
        let rest = &items[results.len()..];
        let helpers = Helpers::take(if shares { rest.len() - 1 } else { 0 });
        if helpers.0 > 0 {
            Job::run(rest, &block, helpers).into_iter().for_each(|batch| results.extend(batch));
        } else {
            let count = results.len().max(if may_loop { 1 } else { TRIFLE }).min(rest.len());
            results.extend(rest[..count].iter().map(&block));
            let spent = start.elapsed();
            shares = spent > WORTH_SHARING / 8
                && is_heavy(spent.div_f64(results.len() as f64), items.len() - results.len());
        }
    }
    if may_loop {
        _ = COSTS.try_with(|all| {
            all.borrow_mut().insert(site, start.elapsed().div_f64(items.len() as f64))
        });
    }
    results
}

/// Spare cores, until it is dropped.
struct Helpers(usize);

impl Helpers {
    fn take(most: usize) -> Helpers {
        let take = |spare: usize| Some(spare.saturating_sub(most));
        Helpers(if most == 0 {
            0
        } else {
            SPARE.fetch_update(Relaxed, Relaxed, take).unwrap_or(0).min(most)
        })
    }
}

impl Drop for Helpers {
    fn drop(&mut self) {
        if self.0 > 0 {
            SPARE.fetch_add(self.0, Relaxed);
        }
    }
}

struct Job<'a, T, U, F> {
    items: &'a [T],
    block: &'a F,
    threads: usize,
    /// The first batch that has failed. No later one needs to go on.
    failed: AtomicUsize,
    /// Whether a failure ends the process, and so needn't wait for a later element, which may never end.
    is_fatal: bool,
    progress: Mutex<Progress<U>>,
}

struct Progress<U> {
    next: usize,
    /// Batches, by their first indexes.
    running: BTreeSet<usize>,
    done: BTreeMap<usize, Result<Vec<U>, Stop>>,
}

impl<'a, T: Sync, U: Send, F: Fn(&T) -> U + Sync> Job<'a, T, U, F> {
    /// The results in order, batch by batch.
    fn run(items: &'a [T], block: &'a F, helpers: Helpers) -> Vec<Vec<U>> {
        // Another thread may be the one that ends the process.
        output::flush();
        let job = Job {
            items,
            block,
            threads: helpers.0 + 1,
            failed: AtomicUsize::new(usize::MAX),
            is_fatal: Stop::is_fatal(),
            progress: Mutex::new(Progress {
                next: 0,
                running: BTreeSet::new(),
                done: BTreeMap::new(),
            }),
        };
        let caller_depth = depth::caller_depth();
        thread::scope(|scope| {
            for _ in 0..helpers.0 {
                stack::help(scope, || {
                    depth::enter_call(caller_depth);
                    job.work();
                });
            }
            job.work();
        });
        drop(helpers);
        let done = std::mem::take(&mut job.progress().done);
        done.into_values().collect::<Result<_, _>>().unwrap_or_else(|stop| stop.raise())
    }

    fn progress(&self) -> MutexGuard<'_, Progress<U>> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self) {
        while let Some(batch) = self.claim() {
            let start = batch.start;
            let wanted = self.items[batch].iter().take_while(|_| start < self.failed.load(Relaxed));
            let outcome = catch_stop(|| wanted.map(self.block).collect());
            let mut progress = self.progress();
            if outcome.is_err() {
                self.failed.fetch_min(start, Relaxed);
            }
            progress.running.remove(&start);
            progress.done.insert(start, outcome);
            let failed = self.failed.load(Relaxed);
            let is_settled = self.is_fatal && progress.running.range(..failed).next().is_none();
            if let Some(Err(stop)) = progress.done.get(&failed).filter(|_| is_settled) {
                stop.end_process();
            }
        }
    }

    fn claim(&self) -> Option<Range<usize>> {
        let mut progress = self.progress();
        let (start, left) = (progress.next, self.items.len() - progress.next);
        (left > 0 && start < self.failed.load(Relaxed)).then(|| {
            progress.next += left.div_ceil(self.threads * BATCHES_PER_SHARE);
            progress.running.insert(start);
            start..progress.next
        })
    }
}
