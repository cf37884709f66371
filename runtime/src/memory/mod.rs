//! Counted allocations. All raw pointers to values are handled in this folder.
//!
//! It knows nothing of what the values are.

mod block;
mod buffer;
mod identity;
mod link;
mod paging;
mod pool;
mod shared;
mod sharing;
mod teardown;

pub(crate) use self::buffer::Buffer;
pub(crate) use self::identity::{as_same, is_same};
pub(crate) use self::link::Link;
pub(crate) use self::paging::prefer_huge_pages;
pub use self::paging::share_the_heap;
pub(crate) use self::shared::Counted;
pub use self::shared::Shared;
pub(crate) use self::sharing::Guarded;
pub use self::sharing::keep_to_one_thread;
