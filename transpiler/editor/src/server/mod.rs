//! The language server: the protocol, and the files that are open.
//!
//! One thread reads messages, and the caller's does all else. It answers requests at once, and checks
//! changed files when the client is quiet. What the answers say is up to [`crate::analysis`].

mod capabilities;
mod convert;
mod inbox;
mod positions;
mod requests;
mod uri;
mod workspace;

pub use workspace::ReadFile;

use crate::analysis::Settings;
use capabilities::Client;
use inbox::{Inbox, Incoming};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use requests::Refusal;
use serde_json::{Value, json};
use std::io::{self, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;
use workspace::Workspace;

/// How long the client must be quiet before diagnostics are worked out.
const QUIET: Duration = Duration::from_millis(30);

/// Serves one client until it says `exit` or is gone. Gives whether it asked for `shutdown` before that.
/// Call it on a big stack.
pub fn serve(
    input: impl Read + Send + 'static,
    output: impl Write,
    read: ReadFile,
    settings: Settings,
) -> bool {
    let inbox = Inbox::new(input);
    let settings = Settings { is_cancelled: Some(inbox.cancellation()), ..settings };
    let workspace = Workspace::new(read, settings);
    let mut server =
        Server { inbox, output, workspace, client: None, is_shut_down: false, requests_sent: 0 };
    // A failed write means that the client is gone.
    _ = server.run();
    server.is_shut_down
}

struct Server<W> {
    inbox: Inbox,
    output: W,
    workspace: Workspace,
    /// Set by `initialize`.
    client: Option<Client>,
    is_shut_down: bool,
    requests_sent: i32,
}

impl<W: Write> Server<W> {
    fn run(&mut self) -> io::Result<()> {
        loop {
            let has_work = !self.is_shut_down && self.workspace.next_unpublished().is_some();
            match self.inbox.next(has_work.then_some(QUIET)) {
                Incoming::Quiet => self.publish()?,
                Incoming::End => return Ok(()),
                Incoming::Broken(reason) => {
                    self.log(format!("a message was left out: {reason}"))?
                }
                Incoming::Message(Message::Request(request)) => self.answer(request)?,
                Incoming::Message(Message::Notification(it)) if it.method == "exit" => {
                    return Ok(());
                }
                Incoming::Message(Message::Notification(it)) => self.notice(it)?,
                Incoming::Message(Message::Response(_)) => {}
            }
        }
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }

    fn notify(&mut self, method: &str, params: Value) -> io::Result<()> {
        self.send(Notification { method: method.into(), params })
    }

    /// No answer to these matters.
    fn ask(&mut self, method: &str, params: Value) -> io::Result<()> {
        self.requests_sent = self.requests_sent.wrapping_add(1);
        self.send(Request { id: self.requests_sent.into(), method: method.into(), params })
    }

    fn log(&mut self, message: String) -> io::Result<()> {
        self.notify("window/logMessage", json!({ "type": 1, "message": message }))
    }

    /// Does work that may be cancelled, and that a fault of ours must not make the last.
    fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Workspace) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        self.inbox.start_work();
        let result = catch_unwind(AssertUnwindSafe(|| work(&mut self.workspace)));
        if self.inbox.was_cancelled() {
            self.workspace.forget_latest();
            return Err(Refusal::stale());
        }
        result.unwrap_or_else(|_| {
            Err(Refusal(
                ErrorCode::InternalError,
                "the server has a bug: see its standard error".into(),
            ))
        })
    }

    fn answer(&mut self, request: Request) -> io::Result<()> {
        let result = match (&*request.method, self.client) {
            _ if self.is_shut_down => {
                Err(Refusal(ErrorCode::InvalidRequest, "the server is shut down".into()))
            }
            ("initialize", None) => {
                self.client = Some(Client::new(&request.params["capabilities"]));
                self.workspace.set_roots(&request.params);
                Ok(capabilities::of_server())
            }
            (_, None) => {
                Err(Refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first".into()))
            }
            ("shutdown", _) => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            _ if self.inbox.is_withdrawn(&request) => {
                Err(Refusal(ErrorCode::RequestCanceled, "cancelled".into()))
            }
            _ if self.inbox.is_outdated(&request) => Err(Refusal::stale()),
            (method, Some(client)) => {
                self.attempt(|it| requests::answer(it, client, method, &request.params))
            }
        };
        self.send(match result {
            Ok(value) => Response { id: request.id, response_result: Ok(value) },
            Err(Refusal(code, message)) => Response::new_err(request.id, code as i32, message),
        })?;
        self.workspace.free_retired();
        Ok(())
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let Some(client) = self.client else { return Ok(()) };
        let document = &params["textDocument"];
        let outcome = match &*method {
            "initialized" if client.watches_files => {
                return self.ask("client/registerCapability", capabilities::file_watcher());
            }
            "textDocument/didOpen" => self.workspace.open(document),
            "textDocument/didChange" => self.workspace.change(document, &params["contentChanges"]),
            "textDocument/didClose" if document["uri"].is_string() => {
                self.workspace.close(document);
                let params = json!({ "uri": document["uri"], "diagnostics": [] });
                return self.notify("textDocument/publishDiagnostics", params);
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.workspace.look_at_disk();
                Ok(())
            }
            "workspace/didChangeWorkspaceFolders" => {
                self.workspace.change_roots(&params["event"]);
                Ok(())
            }
            _ => Ok(()),
        };
        outcome.or_else(|reason| self.log(format!("`{method}` was left out: {reason}")))
    }

    /// Sends the diagnostics of one file that needs it, unless they are stale by then.
    fn publish(&mut self) -> io::Result<()> {
        let Some(name) = self.workspace.next_unpublished() else { return Ok(()) };
        match self.attempt(|it| requests::diagnostics(it, &name)) {
            Err(Refusal(ErrorCode::ContentModified, _)) => return Ok(()),
            Ok(_) if self.inbox.has_edits() => return Ok(()),
            Ok(params) => self.notify("textDocument/publishDiagnostics", params)?,
            Err(Refusal(_, reason)) => {
                self.log(format!("`{name}` could not be checked: {reason}"))?
            }
        }
        // The client asks anew after a change of the file itself, but not after one of its modules.
        if self.workspace.mark_published(&name) {
            for method in self.client.into_iter().flat_map(Client::refreshes) {
                self.ask(method, Value::Null)?;
            }
        }
        self.workspace.free_retired();
        Ok(())
    }
}
