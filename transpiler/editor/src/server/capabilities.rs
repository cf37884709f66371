//! What the server and the client tell each other that they can do. It knows no document.

use super::convert::{TOKEN_MODIFIERS, TOKEN_TYPES};
use serde_json::{Value, json};

#[derive(Clone, Copy)]
pub struct Client {
    pub watches_files: bool,
    pub nests_symbols: bool,
    refreshes_hints: bool,
    refreshes_tokens: bool,
}

impl Client {
    pub fn new(capabilities: &Value) -> Client {
        let has = |path: &str| capabilities.pointer(path) == Some(&Value::Bool(true));
        Client {
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            nests_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
        }
    }

    /// The requests that make it ask for what it shows again.
    pub fn refreshes(self) -> impl Iterator<Item = &'static str> {
        let hints = self.refreshes_hints.then_some("workspace/inlayHint/refresh");
        hints.into_iter().chain(self.refreshes_tokens.then_some("workspace/semanticTokens/refresh"))
    }
}

pub fn of_server() -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "serverInfo": { "name": "slc", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
            "inlayHintProvider": true,
            "hoverProvider": true,
            "completionProvider": { "triggerCharacters": [":"] },
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": { "prepareProvider": true },
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "documentFormattingProvider": true,
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "semanticTokensProvider": {
                "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": TOKEN_MODIFIERS },
                "full": true,
            },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        },
    })
}

pub fn file_watcher() -> Value {
    json!({ "registrations": [{
        "id": "sources",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": { "watchers": [{ "globPattern": "**/*.sl" }] },
    }] })
}
