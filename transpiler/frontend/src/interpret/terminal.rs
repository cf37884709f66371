//! Standard input and output, where a REPL's line editor may own the input.

use super::{HERE, Interpreter};
use sl_runtime::{self as rt, Str, Stringifiable};
use std::cell::RefCell;
use std::io;

type ReadLine = Box<dyn Fn(&str) -> io::Result<String>>;

pub(super) struct Terminal {
    read: ReadLine,
    /// The output since the last line break. An editor draws that line again, as its prompt.
    open_line: RefCell<String>,
}

impl Terminal {
    pub fn new(read: ReadLine) -> Terminal {
        Terminal { read, open_line: RefCell::default() }
    }
}

impl Interpreter<'_> {
    pub(super) fn print(&self, value: &impl Stringifiable) {
        rt::print(value);
        self.forget_open_line();
    }

    pub(super) fn emit(&self, value: &impl Stringifiable) {
        let Some(terminal) = &self.terminal else { return rt::emit(value) };
        let text = value.to_str();
        rt::emit(&text);
        let last_break = text.rfind(['\n', '\r']);
        if last_break.is_some() {
            self.forget_open_line();
        }
        terminal.open_line.borrow_mut().push_str(&text[last_break.map_or(0, |at| at + 1)..]);
    }

    pub(super) fn forget_open_line(&self) {
        if let Some(terminal) = &self.terminal {
            terminal.open_line.take();
        }
    }

    pub(super) fn input(&self, prompt: &Str) -> Str {
        self.emit(prompt);
        self.reading(|| rt::input("", HERE))
    }

    pub(super) fn read_line(&self) -> Option<Str> {
        self.reading(|| rt::read_line(HERE))
    }

    /// Runs a word that reads one line.
    fn reading<T>(&self, word: impl FnOnce() -> T) -> T {
        let Some(terminal) = &self.terminal else { return word() };
        rt::flush();
        match (terminal.read)(&terminal.open_line.take()) {
            Ok(line) => rt::capture(&line, word).0,
            Err(error) => {
                // This fails first if the cause was an interruption.
                self.refuel();
                rt::fail(&format!("can't read the input: {error}"), HERE)
            }
        }
    }
}
