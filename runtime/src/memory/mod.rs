//! Counted allocations. All raw pointers to values are handled in this folder.
//!
//! It knows nothing of what the values are.

mod buffer;
mod link;
mod paging;
mod pool;
mod shared;
mod teardown;

pub(crate) use self::buffer::Buffer;
pub(crate) use self::link::Link;
pub(crate) use self::paging::prefer_huge_pages;
pub use self::paging::share_the_heap;
pub use self::shared::Shared;

/// Counts one more owner. Only leaked values can make the count overflow.
#[inline(always)]
fn increment(count: usize) -> usize {
    count.checked_add(1).unwrap_or_else(|| std::process::abort())
}
