//! Turns a fault in the guard page of a big stack into a run-time error.
//!
//! On other platforms than these, Rust's own handler reports the overflow.

#[cfg(not(all(
    any(target_os = "linux", target_os = "macos"),
    any(target_arch = "x86_64", target_arch = "aarch64")
)))]
pub(crate) fn install_handler() {}

#[cfg(all(
    any(target_os = "linux", target_os = "macos"),
    any(target_arch = "x86_64", target_arch = "aarch64")
))]
pub(crate) use self::unix::install_handler;

#[cfg(all(
    any(target_os = "linux", target_os = "macos"),
    any(target_arch = "x86_64", target_arch = "aarch64")
))]
mod unix {
    use super::super::{output, stack};
    use std::ffi::{c_int, c_void};
    use std::ptr;
    use std::sync::OnceLock;

    const LINUX: bool = cfg!(target_os = "linux");
    /// `SIGSEGV` and `SIGBUS`.
    const SIGNALS: [c_int; 2] = [11, if LINUX { 7 } else { 10 }];
    /// `SA_SIGINFO` and `SA_ONSTACK`. Rust gives each thread the stack for handlers.
    const FLAGS: c_int = if LINUX { 0x4 | 0x0800_0000 } else { 0x40 | 0x1 };
    /// How far the guard page may lie below the stack's bounds.
    const SLACK: usize = 1 << 20;

    /// C's `struct sigaction`.
    #[repr(C)]
    struct Action {
        handler: usize,
        mask: [u32; if LINUX { 32 } else { 1 }],
        flags: c_int,
        restorer: usize,
    }

    /// The start of C's `siginfo_t`.
    #[repr(C)]
    struct Info {
        before: [c_int; if LINUX { 4 } else { 6 }],
        address: usize,
    }

    unsafe extern "C" {
        fn sigaction(signal: c_int, new: *const Action, old: *mut Action) -> c_int;
        fn write(descriptor: c_int, bytes: *const c_void, count: usize) -> isize;
        fn _exit(status: c_int) -> !;
    }

    static PREVIOUS: OnceLock<[Action; 2]> = OnceLock::new();

    fn action(handler: usize) -> Action {
        Action { handler, mask: std::array::from_fn(|_| 0), flags: FLAGS, restorer: 0 }
    }

    pub fn install_handler() {
        PREVIOUS.get_or_init(|| {
            SIGNALS.map(|signal| {
                let mut previous = action(0);
                // SAFETY: both point to an `Action`, and the handler has the signature for `FLAGS`.
                unsafe { sigaction(signal, &action(handle as *const () as usize), &mut previous) };
                previous
            })
        });
    }

    /// It takes no lock, allocates nothing, and reads only thread-locals without a destructor.
    unsafe extern "C" fn handle(signal: c_int, info: *const Info, _context: *mut c_void) {
        let stack = stack::bounds();
        // SAFETY: the system passes a `siginfo_t`. The interrupted code never goes on, so nothing
        // else uses the buffer, which is whole at every instruction.
        unsafe {
            if (stack.start.saturating_sub(SLACK)..stack.end).contains(&(*info).address) {
                write_all(1, &*output::pending());
                for part in ["error: ", stack::OVERFLOW, "\n"] {
                    write_all(2, part.as_bytes());
                }
                _exit(1);
            }
            // Any other fault happens again on return, and goes to the handler that was there.
            let default = action(0);
            let index = usize::from(signal != SIGNALS[0]);
            sigaction(signal, PREVIOUS.get().map_or(&default, |all| &all[index]), ptr::null_mut());
        }
    }

    fn write_all(descriptor: c_int, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            // SAFETY: the pointer and the count are those of a slice.
            match unsafe { write(descriptor, bytes.as_ptr().cast(), bytes.len()) } {
                count @ 1.. => bytes = &bytes[count as usize..],
                _ => return,
            }
        }
    }
}
