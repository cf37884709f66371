//! Allocation, with small blocks served from per-thread free lists by size.
//!
//! Small blocks are cut from chunks that are never given back, so a block stays valid whichever
//! list it is on. A thread that ends hands its lists on to the threads that come after it.

use super::paging::{HUGE_PAGE, prefer_huge_pages};
use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr::{self, NonNull};
use std::sync::{Mutex, PoisonError};

/// Sizes of small blocks are multiples of this, and it is their alignment.
const STEP: usize = 8;
const CLASSES: usize = 16;
const CHUNK: usize = 16 << 10;

/// A thread that has taken this much cuts its further chunks from slabs, which get huge pages.
const SMALL_POOL: usize = 4 * HUGE_PAGE;
const SLAB_SIZE: usize = 16 * HUGE_PAGE;

/// A block that is free. Its first word links to the next.
type Link = *mut u8;

/// A whole free list that belongs to no thread.
struct Orphan(Link);

// SAFETY: nothing else points to the blocks on a free list.
unsafe impl Send for Orphan {}

static ORPHANS: Mutex<[Vec<Orphan>; CLASSES]> = Mutex::new([const { Vec::new() }; CLASSES]);

struct HandOnAtExit;

thread_local! {
    // These have no destructor, so they can still be used from the destructors of others.
    static FREE: [Cell<Link>; CLASSES] = const { [const { Cell::new(ptr::null_mut()) }; CLASSES] };
    /// The next chunk, the bytes that are left from there, and the bytes taken so far.
    static SLAB: Cell<(*mut u8, usize, usize)> = const { Cell::new((ptr::null_mut(), 0, 0)) };
    static HAND_ON: HandOnAtExit = const { HandOnAtExit };
}

impl Drop for HandOnAtExit {
    fn drop(&mut self) {
        let mut orphans = ORPHANS.lock().unwrap_or_else(PoisonError::into_inner);
        for (class, lists) in orphans.iter_mut().enumerate() {
            let list = FREE.with(|free| free[class].replace(ptr::null_mut()));
            if !list.is_null() {
                lists.push(Orphan(list));
            }
        }
    }
}

#[inline(always)]
fn class_of(layout: Layout) -> Option<usize> {
    let class = layout.size().saturating_sub(1) / STEP;
    (class < CLASSES && layout.align() <= STEP).then_some(class)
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
        let block = NonNull::new(free[class].get()).or_else(|| new_list(class))?;
        // SAFETY: a block on a free list starts with a link.
        free[class].set(unsafe { block.cast::<Link>().read() });
        Some(block)
    })
}

#[inline]
fn allocate_large(layout: Layout) -> Option<NonNull<u8>> {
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
        match class_of(layout) {
            Some(class) => {
                FREE.with(|free| block.cast::<Link>().write(free[class].replace(block.as_ptr())))
            }
            None => alloc::dealloc(block.as_ptr(), layout),
        }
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

#[cold]
fn new_list(class: usize) -> Option<NonNull<u8>> {
    // This fails only while the thread ends, and then its last few blocks are lost.
    let _ = HAND_ON.try_with(|_| ());
    let orphan = ORPHANS.lock().unwrap_or_else(PoisonError::into_inner)[class].pop();
    if let Some(Orphan(list)) = orphan {
        return NonNull::new(list);
    }
    let (chunk, size) = (new_chunk()?, (class + 1) * STEP);
    let count = CHUNK / size;
    // SAFETY: each of the `count` blocks lies inside the chunk and is aligned for a link.
    unsafe {
        let mut next: Link = ptr::null_mut();
        for index in (0..count).rev() {
            let block = chunk.add(index * size);
            block.cast::<Link>().write(next);
            next = block.as_ptr();
        }
        Some(chunk)
    }
}

fn new_chunk() -> Option<NonNull<u8>> {
    let (mut next, mut left, taken) = SLAB.get();
    if left == 0 {
        left = if taken < SMALL_POOL { CHUNK } else { SLAB_SIZE };
        next = allocate_large(Layout::from_size_align(left, STEP).ok()?)?.as_ptr();
    }
    SLAB.set((next.wrapping_add(CHUNK), left - CHUNK, taken.saturating_add(CHUNK)));
    NonNull::new(next)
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
