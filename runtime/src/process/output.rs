//! Standard output and standard error.

use super::HOST;
use super::failure::{Failure, abandon};
use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;

const BUFFER_SIZE: usize = 64 << 10;

/// Where this thread's output goes.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// Through `print!`, so that it keeps its place among the caller's and `cargo test` captures it.
    Embedded,
    /// Into the buffer, which is written when it is full.
    Blocks,
    /// Into the buffer, which is written at each line's end.
    Lines,
}

struct Output {
    mode: Cell<Mode>,
    /// It never grows, so it is whole wherever a stack overflow interrupts.
    buffer: RefCell<Vec<u8>>,
    /// If it is there, it takes all the output.
    captured: RefCell<Option<String>>,
    /// How far the buffer can be filled with nothing more to do: 0 but for uncaptured blocks.
    quick_limit: Cell<usize>,
    /// The status to end with once nobody reads the output. With none, the program goes on.
    closed_status: Cell<Option<i32>>,
}

thread_local! {
    // It has no destructor, so it can be used from those of others and from a signal handler.
    static OUTPUT: ManuallyDrop<Output> = const {
        ManuallyDrop::new(Output {
            mode: Cell::new(Mode::Embedded),
            buffer: RefCell::new(Vec::new()),
            captured: RefCell::new(None),
            quick_limit: Cell::new(0),
            closed_status: Cell::new(Some(0)),
        })
    };
}

impl Output {
    fn configure(&self, mode: Mode, captured: Option<String>) -> Option<String> {
        let is_quick = mode == Mode::Blocks && captured.is_none();
        self.mode.set(mode);
        self.quick_limit.set(if is_quick { BUFFER_SIZE } else { 0 });
        self.captured.replace(captured)
    }

    #[inline(never)]
    fn write_slowly(&self, text: &str, end: &str) {
        if let Some(captured) = &mut *self.captured.borrow_mut() {
            return captured.extend([text, end]);
        }
        if self.mode.get() == Mode::Embedded {
            return match HOST.get() {
                Some(host) => host.print(&[text, end].concat()),
                None => print!("{text}{end}"),
            };
        }
        for part in [text, end].map(str::as_bytes) {
            if self.buffer.borrow().len() + part.len() > BUFFER_SIZE {
                flush();
            }
            if part.len() > BUFFER_SIZE {
                check(send(part));
            } else {
                self.buffer.borrow_mut().extend_from_slice(part);
            }
        }
        if self.mode.get() == Mode::Lines && (!end.is_empty() || text.contains('\n')) {
            flush();
        }
    }
}

/// Buffers this thread's output until it is dropped.
pub(crate) struct Buffering(());

impl Buffering {
    pub fn start() -> Self {
        let mode = if io::stdout().is_terminal() { Mode::Lines } else { Mode::Blocks };
        OUTPUT.with(|output| {
            output.buffer.replace(Vec::with_capacity(BUFFER_SIZE));
            output.configure(mode, None);
        });
        Buffering(())
    }
}

impl Drop for Buffering {
    fn drop(&mut self) {
        flush_if_open();
        OUTPUT.with(|output| {
            output.configure(Mode::Embedded, None);
            output.buffer.take();
        });
    }
}

/// Whether this thread runs a whole program, and isn't called by one.
pub(crate) fn is_executable() -> bool {
    OUTPUT.with(|output| output.mode.get() != Mode::Embedded)
}

/// Starts or ends capturing, and returns what has been captured until now.
pub(crate) fn replace_captured(captured: Option<String>) -> Option<String> {
    OUTPUT.with(|output| output.configure(output.mode.get(), captured))
}

/// Where the bytes lie that have not been written yet.
#[allow(dead_code, reason = "only some platforms have a handler for stack overflow")]
pub(crate) fn pending() -> *const Vec<u8> {
    OUTPUT.with(|output| output.buffer.as_ptr())
}

#[inline(never)]
pub(crate) fn write(text: &str, ends_line: bool) {
    OUTPUT.with(|output| {
        let mut buffer = output.buffer.borrow_mut();
        if buffer.len() + text.len() < output.quick_limit.get() {
            buffer.extend_from_slice(text.as_bytes());
            if ends_line {
                buffer.push(b'\n');
            }
        } else {
            drop(buffer);
            output.write_slowly(text, if ends_line { "\n" } else { "" });
        }
    });
}

/// The text is complete before any of it is written, as making it may print or fail.
pub(crate) fn eprint_text(text: &str) {
    flush_all();
    if is_executable() {
        is_read(io::stderr().write_all(format!("{text}\n").as_bytes()));
    } else if let Some(host) = HOST.get() {
        host.eprint(&format!("{text}\n"));
    } else {
        eprintln!("{text}");
    }
}

/// Writes what is buffered. It costs next to nothing if there is none.
#[inline]
pub fn flush() {
    if OUTPUT.with(|output| !output.buffer.borrow().is_empty()) {
        check(try_flush());
    }
}

/// `flush` for code that is ending with a status of its own, which a closed pipe mustn't replace.
pub fn flush_if_open() {
    let outer = on_closed_output(None);
    flush();
    on_closed_output(outer);
}

/// Sets the status that the program ends with once nobody reads its output, and gives the one
/// before. With `None` it goes on, and its output is lost.
pub fn on_closed_output(status: Option<i32>) -> Option<i32> {
    OUTPUT.with(|output| output.closed_status.replace(status))
}

/// Also writes the unfinished line that Rust's own standard output may hold.
pub(crate) fn flush_all() {
    flush();
    if !is_executable() {
        // The caller's next `print!` will meet the fault, if there is one.
        let _ = io::stdout().flush();
    }
}

pub(crate) fn try_flush() -> io::Result<()> {
    OUTPUT.with(|output| {
        let mut buffer = output.buffer.borrow_mut();
        let outcome = send(&buffer);
        buffer.clear();
        outcome
    })
}

fn send(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes)?;
    stdout.flush()
}

fn check(outcome: io::Result<()>) {
    if !is_read(outcome) {
        closed();
    }
}

/// Whether a write had a reader. Any other fault ends the program.
fn is_read(outcome: io::Result<()>) -> bool {
    match outcome {
        Ok(()) => true,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => false,
        Err(error) => {
            abandon(&Failure { cause: format!("can't write the output: {error}"), at: "".into() })
        }
    }
}

/// What follows when nobody reads standard output any more.
pub(crate) fn closed() {
    if let Some(status) = OUTPUT.with(|output| output.closed_status.get()) {
        std::process::exit(status);
    }
}
