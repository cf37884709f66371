//! What the WebAssembly imports and exports. `web/engine.ts` is the other side.
//!
//! Nothing unwinds here, so a panic or a failed allocation ends in a trap, after which the instance is dropped.

use crate::{Page, Stream};
use std::alloc::{GlobalAlloc, Layout, System};

/// Half of what `build` has the linker reserve. The browser's own stack for calls may well end first.
const STACK: usize = 4 << 20;

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// Writes the request, of the length that `serve` was given.
    fn fetch_request(bytes: *mut u8);
    fn reply(json: *const u8, length: usize);
    fn show(is_error: bool, text: *const u8, length: usize);
    fn panicked(message: *const u8, length: usize);
    safe fn memory_refused();
    safe fn now() -> f64;
}

struct Browser;

impl Page for Browser {
    fn show(&self, stream: Stream, text: &str) {
        // SAFETY: the page only reads those bytes, during the call.
        unsafe { show(stream == Stream::Error, text.as_ptr(), text.len()) }
    }

    fn now(&self) -> f64 {
        now()
    }
}

/// Tells the page of a failed allocation, which would otherwise be a trap like any other.
#[cfg_attr(target_arch = "wasm32", global_allocator)]
#[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only clippy sees it there"))]
static ALLOCATOR: Watchful = Watchful;

struct Watchful;

fn watched(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        memory_refused();
    }
    block
}

// SAFETY: each call goes on to `System` as it is.
unsafe impl GlobalAlloc for Watchful {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        watched(unsafe { System.alloc(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        watched(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[unsafe(no_mangle)]
extern "C" fn serve(length: usize) {
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.payload().downcast_ref::<String>().cloned();
        let message =
            message.filter(|it| it.starts_with("error: ")).unwrap_or_else(|| panic.to_string());
        // SAFETY: as in `show`.
        unsafe { panicked(message.as_ptr(), message.len()) }
    }));
    let mut request = vec![0; length];
    // SAFETY: the page writes `length` bytes.
    unsafe { fetch_request(request.as_mut_ptr()) };
    let answer = sl_runtime::with_stack(STACK, || crate::answer(&request, &Browser));
    let json = answer.expect("the page sends what `protocol.ts` says").to_string();
    // SAFETY: as in `show`.
    unsafe { reply(json.as_ptr(), json.len()) }
}
