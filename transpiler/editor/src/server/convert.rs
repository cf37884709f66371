//! An analysis's answers in the protocol's terms. It decides nothing about SL.

use super::positions::{Lines, object};
use super::workspace::Workspace;
use crate::analysis::{Analysis, Completions, Kind, Location, Problem, Severity, Symbol};
use crate::edit::{Edit, range_of};
use crate::highlight::Class;
use serde_json::{Value, json};
use sl_frontend::diagnostic::Lint;

pub const TOKEN_TYPES: [&str; 15] = [
    "comment",
    "macro",
    "string",
    "number",
    "keyword",
    "operator",
    "function",
    "method",
    "variable",
    "property",
    "enumMember",
    "type",
    "typeParameter",
    "interface",
    "namespace",
];

pub const TOKEN_MODIFIERS: [&str; 2] = ["defaultLibrary", "readonly"];

/// A token's type and its set of modifiers, and the number of its kind of completion.
fn terms(class: Class) -> (&'static str, usize, u8) {
    match class {
        Class::Comment => ("comment", 0, 1),
        Class::Directive => ("macro", 0, 1),
        Class::String => ("string", 0, 1),
        Class::Number => ("number", 0, 1),
        Class::Keyword => ("keyword", 0, 14),
        Class::Operator => ("operator", 0, 24),
        Class::BuiltIn => ("function", 1, 3),
        Class::Function | Class::Plain => ("function", 0, 3),
        Class::Method => ("method", 0, 2),
        Class::Constant => ("variable", 2, 21),
        Class::Variable => ("variable", 0, 6),
        Class::Field | Class::Identifier => ("property", 0, 5),
        Class::Variant => ("enumMember", 0, 20),
        Class::Type => ("type", 0, 22),
        Class::TypeParameter => ("typeParameter", 0, 25),
        Class::Trait => ("interface", 0, 8),
        Class::Module => ("namespace", 0, 9),
    }
}

fn symbol_kind(kind: Kind) -> u8 {
    match kind {
        Kind::Module(_) => 2,
        Kind::Alias | Kind::ExternType => 5,
        Kind::Method | Kind::MethodBody => 6,
        Kind::Field => 8,
        Kind::Union | Kind::Enum => 10,
        Kind::Trait => 11,
        Kind::Function | Kind::Test => 12,
        Kind::Local => 13,
        Kind::Constant => 14,
        Kind::Impl => 19,
        Kind::Variant => 22,
        Kind::Struct => 23,
        Kind::TypeParameter => 26,
    }
}

/// Each file is read once for its run of places.
pub fn locations(workspace: &Workspace, all: &[Location]) -> Vec<Value> {
    let mut converted = Vec::new();
    for run in all.chunk_by(|a, b| a.file == b.file) {
        let (text, uri) =
            (workspace.text_of(&run[0].file).unwrap_or_default(), workspace.uri_of(&run[0].file));
        let lines = Lines::new(&text);
        converted.extend(
            run.iter().map(|it| json!({ "uri": uri, "range": lines.range(it.start..it.end) })),
        );
    }
    converted
}

pub fn edits(lines: &Lines, edits: &[Edit]) -> Value {
    edits
        .iter()
        .map(|it| json!({ "range": lines.range(it.range.clone()), "newText": it.text }))
        .collect()
}

pub fn diagnostics(workspace: &Workspace, lines: &Lines, problems: &[Problem]) -> Vec<Value> {
    let places = Vec::from_iter(problems.iter().flat_map(|it| &it.related).map(|it| it.0.clone()));
    let mut places = locations(workspace, &places).into_iter();
    let diagnostic = |problem: &Problem| {
        let related = problem.related.iter().zip(&mut places);
        let related =
            related.map(|((_, message), at)| json!({ "location": at, "message": message }));
        let severity = match problem.severity {
            Severity::Error => 1,
            Severity::Warning => 2,
            Severity::Hint => 4,
        };
        let mut value = json!({
            "range": lines.range(problem.range.clone()),
            "severity": severity,
            "source": "slc",
            "message": problem.message,
            "relatedInformation": Value::from_iter(related),
        });
        if let Some(lint) = problem.lint {
            value["code"] = json!(lint.name());
            value["tags"] = match lint {
                Lint::UnreachableArm | Lint::UnusedBlock => json!([1]),
                Lint::Deprecated => json!([2]),
                _ => json!([]),
            };
        }
        value
    };
    problems.iter().map(diagnostic).collect()
}

pub fn markdown(text: &str) -> Value {
    json!({ "kind": "markdown", "value": text })
}

pub fn completions(lines: &Lines, Completions { range, items }: Completions) -> Value {
    let range = lines.range(range);
    let items = items.iter().enumerate().map(|(rank, item)| {
        let mut value = json!({
            "label": item.label,
            "kind": terms(item.class).2,
            "detail": item.detail,
            "sortText": format!("{rank:05}"),
            "textEdit": { "range": range, "newText": item.text },
        });
        item.documentation.iter().for_each(|text| value["documentation"] = markdown(text));
        value
    });
    object([("isIncomplete", false.into()), ("items", items.collect())])
}

/// Five numbers for each line of each token, with its place counted from the one before.
pub fn semantic_tokens(analysis: &Analysis, lines: &Lines) -> Value {
    let (mut data, mut previous) = (Vec::new(), (0, 0));
    // A word that means nothing yet is left to the editor's grammar.
    for (range, class) in analysis.highlights().into_iter().filter(|it| it.1 != Class::Plain) {
        let (name, modifiers, _) = terms(class);
        let kind = TOKEN_TYPES.iter().position(|it| *it == name).expect("each is in the legend");
        let mut start = range.start;
        for part in analysis.main_file().text[range].split('\n') {
            if !part.is_empty() {
                let (line, column) = lines.line_and_column(start);
                let step = if line == previous.0 { column - previous.1 } else { column };
                data.extend([
                    line - previous.0,
                    step,
                    part.encode_utf16().count(),
                    kind,
                    modifiers,
                ]);
                previous = (line, column);
            }
            start += part.len() + 1;
        }
    }
    object([("data", data.into())])
}

/// What an outline of the main file lists, in the order of the text.
pub fn listed(analysis: &Analysis) -> Vec<&Symbol> {
    let all = analysis.symbols().map(|it| it.1);
    let mut own = Vec::from_iter(
        all.filter(|it| it.span.file.0 == 0 && !it.kind.is_local() && !it.is_draft()),
    );
    own.sort_by_key(|it| it.extent.start);
    own
}

pub fn nested_symbol(analysis: &Analysis, lines: &Lines, symbol: &Symbol) -> Value {
    let members = symbol.members.iter().map(|id| analysis.symbol(*id)).filter(|it| !it.is_draft());
    json!({
        "name": &*symbol.name,
        "detail": analysis.detail(symbol),
        "kind": symbol_kind(symbol.kind),
        "range": lines.range(range_of(symbol.extent)),
        "selectionRange": lines.range(range_of(symbol.span)),
        "children": Value::from_iter(members.map(|it| nested_symbol(analysis, lines, it))),
    })
}

pub fn flat_symbol(analysis: &Analysis, lines: &Lines, uri: &str, symbol: &Symbol) -> Value {
    json!({
        "name": &*symbol.name,
        "kind": symbol_kind(symbol.kind),
        "containerName": symbol.owner.map_or("", |id| &analysis.symbol(id).name),
        "location": { "uri": uri, "range": lines.range(range_of(symbol.span)) },
    })
}
