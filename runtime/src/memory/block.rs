//! The memory behind a buffer: a header, and room for elements.
//!
//! The elements follow the header, or else lie apart from it in memory that a `Vec` can own. They do so
//! if they came from Rust code, and inside a Rust program also if they are many, as they may go there.

use super::pool;
use super::sharing::{Count, IS_EMBEDDED, Mark};
use std::alloc::{self, Layout};
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, needs_drop, offset_of};
use std::ptr::{self, NonNull};

/// It is only ever reached through raw pointers, field by field, since `start` is left out for elements
/// that need no drop.
#[repr(C)]
pub(super) struct Header<N> {
    /// How many buffers point here.
    pub count: Count,
    /// The end of the room for elements.
    pub limit: *mut u8,
    /// Its start, if it lies apart.
    apart: [Option<NonNull<u8>>; IS_EMBEDDED as usize],
    pub notes: N,
    /// The address at which the block's elements end. No view goes beyond it.
    pub end: Mark,
    /// Where they start, if the block has to drop them.
    pub start: *mut u8,
}

impl<N: Default> Header<N> {
    /// For a room of so many bytes, none of which is free.
    #[inline]
    pub fn apart(owners: usize, room: NonNull<u8>, bytes: usize) -> Self {
        Header {
            count: Count::new(owners),
            limit: room.as_ptr().wrapping_add(bytes),
            apart: [Some(room); IS_EMBEDDED as usize],
            notes: N::default(),
            end: Mark::new(room.addr().get() + bytes),
            start: room.as_ptr(),
        }
    }
}

/// What can be done with a block of `T`s. Each function that takes a header needs that of a live block.
pub(super) struct Block<T, N>(PhantomData<(T, N)>);

impl<T, N: Default> Block<T, N> {
    /// Zero-sized elements are spaced out like others, so that addresses tell them apart.
    pub const STRIDE: usize = max(size_of::<T>(), align_of::<T>());
    pub const MAY_LIE_APART: bool = IS_EMBEDDED && size_of::<T>() > 0;
    const ALIGN: usize = max(align_of::<Header<N>>(), align_of::<T>());
    /// Where the elements start, if they follow the header. Vector instructions are slow across cache lines, so
    /// plain elements keep the allocator's alignment.
    const DATA: usize = if needs_drop::<T>() {
        size_of::<Header<N>>().next_multiple_of(align_of::<T>())
    } else {
        offset_of!(Header<N>, start).next_multiple_of(max(align_of::<T>(), 16))
    };
    const HEADER: Layout = Layout::new::<Header<N>>();

    /// A block with one owner and no elements, unless there is no memory for it.
    #[inline]
    pub fn allocate(capacity: usize) -> Option<*mut Header<N>> {
        let layout = Self::joint_layout(capacity)?;
        if Self::goes_apart(layout) {
            return Self::allocate_apart(capacity);
        }
        let block = pool::allocate(layout)?;
        // SAFETY: the block is fresh, and has room for a header.
        unsafe {
            let header = block.cast::<Header<N>>().as_ptr();
            (&raw mut (*header).count).write(Count::new(1));
            (&raw mut (*header).end).write(Mark::new(0));
            (&raw mut (*header).apart).write([None; IS_EMBEDDED as usize]);
            (&raw mut (*header).notes).write(N::default());
            (*header).limit = block.add(layout.size()).as_ptr();
            Some(header)
        }
    }

    fn allocate_apart(capacity: usize) -> Option<*mut Header<N>> {
        let layout = Self::room_layout(capacity)?;
        let room = pool::allocate_large(layout)?;
        // SAFETY: the room was allocated as a `Vec` of that capacity would be.
        let empty =
            unsafe { Vec::from_raw_parts(room.cast().as_ptr(), 0, layout.size() / Self::STRIDE) };
        Self::adopt(empty)
    }

    /// A block that has taken over the memory of a vector, and leaves its elements to the caller.
    /// The vector has some capacity, and `MAY_LIE_APART` holds.
    pub fn adopt(items: Vec<T>) -> Option<*mut Header<N>> {
        assert!(Self::MAY_LIE_APART && items.capacity() > 0);
        let header = pool::allocate(Self::HEADER)?.cast::<Header<N>>();
        let mut items = ManuallyDrop::new(items);
        let room = NonNull::new(items.as_mut_ptr().cast())?;
        // SAFETY: the header's memory is fresh.
        unsafe { header.write(Header::apart(1, room, items.capacity() * Self::STRIDE)) };
        Some(header.as_ptr())
    }

    #[inline(always)]
    fn goes_apart(joint: Layout) -> bool {
        Self::MAY_LIE_APART && !pool::is_small(joint)
    }

    #[inline]
    fn joint_layout(capacity: usize) -> Option<Layout> {
        let size = capacity.checked_mul(Self::STRIDE)?.checked_add(Self::DATA)?;
        Layout::from_size_align(pool::block_size(size)?, Self::ALIGN).ok()
    }

    fn room_layout(capacity: usize) -> Option<Layout> {
        let bytes = pool::block_size(capacity.checked_mul(Self::STRIDE)?)?;
        Layout::array::<T>(bytes / Self::STRIDE).ok()
    }

    /// The room, if it lies apart, with the layout that it was allocated with.
    #[inline(always)]
    pub unsafe fn apart(header: *mut Header<N>) -> Option<(NonNull<u8>, Layout)> {
        // SAFETY: the header is alive, and its limit is the end of the room.
        unsafe {
            let room = (*header).apart.first().copied().flatten()?;
            let size = (*header).limit.addr() - room.addr().get();
            Some((room, Layout::from_size_align_unchecked(size, align_of::<T>())))
        }
    }

    /// The start of the room.
    #[inline(always)]
    pub unsafe fn data(header: *mut Header<N>) -> *mut u8 {
        // SAFETY: the header is alive, and the room follows it unless it lies apart.
        unsafe {
            match Self::apart(header) {
                Some((room, _)) => room.as_ptr(),
                None => header.cast::<u8>().add(Self::DATA),
            }
        }
    }

    /// The layout of the allocation that starts with the header.
    #[inline(always)]
    unsafe fn layout_of(header: *mut Header<N>) -> Layout {
        // SAFETY: the header is alive, and was allocated with this size and alignment.
        unsafe {
            if Self::apart(header).is_some() {
                return Self::HEADER;
            }
            Layout::from_size_align_unchecked((*header).limit.addr() - header.addr(), Self::ALIGN)
        }
    }

    /// Whether `enlarge` can give it this capacity.
    pub unsafe fn can_enlarge(header: *mut Header<N>, capacity: usize) -> bool {
        // SAFETY: the header is alive.
        unsafe { Self::apart(header) }.is_some()
            || !Self::joint_layout(capacity).is_some_and(Self::goes_apart)
    }

    /// Moves the room's bytes to a bigger one, and leaves `start` and `end` to the caller, who is the one owner. If
    /// that fails, the block stays as it is.
    pub unsafe fn enlarge(header: *mut Header<N>, capacity: usize) -> Option<*mut Header<N>> {
        // SAFETY: each allocation is moved with the layout that it has, and the header follows.
        unsafe {
            if let Some((room, old)) = Self::apart(header) {
                let size = Self::room_layout(capacity)?.size();
                let room = NonNull::new(alloc::realloc(room.as_ptr(), old, size))?;
                (*header).apart = [Some(room); IS_EMBEDDED as usize];
                (*header).limit = room.add(size).as_ptr();
                return Some(header);
            }
            let (block, layout) = (NonNull::new(header.cast())?, Self::joint_layout(capacity)?);
            let block = pool::enlarge(block, Self::layout_of(header), layout)?;
            let header = block.cast::<Header<N>>().as_ptr();
            (*header).limit = block.add(layout.size()).as_ptr();
            Some(header)
        }
    }

    /// Nothing uses or drops the elements from `start` to that address again.
    pub unsafe fn drop_elements(start: *mut u8, end: usize) {
        let count = (end - start.addr()) / Self::STRIDE;
        // SAFETY: as the caller promises.
        unsafe { ptr::slice_from_raw_parts_mut(start.cast::<T>(), count).drop_in_place() }
    }

    /// Ends a block that has no buffer left, and its elements.
    #[inline(never)]
    pub unsafe fn release(header: *mut Header<N>) {
        // SAFETY: as the caller promises. Both allocations go, also if an element's drop panics.
        unsafe {
            let _room = Self::apart(header).map(|(room, layout)| {
                Vec::<T>::from_raw_parts(room.cast().as_ptr(), 0, layout.size() / Self::STRIDE)
            });
            let _header = Self::retire(header);
            if needs_drop::<T>() {
                Self::drop_elements((*header).start, (*header).end.get());
            }
        }
    }

    /// Drops the notes of a block that has no buffer left, and gives what frees its header.
    #[inline(always)]
    pub unsafe fn retire(header: *mut Header<N>) -> pool::FreeOnDrop {
        // SAFETY: as the caller promises.
        unsafe {
            (&raw mut (*header).notes).drop_in_place();
            pool::FreeOnDrop::new(NonNull::new_unchecked(header.cast()), Self::layout_of(header))
        }
    }
}

const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}
