//! The language server's answers and the Rust, in the form that the page wants.

use crate::offsets::Offsets;
use crate::project::{MAIN, Project, report};
use serde_json::{Value, json};
use sl_editor::analysis::{self, Action, Analysis, Problem, Settings};
use sl_editor::edit::Edit;
use sl_frontend::ir::Options;
use sl_frontend::words::{self, EXAMPLE_INPUT, Entry};
use sl_transpiler::emit::{self, Linkage, Target};
use std::fmt::Debug;

fn settings() -> Settings {
    Settings { check_further: sl_transpiler::driver::check_rust_texts, ..Settings::default() }
}

fn analysis_of(project: &Project) -> (Analysis, Offsets<'_>) {
    let offsets = Offsets::new(&project.code);
    (Analysis::new(MAIN, offsets.text, &mut project.files(), &settings()), offsets)
}

fn name_of(variant: impl Debug) -> String {
    format!("{variant:?}").to_lowercase()
}

fn change(edit: &Edit, offsets: &Offsets) -> Value {
    let [from, to] = offsets.range(&edit.range);
    json!({ "from": from, "to": to, "insert": edit.text })
}

pub fn analyse(project: &Project) -> Value {
    let (analysis, offsets) = analysis_of(project);
    let fix = |it: Action| json!({ "title": it.title, "change": change(&it.edit, &offsets) });
    let problem = |it: Problem| {
        let notes = it.related.iter().map(|(_, note)| format!("\nnote: {note}"));
        let arms =
            it.message.contains("`match`").then(|| analysis.add_missing_arms(it.range.start));
        json!({
            "range": offsets.range(&it.range),
            "severity": name_of(it.severity),
            "message": it.message.clone() + &String::from_iter(notes),
            "fix": it.fix.or(arms.flatten()).map(fix),
        })
    };
    let problems = analysis.problems(&mut project.files(), &settings()).into_iter().map(problem);
    let hints = analysis.line_hints(0..offsets.text.len()).into_iter();
    let colours = analysis.highlights().into_iter();
    json!({
        "problems": Value::from_iter(problems),
        "stacks": Value::from_iter(hints.map(|(end, types)| json!([offsets.unit(end), types]))),
        "colours": Value::from_iter(colours.map(|it| json!([offsets.range(&it.0), name_of(it.1)]))),
    })
}

pub fn complete(project: &Project, at: usize) -> Value {
    let (offsets, files) = (Offsets::new(&project.code), project.files());
    let modules_in = |folder: &str| {
        let module = |name: String| match name.strip_suffix(".sl") {
            Some(stem) => Some(stem.to_owned()),
            None => files.list(&format!("{folder}{name}")).is_ok().then_some(name),
        };
        files.list(folder).into_iter().flatten().filter_map(module).collect()
    };
    let (source, at) = ((MAIN, offsets.text), offsets.byte(at));
    let found = analysis::complete(source, at, &mut project.files(), &modules_in, &settings());
    let items = found.items.iter().map(|it| {
        json!({
            "label": it.label,
            "text": it.text,
            "detail": it.detail,
            "documentation": it.documentation,
        })
    });
    json!({ "range": offsets.range(&found.range), "items": Value::from_iter(items) })
}

pub fn hover(project: &Project, at: usize) -> Value {
    let (analysis, offsets) = analysis_of(project);
    let hover = analysis.hover(offsets.byte(at));
    json!(hover.map(|(range, text)| json!({ "range": offsets.range(&range), "markdown": text })))
}

pub fn format(project: &Project) -> Value {
    let offsets = Offsets::new(&project.code);
    match sl_editor::format::edits(MAIN, offsets.text) {
        Ok(edits) => {
            json!({ "changes": Value::from_iter(edits.iter().map(|it| change(it, &offsets))) })
        }
        Err(faults) => json!({ "errors": report(&faults.errors, &faults.sources) }),
    }
}

pub fn emit(project: &Project) -> Value {
    match project.check(Options::default(), |checker| checker) {
        Ok(checker) => {
            json!({ "rust": emit::file(&checker.program, &Target::Binary, Linkage::Crates) })
        }
        Err(errors) => json!({ "errors": errors }),
    }
}

/// The word table, for the examples.
pub fn words() -> Value {
    let word = |it: &Entry| {
        json!({
            "name": it.name,
            "category": it.category,
            "effect": it.effect,
            "description": it.description,
            "example": it.example,
            "input": EXAMPLE_INPUT,
            "leaves": it.leaves,
            "prints": it.prints,
        })
    };
    words::entries().map(word).collect()
}
