//! Asks for huge pages behind a large table that is read at random places.
//!
//! With small pages nearly every such read also misses the processor's table of addresses, which
//! makes a map of five million entries about 1.4 times as slow.

/// A hint for memory that has not been written yet. It changes no content, and may be ignored.
pub fn prefer_huge_pages<T>(memory: &mut [std::mem::MaybeUninit<T>]) {
    /// The usual size of a huge page, and a multiple of every small page's.
    const HUGE_PAGE: usize = 2 << 20;
    let start = memory.as_mut_ptr().cast::<u8>();
    let skipped = start.addr().next_multiple_of(HUGE_PAGE) - start.addr();
    let length = size_of_val(memory).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        advise(start.wrapping_add(skipped), length);
    }
}

#[cfg(target_os = "linux")]
fn advise(start: *mut u8, length: usize) {
    use std::ffi::{c_int, c_void};
    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(start: *mut c_void, length: usize, advice: c_int) -> c_int;
    }
    // SAFETY: this advice only chooses how the range is backed. It neither reads nor changes it.
    unsafe { madvise(start.cast(), length, MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn advise(_start: *mut u8, _length: usize) {}
