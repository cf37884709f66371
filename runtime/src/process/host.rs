//! A stand-in for the operating system where there is none, as in a browser.

use std::cell::Cell;
use std::io;

/// It takes the output, and has the files and the clock.
pub trait Host {
    fn print(&self, text: &str);
    fn eprint(&self, text: &str);
    fn read(&self, path: &str) -> io::Result<Vec<u8>>;
    fn write(&self, path: &str, content: &[u8]) -> io::Result<()>;
    fn list_dir(&self, path: &str) -> io::Result<Vec<String>>;
    /// The seconds since the start of 1970.
    fn now(&self) -> f64;
}

thread_local! {
    pub(crate) static HOST: Cell<Option<&'static dyn Host>> = const { Cell::new(None) };
}
