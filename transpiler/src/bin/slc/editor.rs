//! The REPL's line editor. It reads ahead, so all input from a terminal must come through it.

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Helper};
use rustyline::{highlight::Highlighter, hint::Hinter, validate::Validator};
use std::collections::{BTreeSet, VecDeque};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

pub struct Editor {
    inner: rustyline::Editor<Names, DefaultHistory>,
    /// The further lines of a text that was pasted as a program's input.
    pasted: VecDeque<String>,
}

impl Editor {
    pub fn open() -> rustyline::Result<Editor> {
        let config = Config::builder().completion_type(CompletionType::List).build();
        let mut inner = rustyline::Editor::with_config(config)?;
        // The first session has no history, and any session can do without.
        _ = history_file().map(|file| inner.load_history(&file));
        Ok(Editor { inner, pasted: VecDeque::new() })
    }

    /// A line of an entry, in which Tab completes these names.
    pub fn code(&mut self, prompt: &str, names: BTreeSet<String>) -> rustyline::Result<String> {
        self.inner.set_helper(Some(Names(names)));
        self.pasted.pop_front().map_or_else(|| Ok(self.inner.readline(prompt)? + "\n"), Ok)
    }

    /// A line for the running entry, or an empty text at the end of the input. It is typed behind
    /// `shown`, which is on the screen already. Ctrl-C is an error, and sets `interrupted`.
    pub fn input(&mut self, shown: &str, interrupted: &AtomicBool) -> io::Result<String> {
        if self.pasted.is_empty() {
            match self.ask(shown, interrupted) {
                Ok(text) => self.pasted.extend(text.split('\n').map(|line| format!("{line}\n"))),
                Err(ReadlineError::Eof) => {}
                Err(ReadlineError::Interrupted) => {
                    interrupted.store(true, Ordering::Relaxed);
                    return Err(io::ErrorKind::Interrupted.into());
                }
                Err(error) => return Err(io::Error::other(error)),
            }
        }
        Ok(self.pasted.pop_front().unwrap_or_default())
    }

    fn ask(&mut self, shown: &str, interrupted: &AtomicBool) -> rustyline::Result<String> {
        self.inner.set_helper(None);
        let is_dumb = is_dumb();
        // Without editing, Ctrl-C is a signal, and the read that it disturbs starts again.
        while !interrupted.load(Ordering::Relaxed) {
            if !is_dumb {
                return self.edit_behind(shown);
            } else if line_arrives() {
                return self.inner.readline("");
            }
        }
        Err(ReadlineError::Interrupted)
    }

    fn edit_behind(&mut self, shown: &str) -> rustyline::Result<String> {
        // The editor draws its prompt over the cursor's row, so that must hold all of it.
        let columns = self.inner.dimensions().map_or(0, |(columns, _)| columns);
        if shown.chars().count() < usize::from(columns) || shown.is_empty() {
            return self.inner.readline(shown);
        }
        writeln!(io::stdout())?;
        self.inner.readline("")
    }

    pub fn remember(&mut self, entry: &str) {
        _ = self.inner.add_history_entry(entry);
        if let Some(file) = history_file() {
            _ = file.parent().map(std::fs::create_dir_all);
            _ = self.inner.append_history(&file);
        }
    }
}

/// Whether this is one of the terminals on which rustyline only reads plain lines.
fn is_dumb() -> bool {
    let term = std::env::var("TERM").unwrap_or_default();
    ["dumb", "cons25", "emacs"].iter().any(|it| term.eq_ignore_ascii_case(it))
}

/// Waits a moment for standard input to be ready.
#[cfg(unix)]
fn line_arrives() -> bool {
    use nix::poll::{PollFd, PollFlags, poll};
    use std::os::fd::AsFd;
    let ready = poll(&mut [PollFd::new(io::stdin().as_fd(), PollFlags::POLLIN)], 50_u8);
    !matches!(ready, Ok(0) | Err(nix::errno::Errno::EINTR))
}

#[cfg(not(unix))]
fn line_arrives() -> bool {
    true
}

fn history_file() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("slc").join("history"))
}

/// Completes the built-in words and the session's definitions.
struct Names(BTreeSet<String>);

impl Names {
    /// Where the last word of the text starts, and the names that it may become.
    fn completions(&self, text: &str) -> (usize, Vec<String>) {
        let word = text.rsplit(|it: char| it.is_whitespace() || "{}[]()".contains(it)).next();
        let word = word.unwrap_or(text).trim_start_matches("::");
        let names = self.0.iter().filter(|name| name.starts_with(word));
        (text.len() - word.len(), names.cloned().collect())
    }
}

impl Helper for Names {}
impl Highlighter for Names {}
impl Validator for Names {}

impl Hinter for Names {
    type Hint = String;
}

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.completions(&line[..at]))
    }
}

#[cfg(test)]
mod tests {
    use super::Names;

    #[test]
    fn the_last_word_is_completed() {
        let names = Names(["sort", "sort_by", "sum"].map(String::from).into());
        assert_eq!(names.completions("[2 1] {so"), (7, vec!["sort".into(), "sort_by".into()]));
        assert_eq!(names.completions("é ::su"), (5, vec!["sum".into()]));
    }
}
