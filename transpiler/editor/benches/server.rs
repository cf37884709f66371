//! Times the language server over real pipes, and watches its memory.
//!
//! ```text
//! cargo bench -p sl-editor --bench server [memory | time]
//! ```

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::io::{self, BufReader, PipeReader, PipeWriter};
use std::time::{Duration, Instant};

const URI: &str = "untitled:bench.sl";

/// Twenty lines, with `N` in each name.
const PART: &str = r#"/// One line of an order.
(String i64 f64 --) { product: units: price: } ::SaleN struct
(--) { Empty Single(SaleN) Many(Array<SaleN>) } ::OrderN union

(SaleN -- f64) { { SaleN(_ units price) } let
    units price * dup 100.0 > { 0.9 * } when
} ::worthN fn

(OrderN -- f64) {
    {
        Empty => { 0.0 }
        Single(sale) => { sale worthN }
        Many(sales) => { sales { ::units get 0 > } filter { worthN } map sum }
    } match
} ::totalN fn

(String -- String) { { text } let
    text words { dup length 1.5 SaleN } map OrderN::Many totalN
    { total } let "%s: %.2f" [text total] format
} ::reportN fn
"#;

/// What stands on the first line. Its `N` changes with each edit.
const EDITS: [(&str, &str); 4] = [
    ("a correct text", "(i64 -- i64) { N + } ::typed fn"),
    ("an unknown word", "(i64 -- i64) { N + prin } ::typed fn"),
    ("an open block", "(i64 -- i64) { dup N > { 1 +"),
    ("a block with no word yet", "(i64 -- i64) { dup N > { 1 + } } ::typed fn"),
];

struct Editor {
    input: PipeWriter,
    output: BufReader<PipeReader>,
    count: i32,
}

impl Editor {
    fn open(lines: usize) -> io::Result<Editor> {
        let ((server_input, input), (output, server_output)) = (io::pipe()?, io::pipe()?);
        std::thread::Builder::new().stack_size(256 << 20).spawn(move || {
            let read = |_: &_| Err("no such file".into());
            sl_editor::server::serve(server_input, server_output, read, Default::default())
        })?;
        let mut editor = Editor { input, output: BufReader::new(output), count: 0 };
        editor.ask("initialize", json!({}))?;
        let parts = (0..lines / PART.lines().count()).map(|n| PART.replace('N', &n.to_string()));
        let document =
            json!({ "uri": URI, "version": 0, "text": format!("\n{}", String::from_iter(parts)) });
        editor.tell("textDocument/didOpen", json!({ "textDocument": document }))?;
        assert_eq!(editor.diagnostics()?, json!([]));
        Ok(editor)
    }

    fn tell(&mut self, method: &str, params: Value) -> io::Result<()> {
        Message::from(Notification { method: method.into(), params }).write(&mut self.input)
    }

    fn ask(&mut self, method: &str, mut params: Value) -> io::Result<Value> {
        self.count += 1;
        params["textDocument"] = json!({ "uri": URI });
        Message::from(Request { id: self.count.into(), method: method.into(), params })
            .write(&mut self.input)?;
        loop {
            if let Message::Response(it) =
                Message::read(&mut self.output)?.expect("the server runs")
            {
                return Ok(it.response_result.expect("the server answers"));
            }
        }
    }

    fn diagnostics(&mut self) -> io::Result<Value> {
        match Message::read(&mut self.output)? {
            Some(Message::Notification(mut it)) => Ok(it.params["diagnostics"].take()),
            other => panic!("expected diagnostics, not {other:?}"),
        }
    }

    /// Replaces the first line, and waits for the hints of so many lines.
    fn edit(&mut self, line: &str, lines: usize) -> io::Result<Duration> {
        let at = |line: usize, character: usize| json!({ "line": line, "character": character });
        let up_to = |line: usize| json!({ "start": at(0, 0), "end": at(line, 999) });
        let change =
            json!({ "range": up_to(0), "text": line.replace('N', &self.count.to_string()) });
        let document = json!({ "uri": URI, "version": self.count });
        let start = Instant::now();
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        )?;
        let hints = self.ask("textDocument/inlayHint", json!({ "range": up_to(lines) }))?;
        let time = start.elapsed();
        assert!(hints.as_array().is_some_and(|it| it.len() > lines / 4), "{hints}");
        Ok(time)
    }
}

fn report(what: &str, mut times: Vec<Duration>) {
    times.sort();
    let [median, high] =
        [50, 95].map(|percent| times[times.len() * percent / 100].as_secs_f64() * 1e3);
    println!("{what:50} median {median:5.1} ms, 95th percentile {high:5.1} ms");
}

/// Only Linux has this file.
fn resident_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap_or("unknown").trim().into()
}

fn main() -> io::Result<()> {
    let is_chosen = |name: &str| std::env::args().any(|arg| arg == name);
    if !is_chosen("time") {
        watch_memory()?;
    }
    if is_chosen("memory") { Ok(()) } else { time_answers() }
}

fn watch_memory() -> io::Result<()> {
    let mut editor = Editor::open(200)?;
    for count in 1..=10_000 {
        editor.edit(EDITS[count % EDITS.len()].1, 200)?;
        if count % 25 == 0 {
            editor.diagnostics()?;
        }
        if [100, 1000, 5000, 10_000].contains(&count) {
            println!("memory after {count:5} edits of 200 lines: {}", resident_memory());
        }
    }
    Ok(())
}

fn time_answers() -> io::Result<()> {
    let mut editor = Editor::open(2000)?;
    for (lines, (what, line)) in [100, 2000].into_iter().flat_map(|it| EDITS.map(|edit| (it, edit)))
    {
        // As between two keys, the diagnostics come before the next edit.
        let time = |_| editor.edit(line, lines).and_then(|time| editor.diagnostics().map(|_| time));
        let times = (0..100).map(time).collect::<io::Result<_>>()?;
        report(&format!("hints for {lines} lines, {what}"), times);
    }
    let time = |_| {
        let start = Instant::now();
        editor.ask(
            "textDocument/completion",
            json!({ "position": { "line": 0, "character": 18 } }),
        )?;
        Ok(start.elapsed())
    };
    report("completion in 2,000 lines", (0..100).map(time).collect::<io::Result<_>>()?);
    Ok(())
}
