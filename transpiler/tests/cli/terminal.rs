//! `slc repl` on a pseudo-terminal.

use crate::support::{Folder, SLC};
use nix::poll::{PollFd, PollFlags, poll};
use nix::pty::{Winsize, openpty};
use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::AsFd;
use std::os::unix::process::CommandExt;
use std::process::Child;

/// Only a failing test waits this long.
const PATIENCE_MS: u16 = 60_000;

/// What the editor writes once it has the terminal: bracketed paste goes on.
const EDITING: &str = "\x1b[?2004h";

struct Repl {
    terminal: File,
    child: Child,
    /// The output that no `shows` has passed yet.
    unseen: String,
    _folder: Folder,
}

impl Repl {
    fn on(term: &str) -> Repl {
        let size = Winsize { ws_row: 24, ws_col: 40, ws_xpixel: 0, ws_ypixel: 0 };
        let (pty, folder) = (openpty(&size, None).unwrap(), Folder::with(&[]));
        let mut command = folder.command(SLC, &["repl"]);
        command.env("TERM", term).env("HOME", folder.path("")).env_remove("XDG_STATE_HOME");
        // SAFETY: it makes only system calls. With it, the terminal turns Ctrl-C into a signal.
        unsafe {
            command
                .stdin(pty.slave)
                .pre_exec(|| Ok(nix::errno::Errno::result(nix::libc::login_tty(0)).map(drop)?));
        }
        let child = command.spawn().unwrap();
        let mut repl =
            Repl { terminal: pty.master.into(), child, unseen: String::new(), _folder: folder };
        repl.shows(&["sl> "]);
        repl
    }

    fn types(&mut self, keys: &str) -> &mut Repl {
        self.terminal.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Waits for each of these texts in turn.
    #[track_caller]
    fn shows(&mut self, texts: &[&str]) -> &mut Repl {
        for text in texts {
            while !self.unseen.contains(text) {
                let mut watched = [PollFd::new(self.terminal.as_fd(), PollFlags::POLLIN)];
                let (ready, mut bytes) = (poll(&mut watched, PATIENCE_MS), [0; 4096]);
                let count = if ready == Ok(1) { self.terminal.read(&mut bytes) } else { Ok(0) };
                let count = count.unwrap_or(0);
                assert!(count > 0, "no {text:?} in {:?}", self.unseen);
                self.unseen += &String::from_utf8_lossy(&bytes[..count]);
            }
            self.unseen.drain(..self.unseen.find(text).unwrap() + text.len());
        }
        self
    }
}

impl Drop for Repl {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn lines_that_were_typed_ahead_reach_the_entries_and_their_input() {
    for term in ["xterm", "dumb"] {
        let mut repl = Repl::on(term);
        repl.types("4\r5\r*\r").shows(&["stack: 4\r", "stack: 4 5\r", "stack: 20\r", "sl> "]);
        repl.types("\"\" input read_line\rone\rtwo\r7\r");
        repl.shows(&["stack: 20 \"one\" Option::Some(\"two\") 7\r", "sl> "]).types("\x04");
        assert!(repl.child.wait().unwrap().success());
    }
}

#[test]
fn ctrl_c_stops_an_entry_that_waits_for_input() {
    for (term, waits) in [("xterm", &["WHO", EDITING][..]), ("dumb", &["WHO"])] {
        let mut repl = Repl::on(term);
        repl.types("1\r").shows(&["stack: 1", "sl> "]);
        for word in ["input", "emit read_line"] {
            repl.types(&format!("2 \"who\" upper {word}\r")).shows(waits);
            repl.types("\x03").shows(&["interrupted", "sl> "]);
        }
        repl.types("3\r").shows(&["stack: 1 3\r"]);
    }
}

#[test]
fn the_editor_keeps_the_unfinished_line_and_splits_a_paste() {
    let mut repl = Repl::on("xterm");
    repl.types("\"a\\nb\" upper emit \"?\" input \"\" input\r").shows(&["A\r\nB?", EDITING, "B?"]);
    repl.types("\x1b[200~x\ry\x1b[201~\r").shows(&["stack: \"x\" \"y\"\r", "sl> "]);
    repl.types("\"end\" upper input\r").shows(&["END", EDITING]);
    repl.types("\x04").shows(&["met the end of the input", "sl> "]);
}
