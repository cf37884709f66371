//! What code takes from the allocator, where a copy would show.

use sl_macro::sl;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

struct Counted;

#[global_allocator]
static ALLOCATOR: Counted = Counted;

thread_local! {
    static TAKEN: Cell<usize> = const { Cell::new(0) };
}

// SAFETY: each block is the system's.
unsafe impl GlobalAlloc for Counted {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        TAKEN.set(TAKEN.get() + layout.size());
        // SAFETY: as the caller promises.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as the caller promises.
        unsafe { System.dealloc(block, layout) }
    }
}

fn bytes_taken(code: impl FnOnce()) -> usize {
    let before = TAKEN.get();
    code();
    TAKEN.get() - before
}

sl! {
    (Array<Array<i64>> HashMap<String Array<i64>> --) { grid: rows: } ::World struct

    (-- World) { [0 5000 repeat] HashMap "a" 0 5000 repeat insert World } ::world fn

    (World i64 -- World) { { i } let
        ::grid { 0 { i { 1 + } modify } modify } modify
        ::rows { "a" [] { i { 1 + } modify } upsert } modify
    } ::touch fn

    (i64 -- i64) { { passes } let
        world 1 passes { touch } for ::grid get first sum
    } ::compiled fn

    (String -- i64) { (-- i64) eval } ::interpreted fn
}

#[test]
fn modify_and_upsert_copy_nothing_at_any_depth() {
    let interpret = |passes| interpreted(format!("{passes} compiled"));
    interpret(1);
    for run in [&compiled as &dyn Fn(i64) -> i64, &interpret] {
        let [few, many] = [2, 102].map(|passes| bytes_taken(|| assert_eq!(run(passes), passes)));
        assert!(many < few + 5000 * size_of::<i64>(), "{few} and {many}");
    }
}
