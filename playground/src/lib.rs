//! What the playground's page asks of the compiler, as JSON. `web/protocol.ts` has the same types.
//!
//! Only `wasm` knows that it runs in a browser.

mod editing;
mod files;
mod offsets;
mod project;
mod run;
mod stepper;
#[cfg(test)]
mod tests;
#[cfg(any(target_arch = "wasm32", clippy))]
mod wasm;

pub use run::{Page, Stream};

use project::Project;
use run::Conditions;
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
enum Request {
    Words,
    Analyse { project: Project },
    Complete { project: Project, at: usize },
    Hover { project: Project, at: usize },
    Format { project: Project },
    Emit { project: Project },
    Run { project: Project, conditions: Conditions },
    Record { project: Project, conditions: Conditions },
    Inspect { project: Project, conditions: Conditions, from: usize, to: usize },
}

/// It recurses deeply, so call it on a big stack. A program's run leaves state behind in the thread.
pub fn answer(request: &[u8], page: &'static dyn Page) -> serde_json::Result<Value> {
    Ok(match serde_json::from_slice(request)? {
        Request::Words => editing::words(),
        Request::Analyse { project } => editing::analyse(&project),
        Request::Complete { project, at } => editing::complete(&project, at),
        Request::Hover { project, at } => editing::hover(&project, at),
        Request::Format { project } => editing::format(&project),
        Request::Emit { project } => editing::emit(&project),
        Request::Run { project, conditions } => json!(run::run(&project, conditions, page)),
        Request::Record { project, conditions } => json!(stepper::record(&project, conditions)),
        Request::Inspect { project, conditions, from, to } => {
            json!(stepper::inspect(&project, conditions, from..to))
        }
    })
}
