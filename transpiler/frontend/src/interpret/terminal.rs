//! Standard input and output, where a REPL's line editor may own the input.

use super::{Interpreter, Run, Trap};
use sl_runtime::{self as rt, Checked, Str, Stringifiable};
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
    pub(super) fn print(&self, value: &dyn Stringifiable) {
        rt::print(value);
        self.forget_open_line();
    }

    pub(super) fn emit(&self, value: &dyn Stringifiable) {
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

    pub(super) fn input(&self, prompt: &Str) -> Run<Str> {
        self.emit(prompt);
        self.reading(|| rt::checked_input(""))
    }

    pub(super) fn read_line(&self) -> Run<Option<Str>> {
        self.reading(rt::checked_read_line)
    }

    pub(super) fn read_all(&self) -> Run<Str> {
        if self.terminal.is_none() {
            return self.check_interruption(rt::checked_read_all()?);
        }
        let mut all = Str::new();
        loop {
            match self.reading(rt::checked_read_all)? {
                line if line.is_empty() => return Ok(all),
                line => all.push_str(&line),
            }
        }
    }

    /// Runs a word that reads one line.
    fn reading<T>(&self, word: impl FnOnce() -> Checked<T>) -> Run<T> {
        let Some(terminal) = &self.terminal else { return self.check_interruption(word()?) };
        rt::flush();
        let line = self.check_interruption((terminal.read)(&terminal.open_line.take()))?;
        let line = line.map_err(|error| Trap::here(&format!("can't read the input: {error}")))?;
        Ok(rt::capture(&line, word).0?)
    }
}
