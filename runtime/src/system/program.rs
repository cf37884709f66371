//! Running a whole program.

use super::input;
use crate::process::{HOST, Host, output, overflow, stack};
use crate::values::{Array, Str};
use std::ffi::OsString;
use std::io::Cursor;
use std::sync::{Mutex, PoisonError};

/// Runs `main` as an executable: on a big stack, with buffered output, and so that a run-time error
/// or a stack overflow ends the process with a report and status 1.
pub fn run<T: Send>(main: impl FnOnce() -> T + Send) -> T {
    let (mut main, mut result) = (Some(main), None);
    run_erased(&mut || result = main.take().map(|main| main()));
    result.expect("`main` has run")
}

/// Not generic, so that each program needn't compile the code that starts a thread.
fn run_erased(main: &mut (dyn FnMut() + Send)) {
    overflow::install_handler();
    crate::memory::share_the_heap();
    stack::with_big_stack(|| {
        let _buffering = output::Buffering::start();
        main();
    });
}

static ARGS: Mutex<Option<Vec<OsString>>> = Mutex::new(None);

/// Sets what `args` gives, in place of the arguments of the process.
pub fn set_args(args: Vec<OsString>) {
    *ARGS.lock().unwrap_or_else(PoisonError::into_inner) = Some(args);
}

fallible! {
    pub fn args / checked_args() -> Array<Str> {
        let given = ARGS.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let args = given.unwrap_or_else(|| std::env::args_os().skip(1).collect());
        let text = |(arg, number): (&OsString, usize)| match arg.to_str() {
            Some(text) => Ok(Str::from(text)),
            None => Err(fault!("argument {number} is not valid UTF-8: {arg:?}")),
        };
        args.iter().zip(1..).map(text).collect()
    }

    pub fn env / checked_env(name: &str) -> Option<Str> {
        let text = |value: OsString| match value.to_str() {
            Some(text) => Ok(Str::from(text)),
            None => Err(fault!("the variable `{name}` is not valid UTF-8: {value:?}")),
        };
        std::env::var_os(name).map(text).transpose()
    }
}

/// Gives this thread's SL code a host in place of the system, and this text as its standard input.
pub fn set_host(host: &'static dyn Host, input: &str) {
    HOST.set(Some(host));
    input::replace_supplied(Some(Cursor::new(input.to_owned())));
}

pub fn now() -> f64 {
    if let Some(host) = HOST.get() {
        return host.now();
    }
    let since = std::time::UNIX_EPOCH.elapsed();
    since.map_or_else(|before| -before.duration().as_secs_f64(), |it| it.as_secs_f64())
}

/// Runs `code` with this text as its standard input, and returns its standard output too.
pub fn capture<T>(input: &str, code: impl FnOnce() -> T) -> (T, String) {
    /// The input and the output from before, which come back even if `code` unwinds.
    struct Outer(Option<Cursor<String>>, Option<String>);

    impl Drop for Outer {
        fn drop(&mut self) {
            input::replace_supplied(self.0.take());
            output::replace_captured(self.1.take());
        }
    }

    let _outer = Outer(
        input::replace_supplied(Some(Cursor::new(input.to_owned()))),
        output::replace_captured(Some(String::new())),
    );
    let result = code();
    (result, output::replace_captured(None).unwrap_or_default())
}
