//! Why a command stopped, and the exit status for that.

use crate::report::Reporter;
use sl_transpiler::driver::Message;
use std::fmt::Display;
use std::path::Path;

pub type Outcome<T = ()> = Result<T, Failure>;

pub struct Failure {
    status: u8,
    message: Option<Box<Message>>,
}

impl Failure {
    /// The program's errors have been shown already.
    pub const REPORTED: Failure = Failure { status: 1, message: None };

    pub fn fault(text: impl Into<String>) -> Failure {
        Failure { status: 1, message: Some(Box::new(Message::error(text))) }
    }

    pub fn wrong_call(text: impl Into<String>) -> Failure {
        Failure { status: 2, ..Failure::fault(text) }
    }

    /// "can't write `out.rs`: No space left on device"
    pub fn cannot(action: &str, path: &Path, reason: impl Display) -> Failure {
        Failure::fault(format!("can't {action} `{}`: {reason}", path.display()))
    }

    pub fn with_status(self, status: u8) -> Failure {
        Failure { status, ..self }
    }

    pub fn with_hint(self, hint: impl Into<String>) -> Failure {
        Failure { message: self.message.map(|message| Box::new(message.with_hint(hint))), ..self }
    }

    pub fn mentions(&self, text: &str) -> bool {
        self.message.as_ref().is_some_and(|message| message.text.contains(text))
    }

    /// Shows the message and gives the status.
    pub fn report(self, reporter: Reporter) -> u8 {
        reporter.show_all(self.message.map(|message| *message));
        self.status
    }
}
