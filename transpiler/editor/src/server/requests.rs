//! Answers each request from the analysis of its document. It knows nothing of the connection.

use super::capabilities::Client;
use super::convert;
use super::positions::{Lines, object};
use super::workspace::{Workspace, modules_in, name_in};
use crate::analysis::{self, Action, Analysis, Project};
use crate::format;
use lsp_server::ErrorCode;
use serde_json::{Value, json};
use sl_frontend::syntax::{is_name_part, is_name_start};

/// How many symbols a search of the workspace gives.
const MOST_SYMBOLS: usize = 500;

pub struct Refusal(pub ErrorCode, pub String);

impl Refusal {
    pub fn stale() -> Refusal {
        Refusal(ErrorCode::ContentModified, "the text has changed since".into())
    }

    fn failed(reason: String) -> Refusal {
        Refusal(ErrorCode::RequestFailed, reason)
    }
}

impl From<String> for Refusal {
    fn from(reason: String) -> Self {
        Refusal(ErrorCode::InvalidParams, reason)
    }
}

type Answer = Result<Value, Refusal>;

/// A request about a document that has been analysed.
struct Question<'a> {
    workspace: &'a Workspace,
    client: Client,
    analysis: &'a Analysis,
    lines: Lines<'a>,
    params: &'a Value,
}

pub fn answer(workspace: &mut Workspace, client: Client, method: &str, params: &Value) -> Answer {
    let name = || name_in(&params["textDocument"]);
    let handler: fn(&Question) -> Answer =
        match method.strip_prefix("textDocument/").unwrap_or(method) {
            "workspace/symbol" => {
                return Ok(search(workspace, params["query"].as_str().unwrap_or_default()));
            }
            "formatting" => return formatting(workspace, &name()?),
            "completion" => return completion(workspace, &name()?, &params["position"]),
            "inlayHint" => return inlay_hints(workspace, &name()?, &params["range"]),
            "hover" => hover,
            "definition" => definition,
            "references" => references,
            "documentHighlight" => same_names,
            "prepareRename" => prepare_rename,
            "rename" => rename,
            "documentSymbol" => outline,
            "semanticTokens/full" => |it| Ok(convert::semantic_tokens(it.analysis, &it.lines)),
            "codeAction" => actions,
            _ => {
                return Err(Refusal(
                    ErrorCode::MethodNotFound,
                    format!("there is no method `{method}`"),
                ));
            }
        };
    let analysis = &*workspace.analysis(&name()?)?;
    handler(&Question {
        workspace,
        client,
        analysis,
        lines: Lines::new(&analysis.main_file().text),
        params,
    })
}

/// The parameters of `publishDiagnostics`.
pub fn diagnostics(workspace: &mut Workspace, name: &str) -> Answer {
    let analysis = workspace.analysis(name)?;
    let problems = analysis.problems(&mut workspace.files(), &workspace.settings);
    let all = convert::diagnostics(workspace, &Lines::new(&analysis.main_file().text), &problems);
    let document = workspace.document(name)?;
    Ok(json!({ "uri": document.uri, "version": document.version, "diagnostics": all }))
}

impl Question<'_> {
    fn offset(&self) -> Result<usize, String> {
        self.lines.offset(&self.params["position"])
    }

    fn uri(&self) -> String {
        self.workspace.uri_of(&self.analysis.main_file().name)
    }

    fn in_project<T>(&self, work: impl FnOnce(&mut Project) -> T) -> T {
        let (workspace, users_of) =
            (self.workspace, |name: &str| self.workspace.possible_users(name));
        work(&mut Project {
            users_of: &users_of,
            loader: &mut workspace.files(),
            settings: &workspace.settings,
        })
    }
}

/// The hints of a few lines don't wait for an analysis of all.
fn inlay_hints(workspace: &mut Workspace, name: &str, range: &Value) -> Answer {
    const TYPE: u8 = 1;
    let is_analysed = workspace.document(name)?.is_analysed();
    let text = workspace.text_of(name)?;
    let lines = Lines::new(&text);
    let range = lines.offsets(range)?;
    let hints = if is_analysed || range.len() > text.len() / 2 {
        workspace.analysis(name)?.line_hints(range)
    } else {
        Analysis::line_hints_alone(
            (name, &text),
            range,
            &mut workspace.files(),
            &workspace.settings,
        )
    };
    let hint = |(offset, types): (usize, String)| {
        object([
            ("position", lines.position(offset)),
            ("label", types.into()),
            ("kind", TYPE.into()),
            ("paddingLeft", true.into()),
        ])
    };
    Ok(hints.into_iter().map(hint).collect())
}

fn hover(it: &Question) -> Answer {
    let Some((range, text)) = it.analysis.hover(it.offset()?) else { return Ok(Value::Null) };
    Ok(json!({ "range": it.lines.range(range), "contents": convert::markdown(&text) }))
}

fn definition(it: &Question) -> Answer {
    let place = it.analysis.definition(it.offset()?);
    Ok(convert::locations(it.workspace, place.as_slice()).pop().into())
}

fn references(it: &Question) -> Answer {
    let (offset, with_definition) =
        (it.offset()?, it.params["context"]["includeDeclaration"] == true);
    let places = it.in_project(|project| project.references(it.analysis, offset, with_definition));
    Ok(convert::locations(it.workspace, &places).into())
}

fn same_names(it: &Question) -> Answer {
    let ranges = it.analysis.same_names(it.offset()?);
    Ok(ranges.into_iter().map(|range| json!({ "range": it.lines.range(range) })).collect())
}

fn prepare_rename(it: &Question) -> Answer {
    Ok(it.lines.range(it.analysis.renamable(it.offset()?).map_err(Refusal::failed)?))
}

fn rename(it: &Question) -> Answer {
    let (offset, new) =
        (it.offset()?, it.params["newName"].as_str().ok_or("`newName` is missing".to_string())?);
    let edits = it
        .in_project(|project| project.rename(it.analysis, offset, new))
        .map_err(Refusal::failed)?;
    let mut changes = serde_json::Map::new();
    for (name, edits) in edits {
        let text = it.workspace.text_of(&name).map_err(Refusal::failed)?;
        changes.insert(it.workspace.uri_of(&name), convert::edits(&Lines::new(&text), &edits));
    }
    Ok(json!({ "changes": changes }))
}

fn outline(it: &Question) -> Answer {
    let (symbols, uri) = (convert::listed(it.analysis).into_iter(), it.uri());
    Ok(if it.client.nests_symbols {
        let outermost = symbols.filter(|symbol| symbol.owner.is_none());
        outermost.map(|symbol| convert::nested_symbol(it.analysis, &it.lines, symbol)).collect()
    } else {
        symbols.map(|symbol| convert::flat_symbol(it.analysis, &it.lines, &uri, symbol)).collect()
    })
}

fn search(workspace: &Workspace, query: &str) -> Value {
    let (query, mut found) = (query.to_lowercase(), Vec::new());
    for name in workspace.all_sources() {
        let text = workspace.text_of(&name).ok().filter(|it| it.to_lowercase().contains(&query));
        let Some(text) = text.filter(|_| found.len() < MOST_SYMBOLS) else { continue };
        let analysis = Analysis::new(&name, &text, &mut workspace.files(), &workspace.settings);
        let (lines, uri) = (Lines::new(&text), workspace.uri_of(&name));
        let symbols = convert::listed(&analysis)
            .into_iter()
            .filter(|it| it.name.to_lowercase().contains(&query));
        found.extend(symbols.map(|symbol| convert::flat_symbol(&analysis, &lines, &uri, symbol)));
    }
    found.into()
}

fn actions(it: &Question) -> Answer {
    let only = it.params["context"]["only"].as_array();
    if only.is_some_and(|kinds| !kinds.iter().any(|kind| kind == "quickfix" || kind == "")) {
        return Ok(json!([]));
    }
    let range = it.lines.offsets(&it.params["range"])?;
    let mut problems = it.analysis.problems(&mut it.workspace.files(), &it.workspace.settings);
    problems.retain(|it| it.range.start <= range.end && range.start <= it.range.end);
    let diagnostics = convert::diagnostics(it.workspace, &it.lines, &problems);
    let fixes = problems
        .into_iter()
        .zip(diagnostics)
        .filter_map(|(it, shown)| Some((it.fix?, Some(shown))));
    let arms = it
        .analysis
        .add_missing_arms(range.start)
        .or_else(|| it.analysis.add_missing_arms(range.end));
    let action = |(Action { title, edit }, diagnostic): (Action, Option<Value>)| {
        json!({
            "title": title,
            "kind": "quickfix",
            "isPreferred": true,
            "diagnostics": diagnostic.as_slice(),
            "edit": { "changes": { it.uri(): convert::edits(&it.lines, &[edit]) } },
        })
    };
    Ok(fixes.chain(arms.map(|it| (it, None))).map(action).collect())
}

/// A text with a syntax error gets no edits. Its diagnostics say why.
fn formatting(workspace: &Workspace, name: &str) -> Answer {
    let text = &workspace.document(name)?.text;
    Ok(format::edits(name, text).ok().map(|edits| convert::edits(&Lines::new(text), &edits)).into())
}

fn completion(workspace: &Workspace, name: &str, position: &Value) -> Answer {
    workspace.document(name)?;
    let text = workspace.text_of(name)?;
    let lines = Lines::new(&text);
    let modules = |folder: &str| {
        let mut names = modules_in(folder);
        let is_name =
            |name: &str| name.starts_with(is_name_start) && name.chars().all(is_name_part);
        names.retain(|name| is_name(name.trim_end_matches('/')));
        names
    };
    let offset = lines.offset(position)?;
    let found = analysis::complete(
        (name, &text),
        offset,
        &mut workspace.files(),
        &modules,
        &workspace.settings,
    );
    Ok(convert::completions(&lines, found))
}
