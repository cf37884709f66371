//! What the runtime takes from the allocator, and what it does when that refuses.

use sl_runtime::{self as rt, Array, Map, Shared, Stop, Str};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::sync_channel;
use std::sync::{Mutex, PoisonError};
use std::thread;

struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;
static IN_USE: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static LARGEST: Cell<usize> = const { Cell::new(usize::MAX) };
}

// SAFETY: each block is the system's.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() > LARGEST.get() {
            return std::ptr::null_mut();
        }
        IN_USE.fetch_add(layout.size(), Ordering::Relaxed);
        // SAFETY: as the caller promises.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Ordering::Relaxed);
        // SAFETY: as the caller promises.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Whether `code` ran out of memory, when no block of over 20 kB is to be had.
fn starves(code: impl FnOnce()) -> bool {
    LARGEST.set(20_000);
    let outcome = rt::catch_stop(code);
    LARGEST.set(usize::MAX);
    matches!(outcome, Err(Stop::Failed(failure)) if failure.cause == "out of memory")
}

#[test]
fn a_string_that_cannot_grow_stays_as_it_was() {
    let (long, whole) = ("x".repeat(30_000), Str::from("año"));
    let cut = Str::from("..año").slice(2, 5);
    for mut text in [Str::literal("año"), Str::from("año"), whole.clone(), cut] {
        assert!(starves(|| text.push_str(&long)));
        text.push('é');
        assert_eq!((text.as_str(), text.length()), ("añoé", 4));
    }
}

#[test]
fn an_array_that_cannot_be_copied_stays_as_it_was() {
    let first = Array::from_iter(0..5000_i64);
    let mut second = first.clone();
    assert!(starves(|| second.make_mut()[0] = 1) && starves(|| second.push(1)));
    assert!(second.iter().copied().eq(0..5000));
}

#[test]
fn a_map_that_cannot_grow_stays_as_it_was() {
    let mut map: Map<i16, ()> = (0..1024).map(|key| (key, ())).collect();
    assert!((1024..3000).all(|key| starves(|| map.insert(key, ()))));
    assert_eq!(map.len(), 1024);
    assert!((0..3000).all(|key| map.contains(&key) == (key < 1024)));
}

/// Checks that memory doesn't grow from round to round, once the pool is warm.
#[track_caller]
fn assert_steady(round: impl Fn()) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    (0..3).for_each(|_| round());
    let before = IN_USE.load(Ordering::Relaxed);
    (0..40).for_each(|_| round());
    let growth = IN_USE.load(Ordering::Relaxed).saturating_sub(before);
    assert!(growth < 1 << 20, "{growth} bytes more are in use");
}

fn nodes(count: u64) -> Vec<Shared<[u64; 12]>> {
    (0..count).map(|number| Shared::new([number; 12])).collect()
}

#[test]
fn what_a_thread_local_holds_is_used_again() {
    /// Its destructor runs after the runtime's own, and allocates too.
    struct Kept(Vec<(Str, Shared<[u64; 12]>)>);

    impl Drop for Kept {
        fn drop(&mut self) {
            self.0.clear();
            assert_eq!(nodes(1000)[999][0], 999);
        }
    }

    thread_local! {
        static KEPT: RefCell<Kept> = const { RefCell::new(Kept(Vec::new())) };
    }
    let named = |node| (Str::from("a name"), node);
    let work =
        move || KEPT.with_borrow_mut(|kept| kept.0.extend(nodes(2000).into_iter().map(named)));
    assert_steady(|| thread::spawn(work).join().unwrap());
}

#[test]
fn a_thread_that_needs_little_takes_little() {
    assert_steady(|| {
        let (frugal, hungry) = (hold(1), hold(2000));
        frugal();
        hungry();
        // It needs more than the last one left, so it could join the lists of both into one.
        hold(4000)();
    });
}

/// Starts a thread that keeps so many nodes, and gives what ends it.
fn hold(count: u64) -> impl FnOnce() {
    let (sender, receiver) = sync_channel(0);
    let thread = thread::spawn(move || {
        let _nodes = nodes(count);
        (0..2).for_each(|_| sender.send(()).unwrap());
    });
    receiver.recv().unwrap();
    move || {
        receiver.recv().unwrap();
        thread.join().unwrap();
    }
}

#[test]
fn what_one_thread_frees_another_uses_again() {
    let (sender, receiver) = sync_channel(0);
    let consumer = thread::spawn(move || receiver.into_iter().count());
    assert_steady(|| sender.send(nodes(2000)).unwrap());
    drop(sender);
    assert_eq!(consumer.join().unwrap(), 43);
}
