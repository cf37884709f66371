//! Shows diagnostics on standard error, in rustc's style or as JSON.

use crate::args::MessageFormat;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstream::adapter::strip_str;
use serde_json::{Value, json};
use sl_transpiler::driver::{Message, Place};
use std::io::Write;

/// A person reads no further than this.
const MOST_SHOWN: usize = 100;

#[derive(Clone, Copy)]
pub struct Reporter {
    format: MessageFormat,
}

impl Reporter {
    pub fn new(format: MessageFormat) -> Reporter {
        Reporter { format }
    }

    pub fn show_all(self, messages: impl IntoIterator<Item = Message>) {
        let mut messages = messages.into_iter();
        let mut text = String::new();
        if self.format == MessageFormat::Json {
            text.extend(messages.map(|message| format!("{}\n", as_json(&message))));
        } else {
            let mut shown: Vec<Message> = messages.by_ref().take(MOST_SHOWN).collect();
            let mut left_out = 0;
            for message in messages {
                // A run of warnings must not hide why the command failed.
                if !message.is_warning && shown.iter().all(|shown| shown.is_warning) {
                    shown.push(message);
                } else {
                    left_out += 1;
                }
            }
            text = shown.iter().map(rendered).collect::<Vec<_>>().join("\n");
            if left_out > 0 {
                text += &format!("\nnote: {left_out} more are not shown\n");
            }
        }
        // If standard error is closed, there is nowhere to say so.
        _ = anstream::stderr().write_all(text.as_bytes());
    }
}

fn rendered(message: &Message) -> String {
    let level = if message.is_warning { Level::WARNING } else { Level::ERROR };
    let mut main = Group::with_title(level.primary_title(&message.text));
    if let Some(place) = &message.place {
        main = with_place(main, place);
    }
    let remarks = message.remarks().into_iter();
    let mut groups = vec![main.elements(remarks.map(|(label, text)| {
        Level::NOTE
            .with_name(label)
            .message(text.replace(|c: char| c.is_control() && c != '\n', " "))
    }))];
    for (note, place) in message.placed_notes() {
        groups.push(with_place(Group::with_title(Level::NOTE.primary_title(note)), place));
    }
    // `Place` has cut the line already, so the renderer need not.
    let text = Renderer::styled().term_width(1000).render(&groups);
    let is_empty_origin = |line: &&str| strip_str(line).to_string().trim() == ":::";
    text.lines().filter(|line| !is_empty_origin(line)).flat_map(|line| [line, "\n"]).collect()
}

/// The excerpt may start in mid-line, so the position is stated apart from it. The renderer then
/// adds an empty origin for the excerpt.
fn with_place<'a>(group: Group<'a>, place: &'a Place) -> Group<'a> {
    let mark = AnnotationKind::Primary.span(place.marked.clone());
    let snippet = Snippet::source(&place.excerpt).line_start(place.line).annotation(mark);
    let origin = Origin::path(&place.file).line(place.line).char_column(place.column);
    group.element(origin).element(snippet)
}

fn as_json(message: &Message) -> Value {
    let placed = |text: &str, place: Option<&Place>| {
        json!({
            "message": text,
            "file": place.map(|place| &place.file),
            "line": place.map(|place| place.line),
            "column": place.map(|place| place.column),
            "end_line": place.map(|place| place.end.0),
            "end_column": place.map(|place| place.end.1),
        })
    };
    let mut object = placed(&message.text, message.place.as_ref());
    object["severity"] = json!(message.severity());
    object["name"] = json!(message.lint);
    object["wanted"] = json!(message.stacks.as_ref().map(|(wanted, _)| wanted));
    object["found"] = json!(message.stacks.as_ref().map(|(_, found)| found));
    object["notes"] =
        message.notes.iter().map(|(note, place)| placed(note, place.as_ref())).collect();
    object["hints"] = json!(message.hints);
    object
}
