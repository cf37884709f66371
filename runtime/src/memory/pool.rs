//! Allocation, with small blocks served from per-thread free lists by size.
//!
//! Small blocks are cut from chunks that are never given back, so a block stays valid whichever
//! list it is on. A thread that ends hands its lists on to the other threads, and from then on
//! keeps none. One that frees more than it allocates hands on the surplus.

use super::paging::{HUGE_PAGE, prefer_huge_pages};
use super::sharing::spans_threads;
use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr::{self, NonNull};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Sizes of small blocks are multiples of this, and it is their alignment.
const STEP: usize = 8;
const CLASSES: usize = 16;
const CHUNK: usize = 16 << 10;

/// Once this much has been taken, further chunks are cut from slabs, which get huge pages.
const SMALL_POOL: usize = 4 * HUGE_PAGE;
const SLAB_SIZE: usize = 16 * HUGE_PAGE;

/// A block that is free. Its first word links to the next.
type Link = *mut u8;

/// The memory that belongs to no thread.
struct Common {
    /// Whole free lists, none of them empty.
    lists: [Vec<NonNull<u8>>; CLASSES],
    /// The next chunk, and the bytes that are left from there.
    slab: (*mut u8, usize),
    /// The bytes of all chunks so far.
    taken: usize,
}

// SAFETY: nothing else points to free blocks, or into the rest of the slab.
unsafe impl Send for Common {}

fn common() -> MutexGuard<'static, Common> {
    static COMMON: Mutex<Common> = Mutex::new(Common {
        lists: [const { Vec::new() }; CLASSES],
        slab: (ptr::null_mut(), 0),
        taken: 0,
    });
    COMMON.lock().unwrap_or_else(PoisonError::into_inner)
}

struct HandOnAtExit;

thread_local! {
    // It has no destructor, so it can still be used from the destructors of others.
    static FREE: [Cell<Link>; CLASSES] = const { [const { Cell::new(ptr::null_mut()) }; CLASSES] };
    /// At least the length of each list, where values can cross threads.
    static LENGTHS: [Cell<usize>; CLASSES] = const { [const { Cell::new(0) }; CLASSES] };
    static HAND_ON: HandOnAtExit = const { HandOnAtExit };
}

impl Drop for HandOnAtExit {
    fn drop(&mut self) {
        for (class, lists) in common().lists.iter_mut().enumerate() {
            lists.extend(NonNull::new(FREE.with(|free| free[class].replace(ptr::null_mut()))));
        }
    }
}

/// Whether this thread has yet to hand its lists on. No list is started without asking this, so the
/// fast paths need only see that theirs isn't empty.
fn may_keep_lists() -> bool {
    HAND_ON.try_with(|_| ()).is_ok()
}

#[inline(always)]
fn class_of(layout: Layout) -> Option<usize> {
    let class = layout.size().wrapping_sub(1) / STEP;
    (class < CLASSES && layout.align() <= STEP).then_some(class)
}

#[inline(always)]
pub(super) fn is_small(layout: Layout) -> bool {
    class_of(layout).is_some()
}

/// Changes what is noted of a list's length, and gives that.
#[inline(always)]
fn recount(class: usize, change: impl FnOnce(usize) -> usize) -> usize {
    if !spans_threads() {
        return 0;
    }
    LENGTHS.with(|lengths| {
        lengths[class].set(change(lengths[class].get()));
        lengths[class].get()
    })
}

/// The size to ask for, to hold so many bytes.
///
/// Blocks of one size, such as the rows of a matrix, lie evenly spaced. At a multiple of several
/// cache lines, a column falls into a few of the cache's sets and evicts itself. So such a size grows.
#[inline]
pub(super) fn block_size(bytes: usize) -> Option<usize> {
    const BAD_SPACING: usize = 256;
    /// A common `malloc` adds a word to a block, and rounds up to two.
    const WORD: usize = size_of::<usize>();
    let size = bytes.checked_next_multiple_of(STEP)?;
    let spacing = size.checked_add(WORD)?.checked_next_multiple_of(2 * WORD)?;
    size.checked_add(if spacing.is_multiple_of(BAD_SPACING) { 2 * WORD } else { 0 })
}

/// Gives `None` if there is no memory for it.
#[inline(always)]
pub(super) fn allocate(layout: Layout) -> Option<NonNull<u8>> {
    assert!(layout.size() > 0);
    let Some(class) = class_of(layout) else { return allocate_large(layout) };
    FREE.with(|free| {
        let Some(block) = NonNull::new(free[class].get()) else { return refill(class) };
        // SAFETY: a block on a free list starts with a link.
        free[class].set(unsafe { block.cast::<Link>().read() });
        recount(class, |length| length.saturating_sub(1));
        Some(block)
    })
}

#[inline]
pub(super) fn allocate_large(layout: Layout) -> Option<NonNull<u8>> {
    assert!(layout.size() > 0);
    // SAFETY: the size isn't zero.
    let block = NonNull::new(unsafe { alloc::alloc(layout) })?;
    prefer_huge_pages(block.as_ptr(), layout.size());
    Some(block)
}

/// # Safety
/// The block comes from this module with this layout, and isn't used again.
#[inline(always)]
pub(super) unsafe fn free(block: NonNull<u8>, layout: Layout) {
    // SAFETY: the layout says where the block comes from, and each small block can hold a link.
    unsafe {
        let Some(class) = class_of(layout) else { return alloc::dealloc(block.as_ptr(), layout) };
        let next = FREE.with(|free| free[class].get());
        block.cast::<Link>().write(next);
        if next.is_null() {
            return start_list(class, block);
        }
        FREE.with(|free| free[class].set(block.as_ptr()));
        if recount(class, |length| length + 1) > 4 * blocks_per_chunk(class) {
            hand_on_surplus(class, block);
        }
    }
}

/// Keeps the start of this thread's list, and leaves the rest to all threads.
///
/// # Safety
/// The list is this thread's for the class.
#[cold]
#[inline(never)]
unsafe extern "C" fn hand_on_surplus(class: usize, list: NonNull<u8>) {
    // SAFETY: as the caller promises.
    let rest = unsafe { split_off(list, blocks_per_chunk(class)) };
    common().lists[class].extend(rest);
    recount(class, |_| blocks_per_chunk(class));
}

/// Frees a block, also when the drop of its contents panics.
pub(super) struct FreeOnDrop(NonNull<u8>, Layout);

impl FreeOnDrop {
    /// # Safety
    /// As for [`free`], by the time that this is dropped.
    #[inline(always)]
    pub unsafe fn new(block: NonNull<u8>, layout: Layout) -> Self {
        FreeOnDrop(block, layout)
    }
}

impl Drop for FreeOnDrop {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: as the caller of `new` promised.
        unsafe { free(self.0, self.1) }
    }
}

/// Moves a block's bytes to a bigger one. If that fails, the old block stays as it is.
///
/// # Safety
/// As for [`free`]. `new` has the alignment of `old`, and at least its size.
pub(super) unsafe fn enlarge(block: NonNull<u8>, old: Layout, new: Layout) -> Option<NonNull<u8>> {
    // SAFETY: a layout bigger than one that isn't small isn't small either.
    unsafe {
        if class_of(old).is_none() {
            // No huge pages: what grows is written in order, and the unused end of one would be waste.
            return NonNull::new(alloc::realloc(block.as_ptr(), old, new.size()));
        }
        let bigger = allocate(new)?;
        bigger.copy_from_nonoverlapping(block, old.size());
        free(block, old);
        Some(bigger)
    }
}

/// Takes back a block while this thread's list is empty. As `extern "C"` it can't unwind, which
/// spares each drop the code for that.
///
/// # Safety
/// The block is a whole free list of this class.
#[cold]
#[inline(never)]
unsafe extern "C" fn start_list(class: usize, block: NonNull<u8>) {
    if may_keep_lists() {
        recount(class, |_| 1);
        return FREE.with(|free| free[class].set(block.as_ptr()));
    }
    let lists = &mut common().lists[class];
    if let Some(list) = lists.pop() {
        // SAFETY: as the caller promises.
        unsafe { block.cast::<Link>().write(list.as_ptr()) };
    }
    lists.push(block);
}

/// Gives a block while this thread's list is empty.
#[cold]
#[inline(never)]
fn refill(class: usize) -> Option<NonNull<u8>> {
    // With a whole long list, this thread would sit on blocks while others cut new ones.
    let count = if may_keep_lists() { blocks_per_chunk(class) } else { 1 };
    recount(class, |_| count);
    let mut common = common();
    let old = common.lists[class].pop();
    let list = old.or_else(|| common.new_list(class))?;
    // SAFETY: it is a free list that nothing else points to, and so is each of its parts.
    unsafe {
        if old.is_some() || count == 1 {
            common.lists[class].extend(split_off(list, count));
        }
        FREE.with(|free| free[class].set(list.cast::<Link>().read()));
    }
    Some(list)
}

#[inline(always)]
fn blocks_per_chunk(class: usize) -> usize {
    CHUNK / ((class + 1) * STEP)
}

/// Ends a list after so many blocks, and gives the rest.
///
/// # Safety
/// It is a free list that nothing else uses.
unsafe fn split_off(list: NonNull<u8>, count: usize) -> Option<NonNull<u8>> {
    let mut last = list.cast::<Link>();
    // SAFETY: each block on a free list starts with a link.
    unsafe {
        for _ in 1..count {
            last = NonNull::new(last.read())?.cast();
        }
        NonNull::new(last.replace(ptr::null_mut()))
    }
}

impl Common {
    fn new_list(&mut self, class: usize) -> Option<NonNull<u8>> {
        let (chunk, size) = (self.new_chunk()?, (class + 1) * STEP);
        // SAFETY: each block lies inside the chunk and is aligned for a link.
        unsafe {
            let mut next: Link = ptr::null_mut();
            for index in (0..blocks_per_chunk(class)).rev() {
                let block = chunk.add(index * size);
                block.cast::<Link>().write(next);
                next = block.as_ptr();
            }
        }
        Some(chunk)
    }

    fn new_chunk(&mut self) -> Option<NonNull<u8>> {
        let (mut next, mut left) = self.slab;
        if left == 0 {
            left = if self.taken < SMALL_POOL { CHUNK } else { SLAB_SIZE };
            next = allocate_large(Layout::from_size_align(left, STEP).ok()?)?.as_ptr();
        }
        self.slab = (next.wrapping_add(CHUNK), left - CHUNK);
        self.taken = self.taken.saturating_add(CHUNK);
        NonNull::new(next)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_size_spaces_blocks_at_a_multiple_of_256() {
        for bytes in 1..10_000 {
            let size = block_size(bytes).unwrap();
            assert!((bytes..bytes + 24).contains(&size) && size.is_multiple_of(STEP), "{bytes}");
            assert!(!(size + 8).next_multiple_of(16).is_multiple_of(256), "{bytes}");
        }
        assert_eq!(block_size(usize::MAX - 20), None);
    }
}
