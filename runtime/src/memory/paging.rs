//! Hints that make the system's memory cheaper. They change no content, and may be ignored.

/// The usual size of a huge page.
pub(super) const HUGE_PAGE: usize = 2 << 20;

/// Asks for huge pages behind a large block, best before it is written.
///
/// Each small page costs a fault when it is first written, and a read at a random place in a large
/// block nearly always misses the processor's table of addresses.
#[inline]
pub(crate) fn prefer_huge_pages(start: *mut u8, length: usize) {
    if length >= 2 * HUGE_PAGE {
        advise(start, length);
    }
}

#[cfg(target_os = "linux")]
#[cold]
fn advise(start: *mut u8, length: usize) {
    use std::ffi::{c_int, c_void};
    const MADV_HUGEPAGE: c_int = 14;
    /// What an allocator may keep after a block.
    const TRAILER: usize = 32;
    unsafe extern "C" {
        fn madvise(start: *mut c_void, length: usize, advice: c_int) -> c_int;
        safe fn getpagesize() -> c_int;
    }
    // Advice for only a part of a mapping would split it, and then it could grow only by copying.
    let before = start.addr() % getpagesize() as usize;
    // SAFETY: this advice only chooses how the range is backed. It neither reads nor changes it.
    unsafe { madvise(start.wrapping_sub(before).cast(), before + length + TRAILER, MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn advise(_start: *mut u8, _length: usize) {}

/// For a process that does all its work on one thread, and not on its first. Otherwise glibc gives
/// that thread a heap of its own, which takes a system call for each page that it grows by.
pub fn share_the_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::ffi::c_int;
        const M_ARENA_MAX: c_int = -8;
        unsafe extern "C" {
            fn mallopt(option: c_int, value: c_int) -> c_int;
        }
        // SAFETY: the option only limits how many heaps later threads get.
        unsafe { mallopt(M_ARENA_MAX, 1) };
    }
}
