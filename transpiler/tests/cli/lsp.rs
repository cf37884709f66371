//! `slc lsp`, driven over its pipes as an editor would.

use crate::support::{Folder, SLC};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// A server that is silent for this long hangs.
const PATIENCE: Duration = Duration::from_secs(120);

const ROOT: &str = "my café";

struct Editor {
    folder: Folder,
    server: Child,
    input: Option<ChildStdin>,
    output: Receiver<Value>,
    /// What came while an answer was awaited.
    passed: Vec<Value>,
    count: i64,
}

fn at(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

fn range(start: Value, end: Value) -> Value {
    json!({ "start": start, "end": end })
}

impl Editor {
    fn start(files: &[(&str, &str)]) -> Editor {
        let folder = Folder::with(&[]);
        files.iter().for_each(|(name, text)| folder.write(&format!("{ROOT}/{name}"), text));
        let mut server = folder
            .command(SLC, &["lsp"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut pipe, (sender, output)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            let mut header = String::new();
            while pipe.read_line(&mut header).unwrap() > 0 {
                let mut body =
                    vec![0; 2 + header["Content-Length:".len()..].trim().parse::<usize>().unwrap()];
                pipe.read_exact(&mut body).unwrap();
                _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        let mut editor = Editor {
            folder,
            input: server.stdin.take(),
            server,
            output,
            passed: Vec::new(),
            count: 0,
        };
        let capabilities = json!({
            "workspace": { "inlayHint": { "refreshSupport": true } },
            "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } },
        });
        let answer = editor.request(
            "initialize",
            json!({ "rootUri": editor.uri(""), "capabilities": capabilities }),
        );
        assert_eq!(answer["result"]["capabilities"]["inlayHintProvider"], true);
        editor.notify("initialized", json!({}));
        editor
    }

    fn uri(&self, name: &str) -> String {
        let path = self.folder.path(ROOT).join(name).display().to_string().replace('\\', "/");
        format!(
            "file:///{}",
            path.trim_start_matches('/').replace(' ', "%20").replace('é', "%C3%A9")
        )
    }

    fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.input.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            match self.passed.iter().position(&is_wanted) {
                Some(index) => return self.passed.remove(index),
                None => self.passed.push(self.output.recv_timeout(PATIENCE).unwrap()),
            }
        }
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        self.send(json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }));
        self.receive(|it| it["id"] == id && it["method"].is_null())
    }

    #[track_caller]
    fn ask(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(name) });
        let answer = self.request(&format!("textDocument/{method}"), params);
        answer.get("result").unwrap_or(&answer["error"]).clone()
    }

    fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(name), "languageId": "sl", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, name: &str, version: i64, change: Value) {
        let document = json!({ "uri": self.uri(name), "version": version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// The next ones for this version that pass the test.
    fn diagnostics(&mut self, name: &str, version: i64, are_clean: bool) -> Value {
        let uri = self.uri(name);
        let is_wanted = |it: &Value| {
            let it = &it["params"];
            it["uri"] == uri
                && it["version"] == version
                && (it["diagnostics"] == json!([])) == are_clean
        };
        self.receive(is_wanted)["params"]["diagnostics"].take()
    }

    fn hints(&mut self, name: &str) -> Vec<(Value, Value)> {
        let hints = self.ask("inlayHint", name, json!({ "range": range(at(0, 0), at(9999, 0)) }));
        hints
            .as_array()
            .unwrap()
            .iter()
            .map(|it| (it["position"].clone(), it["label"].clone()))
            .collect()
    }

    /// Its status, once it has closed its output.
    fn end(&mut self) -> Option<i32> {
        let last =
            std::iter::repeat_with(|| self.output.recv_timeout(PATIENCE)).find(Result::is_err);
        assert_eq!(last, Some(Err(std::sync::mpsc::RecvTimeoutError::Disconnected)));
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

#[test]
fn positions_count_utf16_units_in_a_crlf_text() {
    let mut editor = Editor::start(&[]);
    editor.open("a b.sl", "\u{FEFF}1 // é\r\n\"😀語\" pritn\r\n");
    let place = range(at(1, 6), at(1, 11));
    let found = editor.diagnostics("a b.sl", 1, false);
    assert_eq!((&found[0]["range"], &found[0]["severity"]), (&place, &json!(1)));

    let actions = editor.ask(
        "codeAction",
        "a b.sl",
        json!({ "range": place, "context": { "diagnostics": [] } }),
    );
    let fix = &actions[0]["edit"]["changes"][editor.uri("a b.sl")][0];
    assert_eq!(*fix, json!({ "range": place, "newText": "print" }));
    editor.change("a b.sl", 2, json!({ "range": place, "text": "length\r\n{dup   }" }));
    assert_eq!(
        editor.hints("a b.sl")[..2],
        [(at(0, 7), json!("i64")), (at(1, 12), json!("i64 i64"))]
    );
    editor.change("a b.sl", 3, json!({ "range": range(at(0, 2), at(0, 2)), "text": ".5" }));
    let first = editor.ask("inlayHint", "a b.sl", json!({ "range": range(at(0, 0), at(1, 0)) }));
    assert_eq!((&first[0]["label"], &first[1]), (&json!("f64"), &Value::Null));
    let hover = editor.ask("hover", "a b.sl", json!({ "position": at(1, 7) }));
    assert!(hover["contents"]["value"].as_str().unwrap().contains("before: f64 String"), "{hover}");
    let edits = editor.ask("formatting", "a b.sl", json!({ "options": {} }));
    assert_eq!(edits[1], json!({ "range": range(at(2, 4), at(2, 7)), "newText": " " }));
    let tokens = editor.ask("semanticTokens/full", "a b.sl", json!({}));
    assert_eq!(tokens["data"].as_array().unwrap()[10..20], [1, 0, 5, 2, 0, 0, 6, 6, 6, 1]);

    assert_eq!(editor.request("shutdown", Value::Null)["result"], Value::Null);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.end(), Some(0));
}

const MODULE: &str = "/// é\r\n(i64 -- i64) { 2 * } ::twice fn\r\n::twice ::num export\r\n";

#[test]
fn a_change_in_a_module_updates_its_users() {
    let mut editor = Editor::start(&[("lib/num.sl", MODULE)]);
    editor.open("main.sl", "::lib::num use\n1 twice\n");
    editor.diagnostics("main.sl", 1, true);
    editor
        .open("lib/num.sl", &MODULE.replace("(i64 -- i64) { 2 * }", "(String -- char) { first }"));
    let found = editor.diagnostics("main.sl", 1, false);
    let mut related = found[0]["relatedInformation"].as_array().unwrap().iter();
    assert!(related.any(|it| it["location"]["uri"] == editor.uri("lib/num.sl")), "{found}");
    editor.receive(|it| it["method"] == "workspace/inlayHint/refresh");

    editor.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": editor.uri("lib/num.sl") } }),
    );
    assert_eq!(editor.hints("main.sl")[0].1, "i64");
    editor
        .folder
        .write(&format!("{ROOT}/lib/num.sl"), MODULE.replace("i64) { 2 * }", "String) { to_str }"));
    assert_eq!(editor.hints("main.sl")[0].1, "String");
}

#[test]
fn names_are_followed_into_files_that_are_not_open() {
    let mut editor =
        Editor::start(&[("lib/num.sl", MODULE), ("other.sl", "::lib::num use \"😀\" 1 twice")]);
    editor.open("main.sl", "::lib::num use\n(i64 -- i64) { { n } let n twice } ::f fn\n::l");
    let context = json!({ "includeDeclaration": true });
    let twice = json!({ "position": at(1, 28), "newName": "double", "context": context });
    let definition =
        json!({ "uri": editor.uri("lib/num.sl"), "range": range(at(1, 23), at(1, 28)) });
    assert_eq!(editor.ask("definition", "main.sl", twice.clone()), definition);
    assert_eq!(editor.ask("references", "main.sl", twice.clone()).as_array().unwrap().len(), 4);
    let changes = editor.ask("rename", "main.sl", twice)["changes"].take();
    assert_eq!(
        changes[editor.uri("other.sl")],
        json!([{ "range": range(at(0, 22), at(0, 27)), "newText": "double" }])
    );
    assert_eq!(changes.as_object().unwrap().len(), 3);
    let refusal = editor.ask("rename", "main.sl", json!({ "position": at(1, 28), "newName": "n" }));
    assert!(refusal["message"].as_str().unwrap().contains("main.sl:2:28"), "{refusal}");

    assert_eq!(editor.ask("documentSymbol", "main.sl", json!({}))[0]["detail"], "(i64 -- i64)");
    assert_eq!(
        editor.request("workspace/symbol", json!({ "query": "TWI" }))["result"][0]["location"],
        definition
    );
    let items =
        editor.ask("completion", "main.sl", json!({ "position": at(2, 3) }))["items"].take();
    assert_eq!(
        items[1]["textEdit"],
        json!({ "range": range(at(2, 2), at(2, 3)), "newText": "other use" })
    );
}

#[test]
fn broken_messages_end_nothing() {
    let mut editor = Editor::start(&[]);
    editor.send("{ no json");
    editor.send("[1]");
    editor.write(b"Content-Length: many\r\n\r\n{}\xFF\n");
    editor.write("Content-Length: 99999999999999\r\n\r\n{}");
    editor.notify("textDocument/didOpen", json!(7));
    editor.change("closed.sl", 2, json!({ "text": "" }));
    assert_eq!(editor.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(editor.ask("hover", "closed.sl", json!({ "position": at(0, 0) }))["code"], -32602);
    editor.open("a.sl", "'😀'");
    assert_eq!(editor.ask("hover", "a.sl", json!({ "position": "here" }))["code"], -32602);
    editor.change("a.sl", 2, json!({ "range": range(at(7, 7), at(0, 99)), "text": " 1" }));
    assert_eq!(editor.hints("a.sl")[0].1, "char i64");
    assert_eq!(editor.passed.iter().filter(|it| it["method"] == "window/logMessage").count(), 6);
}

#[test]
fn opening_a_file_runs_nothing_and_an_endless_constant_ends() {
    let mut editor = Editor::start(&[]);
    let text = "\"x\" \"made\" write \"out\" print read_line\n\
                (-- i64) { \"x\" \"made\" write 1 } ::f fn f ::a const\n\
                (-- i64) { 0 { true } { 1 + } while } ::g fn g ::b const\n";
    editor.open("a.sl", text);
    let found = editor.diagnostics("a.sl", 1, false);
    assert!(found[0]["message"].as_str().unwrap().contains("can't use `write`"), "{found}");
    assert!(found[1]["message"].as_str().unwrap().contains("too long"), "{found}");
    assert_eq!(editor.folder.files(""), [""; 0]);
}

/// The text's blocks double at each step, so its check would take minutes.
fn start_slow_check(editor: &mut Editor) {
    let steps = (0..40).map(|n| format!("{{ b{n} eval b{n} eval }} ::b{} const\n", n + 1));
    let tests = "{ b40 eval } \"slow\" test\n".repeat(20);
    editor.open("a.sl", &format!("{{ }} ::b0 const\n{}{tests}", String::from_iter(steps)));
    let (method, document) = ("textDocument/documentSymbol", json!({ "uri": editor.uri("a.sl") }));
    editor.send(json!({ "id": "slow", "method": method, "params": { "textDocument": document } }));
}

#[test]
fn a_stale_check_is_dropped() {
    let mut editor = Editor::start(&[]);
    start_slow_check(&mut editor);
    editor.change("a.sl", 2, json!({ "text": "1" }));
    assert_eq!(editor.receive(|it| it["id"] == "slow")["error"]["code"], -32801);
    editor.diagnostics("a.sl", 2, true);
    assert_eq!(editor.passed, [Value::Null; 0]);
}

#[test]
fn the_server_ends_when_its_client_vanishes() {
    let mut editor = Editor::start(&[]);
    start_slow_check(&mut editor);
    editor.write("Content-Length: 100\r\n\r\n{");
    editor.input = None;
    assert_eq!(editor.end(), Some(1));

    // Here nobody reads, while the input stays open.
    let mut command = editor.folder.command(SLC, &["lsp"]);
    let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    (server.stdout, editor.input) = (None, server.stdin.take());
    editor.send(json!({ "jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {} }));
    assert_eq!(server.wait().unwrap().code(), Some(1));
}
