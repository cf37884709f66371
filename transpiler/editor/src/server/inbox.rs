//! Reads the client's messages on a thread, so that a check can tell when it has been overtaken.
//! It knows no document.

use lsp_server::{Message, Request};
use serde_json::json;
use sl_frontend::check::Cancellation;
use std::cell::Cell;
use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

/// How long a check may go on while a message waits that makes it pointless.
const PATIENCE: Duration = Duration::from_millis(500);

/// After this, a check is cut short in any case, so that other requests get their turn.
const LONGEST_CHECK: Duration = Duration::from_secs(10);

pub enum Incoming {
    Message(Message),
    /// With what is wrong with it.
    Broken(String),
    /// Nothing came in the given time.
    Quiet,
    End,
}

pub struct Inbox {
    receiver: Receiver<Incoming>,
    queue: VecDeque<Incoming>,
    work: Rc<Work>,
}

/// The work at hand.
struct Work {
    /// How many of the waiting messages may make it pointless.
    overtaking: Arc<AtomicUsize>,
    started: Cell<Instant>,
    was_cancelled: Cell<bool>,
}

impl Incoming {
    fn notification(&self, method: &str) -> Option<&serde_json::Value> {
        match self {
            Incoming::Message(Message::Notification(it)) if it.method == method => Some(&it.params),
            _ => None,
        }
    }

    fn is_edit(&self) -> bool {
        ["textDocument/didChange", "textDocument/didClose"]
            .iter()
            .any(|it| self.notification(it).is_some())
    }

    fn overtakes(&self) -> bool {
        self.is_edit()
            || ["exit", "$/cancelRequest"].iter().any(|it| self.notification(it).is_some())
            || matches!(self, Incoming::Message(Message::Request(it)) if it.method == "shutdown")
    }
}

impl Inbox {
    /// The thread is never joined, as a client may keep the input open after `exit`.
    pub fn new(input: impl Read + Send + 'static) -> Inbox {
        let ((sender, receiver), overtaking) = (mpsc::channel(), Arc::new(AtomicUsize::new(0)));
        let count = overtaking.clone();
        std::thread::spawn(move || {
            let mut input = BufReader::new(input);
            while let Ok(Some(incoming)) = read(&mut input) {
                count.fetch_add(usize::from(incoming.overtakes()), Relaxed);
                if sender.send(incoming).is_err() {
                    return;
                }
            }
            count.fetch_add(1, Relaxed);
        });
        let work = Work {
            overtaking,
            started: Cell::new(Instant::now()),
            was_cancelled: Cell::new(false),
        };
        Inbox { receiver, queue: VecDeque::new(), work: Rc::new(work) }
    }

    /// Waits at most for `limit`, if there is one.
    pub fn next(&mut self, limit: Option<Duration>) -> Incoming {
        let incoming = self.queue.pop_front().unwrap_or_else(|| match limit {
            None => self.receiver.recv().unwrap_or(Incoming::End),
            Some(limit) => match self.receiver.recv_timeout(limit) {
                Ok(incoming) => incoming,
                Err(RecvTimeoutError::Timeout) => Incoming::Quiet,
                Err(RecvTimeoutError::Disconnected) => Incoming::End,
            },
        });
        self.work.overtaking.fetch_sub(usize::from(incoming.overtakes()), Relaxed);
        incoming
    }

    fn waiting(&mut self) -> impl Iterator<Item = &Incoming> {
        self.queue.extend(self.receiver.try_iter());
        self.queue.iter()
    }

    pub fn has_edits(&mut self) -> bool {
        self.waiting().any(Incoming::is_edit)
    }

    pub fn is_withdrawn(&mut self, request: &Request) -> bool {
        let id = json!(request.id);
        self.waiting().filter_map(|it| it.notification("$/cancelRequest")).any(|it| it["id"] == id)
    }

    /// Whether it is about all of a text that has changed since. A client asks those anew by itself.
    pub fn is_outdated(&mut self, request: &Request) -> bool {
        let uri = &request.params["textDocument"]["uri"];
        let mut changes = self.waiting().filter_map(|it| it.notification("textDocument/didChange"));
        matches!(&*request.method, "textDocument/inlayHint" | "textDocument/semanticTokens/full")
            && changes.any(|it| it["textDocument"]["uri"] == *uri)
    }

    pub fn start_work(&self) {
        self.work.started.set(Instant::now());
        self.work.was_cancelled.set(false);
    }

    pub fn was_cancelled(&self) -> bool {
        self.work.was_cancelled.get()
    }

    pub fn cancellation(&self) -> Cancellation {
        let work = self.work.clone();
        Rc::new(move || {
            if work.overtaking.load(Relaxed) > 0 && work.started.get().elapsed() > PATIENCE {
                work.was_cancelled.set(true);
            }
            work.was_cancelled.get() || work.started.get().elapsed() > LONGEST_CHECK
        })
    }
}

/// `Message::read` trusts the stated length with an allocation, and loses its place after a bad header.
/// This takes up again at the next `Content-Length`, wherever that stands.
fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let (mut length, mut line) = (None::<u64>, Vec::new());
    let length = loop {
        line.clear();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (header.rsplit_once("content-length:"), length) {
            (Some((_, number)), _) => match number.trim().parse() {
                Ok(number) if number <= MOST_BYTES => length = Some(number),
                _ => {
                    return Ok(Some(Incoming::Broken(format!(
                        "its length is `{}`",
                        number.trim()
                    ))));
                }
            },
            (None, Some(length)) if header.trim().is_empty() => break length,
            (None, _) => {}
        }
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(match serde_json::from_slice(&body) {
        Ok(message) => Incoming::Message(message),
        Err(error) => Incoming::Broken(error.to_string()),
    }))
}

/// Enough for the largest source, with each of its bytes escaped.
const MOST_BYTES: u64 = 8 * sl_frontend::limits::FILE_SIZE as u64;
