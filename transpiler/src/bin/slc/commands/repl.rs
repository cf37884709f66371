//! `slc repl`.

use crate::args::Flags;
use crate::failure::{Failure, Outcome};
use crate::report::Reporter;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor, Helper, Highlighter, Hinter, Validator};
use signal_hook::consts::SIGINT;
use sl_frontend::interpret::{Entered, Session};
use sl_frontend::{syntax, words};
use sl_transpiler::driver::{Files, Message};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Gives the exit status. On piped input, that is 1 if any entry failed.
pub fn repl(flags: &Flags) -> Outcome<ExitCode> {
    sl_runtime::set_args(Vec::new());
    sl_runtime::run(|| converse(flags)).map(ExitCode::from)
}

fn converse(flags: &Flags) -> Outcome<u8> {
    let (interrupted, is_idle) =
        (Arc::new(AtomicBool::new(false)), Arc::new(AtomicBool::new(true)));
    // A signal stops a running entry, and at other times the process.
    signal_hook::flag::register_conditional_default(SIGINT, is_idle.clone())
        .and_then(|_| signal_hook::flag::register(SIGINT, interrupted.clone()))
        .map_err(|error| Failure::fault(format!("can't handle Ctrl-C: {error}")))?;
    let mut session = Session::new(flags.options(false), interrupted);
    let mut lines = Lines::open()?;
    let reporter = Reporter::new(flags.message_format);
    let mut has_failed = false;
    while let Some(entry) = lines.entry(&session)? {
        sl_runtime::on_closed_output(Some(lines.status(has_failed).into()));
        is_idle.store(false, Ordering::Relaxed);
        let entered = session.enter(&entry, &mut Files::default(), |sources, diagnostics| {
            reporter
                .show_all(diagnostics.iter().map(|it| Message::new(it, sources, Path::new(""))));
        });
        is_idle.store(true, Ordering::Relaxed);
        match entered {
            Entered::Done => {}
            Entered::Refused => has_failed = true,
            Entered::Failed(failure) => {
                has_failed = true;
                // If standard error is closed, there is nowhere to say so.
                _ = writeln!(io::stderr(), "{failure}");
            }
            Entered::Exited(status) => return Ok(status as u8),
        }
    }
    Ok(lines.status(has_failed))
}

enum Lines {
    Typed(Box<Editor<Names, DefaultHistory>>),
    Piped,
}

fn unreadable(error: impl std::fmt::Display) -> Failure {
    Failure::fault(format!("can't read standard input: {error}"))
}

impl Lines {
    fn open() -> Outcome<Lines> {
        if !io::stdin().is_terminal() {
            return Ok(Lines::Piped);
        }
        let config = Config::builder().completion_type(CompletionType::List).build();
        let mut editor = Editor::with_config(config).map_err(unreadable)?;
        // The first session has no history, and any session can do without.
        _ = history_file().map(|file| editor.load_history(&file));
        crate::output::print("Tab completes a word, Ctrl-C stops an entry, and Ctrl-D leaves.\n")?;
        Ok(Lines::Typed(Box::new(editor)))
    }

    fn status(&self, has_failed: bool) -> u8 {
        u8::from(has_failed && matches!(self, Lines::Piped))
    }

    /// Reads lines until their brackets and strings are closed. Gives `None` at the end.
    fn entry(&mut self, session: &Session) -> Outcome<Option<String>> {
        let mut entry = String::new();
        loop {
            match self.line(if entry.is_empty() { "sl> " } else { "... " }, session) {
                Ok(line) if entry.is_empty() && line.trim().is_empty() => continue,
                Ok(line) => entry += &line,
                Err(ReadlineError::Interrupted) => {
                    entry.clear();
                    continue;
                }
                // The checker says what is left open.
                Err(ReadlineError::Eof) => return Ok(Some(entry).filter(|it| !it.is_empty())),
                Err(error) => return Err(unreadable(error)),
            }
            if !syntax::is_unfinished(&entry) {
                self.remember(entry.trim_end());
                return Ok(Some(entry));
            }
        }
    }

    fn line(&mut self, prompt: &str, session: &Session) -> rustyline::Result<String> {
        let Lines::Typed(editor) = self else {
            let mut line = String::new();
            return if io::stdin().read_line(&mut line)? > 0 {
                Ok(line)
            } else {
                Err(ReadlineError::Eof)
            };
        };
        let built_in = words::entries().map(|entry| entry.name.to_string());
        editor.set_helper(Some(Names(built_in.chain(session.defined_names()).collect())));
        editor.readline(prompt).map(|line| line + "\n")
    }

    fn remember(&mut self, entry: &str) {
        let Lines::Typed(editor) = self else { return };
        _ = editor.add_history_entry(entry);
        if let Some(file) = history_file() {
            _ = file.parent().map(std::fs::create_dir_all);
            _ = editor.append_history(&file);
        }
    }
}

fn history_file() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("slc").join("history"))
}

/// Completes the built-in words and the session's definitions.
#[derive(Helper, Highlighter, Hinter, Validator)]
struct Names(std::collections::BTreeSet<String>);

impl Names {
    /// Where the last word of the text starts, and the names that it may become.
    fn completions(&self, text: &str) -> (usize, Vec<String>) {
        let word = text.rsplit(|it: char| it.is_whitespace() || "{}[]()".contains(it)).next();
        let word = word.unwrap_or(text).trim_start_matches("::");
        let names = self.0.iter().filter(|name| name.starts_with(word));
        (text.len() - word.len(), names.cloned().collect())
    }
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
