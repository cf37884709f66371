//! The runtime through the calls that generated code makes, in one test binary.

mod arrays;
mod boundary;
mod maps;
mod numbers;
mod sharing;
mod strings;
mod system;
mod text;
mod threads;
mod unwinding;

use sl_runtime as rt;

const AT: &str = "main.sl:3:9";

/// The cause of the run-time error that `code` must end with.
#[track_caller]
fn cause<T>(code: impl FnOnce() -> T) -> String {
    match rt::catch_stop(code) {
        Err(rt::Stop::Failed(failure))
            if failure.at.starts_with("runtime") && failure.at.contains("tests") =>
        {
            failure.cause
        }
        Err(other) => panic!("it stopped with {other:?}"),
        Ok(_) => panic!("it didn't fail"),
    }
}

/// A seeded random number below the bound.
fn below(bound: usize) -> usize {
    (rt::rand() * bound as f64) as usize
}
