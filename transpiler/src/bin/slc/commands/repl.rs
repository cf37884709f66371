//! `slc repl`.

use crate::args::Flags;
use crate::editor::Editor;
use crate::failure::{Failure, Outcome};
use crate::report::Reporter;
use rustyline::error::ReadlineError;
use signal_hook::consts::SIGINT;
use sl_frontend::interpret::{Entered, Session};
use sl_frontend::{syntax, words};
use sl_transpiler::driver::{Files, Message};
use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::rc::Rc;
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
    let mut session = Session::new(flags.options(false), interrupted.clone());
    let lines = Lines::open()?;
    if let Lines::Typed(editor) = &lines {
        let editor = editor.clone();
        session.read_lines_with(move |shown| editor.borrow_mut().input(shown, &interrupted));
    }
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
    Typed(Rc<RefCell<Editor>>),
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
        let editor = Editor::open().map_err(unreadable)?;
        crate::output::print("Tab completes a word, Ctrl-C stops an entry, and Ctrl-D leaves.\n")?;
        Ok(Lines::Typed(Rc::new(editor.into())))
    }

    fn status(&self, has_failed: bool) -> u8 {
        u8::from(has_failed && matches!(self, Lines::Piped))
    }

    /// Reads lines until their brackets and strings are closed. Gives `None` at the end.
    fn entry(&self, session: &Session) -> Outcome<Option<String>> {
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
                if let Lines::Typed(editor) = self {
                    editor.borrow_mut().remember(entry.trim_end());
                }
                return Ok(Some(entry));
            }
        }
    }

    fn line(&self, prompt: &str, session: &Session) -> rustyline::Result<String> {
        let Lines::Typed(editor) = self else {
            let mut line = String::new();
            return if io::stdin().read_line(&mut line)? > 0 {
                Ok(line)
            } else {
                Err(ReadlineError::Eof)
            };
        };
        let built_in = words::entries().map(|entry| entry.name.to_string());
        editor.borrow_mut().code(prompt, built_in.chain(session.defined_names()).collect())
    }
}
