//! A counted view of elements that is copied on write: the storage of arrays and strings.
//!
//! The slow paths take and return the buffer's fields in registers. A local whose address is never passed
//! on stays there, and the optimiser sees that the length is kept. What they take is only an image of the
//! buffer, which stays whole if they unwind.

use super::block::{Block, Header};
use super::sharing::Count;
use super::teardown;
use crate::process::out_of_memory;
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, needs_drop};
use std::ops::Range;
use std::ptr::{self, NonNull};
use std::slice;

/// `ptr` and `len` are initialised elements: static ones if `header` is null, else in its block.
/// They are written only through the one buffer of a block whose count is 1. `N` is what the
/// block's users note down about it.
///
/// Elements that need no drop can also be added while the block is shared, by the first view that
/// ends where they do. No other view sees them, so a value can grow while its old self is kept.
pub(crate) struct Buffer<T, N: Default = ()> {
    ptr: NonNull<T>,
    len: usize,
    header: *mut Header<N>,
    owns: PhantomData<T>,
}

// SAFETY: as for an `Arc`: all that copies share is only read, or is behind the count.
unsafe impl<T, N: Default> Send for Buffer<T, N> where (T, N, Count): Send + Sync {}
// SAFETY: likewise.
unsafe impl<T, N: Default> Sync for Buffer<T, N> where (T, N, Count): Send + Sync {}

impl<T, N: Default> Buffer<T, N> {
    const STRIDE: usize = Block::<T, N>::STRIDE;
    const LEAST_GROWTH: usize = match Self::STRIDE {
        1 => 24,
        2..=64 => 4,
        _ => 1,
    };

    /// The spare room that a short queue gets, so that it seldom has to move.
    const QUEUE_ROOM: usize = if Self::STRIDE > 16 { 1024 / Self::STRIDE + 2 } else { 32 };

    #[inline(always)]
    pub const fn new() -> Self {
        Buffer { ptr: NonNull::dangling(), len: 0, header: ptr::null_mut(), owns: PhantomData }
    }

    #[inline(always)]
    pub const fn constant(items: &'static [T]) -> Self {
        // SAFETY: a reference isn't null.
        let ptr = unsafe { NonNull::new_unchecked(items.as_ptr().cast_mut()) };
        Buffer { ptr, len: items.len(), header: ptr::null_mut(), owns: PhantomData }
    }

    /// Gives `None` if there is no memory for so many.
    #[inline]
    pub fn with_capacity(capacity: usize) -> Option<Self> {
        if capacity == 0 {
            return Some(Self::new());
        }
        // SAFETY: the block is fresh.
        Some(unsafe { Self::at_start_of(Block::<T, N>::allocate(capacity)?, 0) })
    }

    /// Takes over the memory of a vector, or gives it back.
    pub fn adopt(items: Vec<T>) -> Result<Self, Vec<T>> {
        if !Block::<T, N>::MAY_LIE_APART || items.capacity() == 0 {
            return Err(items);
        }
        let len = items.len();
        let header = Block::<T, N>::adopt(items).unwrap_or_else(|| out_of_memory());
        // SAFETY: the block is fresh, and has the vector's elements.
        Ok(unsafe { Self::at_start_of(header, len) })
    }

    /// Hands its memory over to a vector, or gives itself back.
    pub fn into_vec(self) -> Result<Vec<T>, Self> {
        // SAFETY: a unique buffer has a header.
        let apart = self.is_unique().then(|| unsafe { Block::<T, N>::apart(self.header) });
        let Some((room, layout)) = apart.flatten() else { return Err(self) };
        // SAFETY: this is the only view, and once it is trimmed it has all that is alive in the room.
        unsafe {
            self.trim();
            let (this, room) = (ManuallyDrop::new(self), room.cast::<T>());
            if room != this.ptr {
                room.copy_from(this.ptr, this.len);
            }
            drop(Block::<T, N>::retire(this.header));
            Ok(Vec::from_raw_parts(room.as_ptr(), this.len, layout.size() / Self::STRIDE))
        }
    }

    /// # Safety
    /// The block has a count of 1 that nothing else claims, and starts with `len` elements.
    #[inline]
    unsafe fn at_start_of(header: *mut Header<N>, len: usize) -> Self {
        // SAFETY: as the caller promises.
        unsafe {
            let data = NonNull::new_unchecked(Block::<T, N>::data(header));
            if needs_drop::<T>() {
                (*header).start = data.as_ptr();
            }
            (*header).end.set(data.addr().get() + len * Self::STRIDE);
            Buffer { ptr: data.cast(), len, header, owns: PhantomData }
        }
    }

    #[inline(always)]
    pub const fn as_slice(&self) -> &[T] {
        // SAFETY: the elements are initialised, and writing them needs `&mut` of the only view.
        unsafe { slice::from_raw_parts(self.ptr.as_ptr(), self.len) }
    }

    #[inline(always)]
    pub fn is_unique(&self) -> bool {
        // SAFETY: the header lives as long as `self`.
        !self.header.is_null() && unsafe { (*self.header).count.get() == 1 }
    }

    /// `None` for static elements.
    #[inline(always)]
    pub fn notes(&self) -> Option<&N> {
        // SAFETY: the header lives as long as `self`.
        (!self.header.is_null()).then(|| unsafe { &(*self.header).notes })
    }

    /// The address of an element, or of room for one.
    ///
    /// # Safety
    /// The index is at most the length plus the spare room.
    #[inline(always)]
    unsafe fn slot(&self, index: usize) -> NonNull<T> {
        // SAFETY: that is inside the block. Static zero-sized elements have none, and don't move.
        unsafe {
            match size_of::<T>() {
                0 if self.header.is_null() => self.ptr,
                0 => self.ptr.byte_add(index * Self::STRIDE),
                _ => self.ptr.add(index),
            }
        }
    }

    #[inline(always)]
    fn start(&self) -> *mut u8 {
        self.ptr.as_ptr().cast()
    }

    #[inline(always)]
    fn end(&self) -> *mut u8 {
        // SAFETY: the index is the length.
        unsafe { self.slot(self.len).as_ptr().cast() }
    }

    /// Whether no other view and no element to be dropped lies after this view.
    #[inline(always)]
    fn owns_end(&self) -> bool {
        // SAFETY: a unique buffer has a header.
        self.is_unique()
            && (!needs_drop::<T>() || unsafe { (*self.header).end.get() == self.end().addr() })
    }

    /// How many elements can be written after this view.
    #[inline(always)]
    fn spare(&self) -> usize {
        if !self.owns_end() {
            return 0;
        }
        // SAFETY: a unique buffer has a header.
        (unsafe { (*self.header).limit.addr() } - self.end().addr()) / Self::STRIDE
    }

    /// # Safety
    /// The buffer owns its end, or has claimed what it gains. That is initialised, and what it loses has been moved out.
    #[inline(always)]
    unsafe fn set_len(&mut self, len: usize) {
        self.len = len;
        // SAFETY: such a buffer has a header.
        unsafe { (*self.header).end.set(self.end().addr()) };
    }

    /// Takes the room for so many elements after this view, if no other view has any there.
    #[inline(always)]
    fn claim(&self, more: usize) -> bool {
        // An element that needs a drop could hold a view of its own block, which would then never end.
        if needs_drop::<T>() || size_of::<T>() == 0 || self.header.is_null() {
            return false;
        }
        let end = self.end().addr();
        // SAFETY: the header lives as long as `self`.
        let (limit, mark) = unsafe { ((*self.header).limit.addr(), &(*self.header).end) };
        (limit - end) / Self::STRIDE >= more && mark.advance(end, end + more * Self::STRIDE)
    }

    /// Narrows the view. The elements outside it stay in the block.
    #[inline(always)]
    pub fn narrow(&mut self, range: Range<usize>) {
        assert!(range.start <= range.end && range.end <= self.len);
        // SAFETY: just checked.
        self.ptr = unsafe { self.slot(range.start) };
        self.len = range.end - range.start;
    }

    /// Appends items while there is room, and says whether they ran out.
    #[inline(always)]
    pub fn fill(&mut self, items: &mut impl Iterator<Item = T>) -> bool {
        /// Counts in what has been written, also when the iterator panics.
        struct Written<'a, T, N: Default>(&'a mut Buffer<T, N>, usize);

        impl<T, N: Default> Drop for Written<'_, T, N> {
            #[inline(always)]
            fn drop(&mut self) {
                // SAFETY: the buffer had spare room, and so many elements now stand in it.
                unsafe { self.0.set_len(self.0.len + self.1) }
            }
        }

        let spare = self.spare();
        if spare == 0 {
            return false;
        }
        let first = self.end().cast::<T>();
        let mut written = Written(self, 0);
        while written.1 < spare {
            let Some(item) = items.next() else { return true };
            // SAFETY: this is within the spare room.
            unsafe { first.add(written.1).write(item) };
            written.1 += 1;
        }
        false
    }

    /// Drops the block's elements that lie outside this view.
    ///
    /// # Safety
    /// The buffer is unique.
    unsafe fn trim(&self) {
        if needs_drop::<T>() {
            // SAFETY: no view has them, and they leave the live ones before a drop can unwind.
            unsafe {
                let end = (*self.header).end.get();
                (*self.header).end.set(self.end().addr());
                Block::<T, N>::drop_elements(self.end(), end);
                let start = (&raw mut (*self.header).start).replace(self.start());
                Block::<T, N>::drop_elements(start, self.start().addr());
            }
        }
    }

    /// # Safety
    /// `slow_path` takes over the buffer's share of its block if it returns, and gives one of the same
    /// length. It leaves the buffer valid if it unwinds.
    #[inline(always)]
    unsafe fn replace_with(
        &mut self,
        more: usize,
        slow_path: impl FnOnce(ManuallyDrop<Self>, usize) -> Self,
    ) {
        #[cold]
        #[inline(never)]
        fn call<T, N: Default>(
            (ptr, header): (NonNull<T>, *mut Header<N>),
            (len, more): (usize, usize),
            slow_path: impl FnOnce(ManuallyDrop<Buffer<T, N>>, usize) -> Buffer<T, N>,
        ) -> (NonNull<T>, *mut Header<N>) {
            let image = ManuallyDrop::new(Buffer { ptr, len, header, owns: PhantomData });
            let new = ManuallyDrop::new(slow_path(image, more));
            (new.ptr, new.header)
        }
        (self.ptr, self.header) = call((self.ptr, self.header), (self.len, more), slow_path);
    }
}

impl<T: Clone, N: Default> Buffer<T, N> {
    /// Runs `work` with a buffer of borrowed elements. It counts as shared, so a change makes a copy.
    /// The process is aborted if a view of them is left afterwards.
    #[inline]
    pub fn lend<R>(items: &[T], work: impl FnOnce(Self) -> R) -> R {
        struct Loan<'a>(&'a Count);

        impl Drop for Loan<'_> {
            #[inline]
            fn drop(&mut self) {
                if self.0.get() != 1 {
                    settle(self.0);
                }
            }
        }

        if !Block::<T, N>::MAY_LIE_APART {
            let mut copy = Self::with_capacity(items.len()).unwrap_or_else(|| out_of_memory());
            copy.fill(&mut items.iter().cloned());
            return work(copy);
        }
        let ptr = NonNull::from(items).cast::<T>();
        // The loan is one owner, so no buffer ever writes to the block or releases it.
        let header = Header::apart(2, ptr.cast(), size_of_val(items));
        let _loan = Loan(&header.count);
        let header = ptr::from_ref(&header).cast_mut();
        work(Buffer { ptr, len: items.len(), header, owns: PhantomData })
    }

    #[inline(always)]
    pub fn make_mut(&mut self) -> &mut [T] {
        if !self.is_unique() {
            // SAFETY: `unshared` is such a path.
            unsafe { self.replace_with(0, Self::unshared) };
        }
        // SAFETY: the buffer is now the only view of its block, or empty.
        unsafe { slice::from_raw_parts_mut(self.ptr.as_ptr(), self.len) }
    }

    /// Makes this the only view of a block with room for so many more elements.
    #[inline(always)]
    pub fn reserve(&mut self, more: usize) {
        if self.spare() < more {
            // SAFETY: `grown` is such a path.
            unsafe { self.replace_with(more, Self::grown) };
        }
    }

    /// Gets room for so many elements, which the caller writes before anything can unwind.
    #[inline(always)]
    fn make_room(&mut self, more: usize) {
        if self.spare() < more {
            // SAFETY: `with_room` is such a path.
            unsafe { self.replace_with(more, Self::with_room) };
        }
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.make_room(1);
        // SAFETY: there is room for it.
        unsafe {
            self.slot(self.len).write(item);
            self.set_len(self.len + 1);
        }
    }

    #[inline(always)]
    pub fn push_front(&mut self, item: T) {
        if !self.has_room_before() {
            *self = self.shifted();
        }
        // SAFETY: the buffer is unique, and the slot before it is in its block and holds no live element.
        unsafe {
            self.ptr = self.ptr.byte_sub(Self::STRIDE);
            self.ptr.write(item);
            if needs_drop::<T>() {
                (*self.header).start = self.start();
            }
        }
        self.len += 1;
    }

    #[inline(always)]
    fn has_room_before(&self) -> bool {
        // SAFETY: a unique buffer has a header.
        self.is_unique()
            && self.start() > unsafe { Block::<T, N>::data(self.header) }
            && (!needs_drop::<T>() || unsafe { (*self.header).start == self.start() })
    }

    /// A copy with room at both ends, each for half as many elements again.
    #[cold]
    #[inline(never)]
    fn shifted(&self) -> Self {
        let (len, room) = (self.len, (self.len / 2).max(Self::LEAST_GROWTH));
        let capacity = len.saturating_add(room.saturating_mul(2));
        let mut new = Self::with_capacity(capacity).unwrap_or_else(|| out_of_memory());
        // SAFETY: the new block has that room, and is still empty.
        unsafe {
            new.ptr = new.slot(room);
            if needs_drop::<T>() {
                (*new.header).start = new.start();
            }
            new.set_len(0);
        }
        new.fill(&mut self.as_slice().iter().cloned());
        new
    }

    /// Moves the last element out if it can, else clones it.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        let last = self.len.checked_sub(1)?;
        if needs_drop::<T>() && self.owns_end() {
            // SAFETY: the element leaves the block's live ones.
            unsafe {
                self.set_len(last);
                return Some(self.slot(last).read());
            }
        }
        let item = self.as_slice()[last].clone();
        self.len = last;
        Some(item)
    }

    /// Moves the first element out if it can, else clones it.
    #[inline(always)]
    pub fn pop_front(&mut self) -> Option<T> {
        let first = self.as_slice().first()?;
        // SAFETY: a unique buffer has a header, and the element leaves the block's live ones.
        unsafe {
            if needs_drop::<T>() && self.is_unique() && (*self.header).start == self.start() {
                let item = ptr::read(first);
                self.narrow(1..self.len);
                (*self.header).start = self.start();
                return Some(item);
            }
        }
        let item = first.clone();
        self.narrow(1..self.len);
        Some(item)
    }

    /// A slow path for a buffer that isn't unique. It gives one with room for so many more elements.
    #[cold]
    #[inline(never)]
    fn unshared(old: ManuallyDrop<Self>, more: usize) -> Self {
        let capacity = old.len.saturating_add(more);
        let mut copy = Self::with_capacity(capacity).unwrap_or_else(|| out_of_memory());
        copy.fill(&mut old.as_slice().iter().cloned());
        // SAFETY: the header lives as long as `old`, which isn't used once it has left.
        if !old.header.is_null() && unsafe { (*old.header).count.leave_unless_last() } {
            // The other views have gone meanwhile. To drop this one could unwind with its block gone.
            drop(copy);
            return Self::grown(old, more);
        }
        copy
    }

    /// The slow path of `make_room`.
    fn with_room(old: ManuallyDrop<Self>, more: usize) -> Self {
        if old.claim(more) {
            return ManuallyDrop::into_inner(old);
        }
        // What has filled a shared block is likely to go on growing like that.
        let has_filled = !old.is_unique() && old.len > 0 && old.claim(0);
        let more = if has_filled { more.max(old.len / 2) } else { more };
        Self::grown(old, more)
    }

    /// A slow path that gives a unique buffer with room for so many more elements.
    #[cold]
    #[inline(never)]
    fn grown(old: ManuallyDrop<Self>, more: usize) -> Self {
        let (header, len) = (old.header, old.len);
        let needed = len.saturating_add(more).max(Self::LEAST_GROWTH);
        if !old.is_unique() {
            return Self::unshared(old, needed - len);
        }
        let mut capacity = needed.max(len.saturating_mul(2));
        // SAFETY: this is the block's only view, so what lies outside it can go. All that can unwind
        // comes before the block is given up.
        unsafe {
            old.trim();
            if old.spare() >= more {
                return ManuallyDrop::into_inner(old);
            }
            let data = Block::<T, N>::data(header);
            let before = (old.start().addr() - data.addr()) / Self::STRIDE;
            if before == 0 && Block::<T, N>::can_enlarge(header, capacity) {
                let bigger = Block::<T, N>::enlarge(header, capacity);
                return Self::at_start_of(bigger.unwrap_or_else(|| out_of_memory()), len);
            }
            // A queue goes back to the front, once it has left more room there than it has to move.
            if before >= more.max(len / 2).max(Self::QUEUE_ROOM / 2) {
                (*header).notes = N::default();
                data.cast::<T>().copy_from(old.ptr.as_ptr(), len);
                return Self::at_start_of(header, len);
            }
            if before > 0 {
                capacity = capacity.max(len + Self::QUEUE_ROOM);
            }
            let mut moved = Self::with_capacity(capacity).unwrap_or_else(|| out_of_memory());
            moved.ptr.copy_from_nonoverlapping(old.ptr, len);
            moved.set_len(len);
            ManuallyDrop::into_inner(old).set_len(0);
            moved
        }
    }
}

impl<N: Default> Buffer<u8, N> {
    /// Appends bytes. `prepare` first sees the notes of the block, and the
    /// offset in it from which it is about to be written.
    #[inline(always)]
    pub fn append(&mut self, bytes: &[u8], prepare: impl FnOnce(&N, usize)) {
        if bytes.is_empty() {
            return;
        }
        self.make_room(bytes.len());
        // SAFETY: there is a block with room for them, which no view has yet.
        unsafe {
            let offset = self.end().addr() - Block::<u8, N>::data(self.header).addr();
            prepare(&(*self.header).notes, offset);
            copy_bytes(bytes, self.end());
            self.set_len(self.len + bytes.len());
        }
    }

    /// The bytes from the start of the block to the end of the view; or, if they are static, those
    /// of the view as `Err`.
    pub fn block(&self) -> Result<&[u8], &'static [u8]> {
        // SAFETY: a block is written from its start on, with no gaps.
        unsafe {
            if self.header.is_null() {
                return Err(slice::from_raw_parts(self.start(), self.len));
            }
            let data = Block::<u8, N>::data(self.header);
            Ok(slice::from_raw_parts(data, self.end().addr() - data.addr()))
        }
    }
}

impl<T, N: Default> Clone for Buffer<T, N> {
    #[inline(always)]
    fn clone(&self) -> Self {
        if !self.header.is_null() {
            // SAFETY: the header lives as long as `self`.
            unsafe { (*self.header).count.join() };
        }
        Buffer { ptr: self.ptr, len: self.len, header: self.header, owns: PhantomData }
    }
}

impl<T, N: Default> Drop for Buffer<T, N> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.header.is_null() {
            return;
        }
        // SAFETY: the header lives as long as `self`, and goes with its last buffer.
        unsafe {
            if (*self.header).count.leave() {
                Block::<T, N>::release(self.header);
            }
        }
    }
}

/// Ends a loan of which views are left.
#[cold]
fn settle(count: &Count) {
    teardown::finish_waiting();
    if count.get() != 1 {
        eprintln!("error: a string or an array that Rust code lent to SL was kept after the call");
        std::process::abort();
    }
}

/// A few bytes go as two words that may overlap, which is quicker than the call of `memcpy`.
///
/// # Safety
/// `to` has room for the bytes, and lies apart from them.
#[inline]
unsafe fn copy_bytes(bytes: &[u8], to: *mut u8) {
    let (from, len) = (bytes.as_ptr(), bytes.len());
    // SAFETY: each part lies within the length.
    let ends = |size: usize| unsafe {
        to.copy_from_nonoverlapping(from, size);
        to.add(len - size).copy_from_nonoverlapping(from.add(len - size), size);
    };
    match len {
        1 => ends(1),
        2..4 => ends(2),
        4..8 => ends(4),
        8..=16 => ends(8),
        // SAFETY: as the caller promises.
        _ => unsafe { to.copy_from_nonoverlapping(from, len) },
    }
}
