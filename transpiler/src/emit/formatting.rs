//! Tokens as formatted text.

use proc_macro2::TokenStream;

/// With an empty line between items, which prettyplease leaves out.
pub fn pretty(tokens: TokenStream) -> String {
    let text = match syn::parse2(tokens.clone()) {
        Ok(file) => prettyplease::unparse(&file),
        // An expression is no file.
        Err(_) => return format!("{tokens}\n"),
    };
    let (mut spaced, mut previous) = (String::new(), "");
    for line in text.lines() {
        if starts_item(line.trim_start()) && ends_item(previous.trim_start(), line.trim_start()) {
            spaced.push('\n');
        }
        spaced.extend([line, "\n"]);
        previous = line;
    }
    spaced
}

fn starts_item(line: &str) -> bool {
    let starts =
        ["///", "#[", "pub ", "pub(", "fn ", "impl", "struct ", "enum ", "trait ", "mod ", "use "];
    starts.iter().any(|start| line.starts_with(start)) || is_constant(line)
}

fn is_constant(line: &str) -> bool {
    line.strip_prefix("pub ").unwrap_or(line).starts_with("const ") && !line.starts_with("const {")
}

/// Constants and required methods of one line each stay together.
fn ends_item(previous: &str, line: &str) -> bool {
    let is_listed =
        |line: &str| line.ends_with(';') && (is_constant(line) || line.starts_with("fn "));
    let is_import = |line: &str| line.starts_with("use ") || line == "};";
    let is_module = |line: &str| line.starts_with("pub mod ") && line.ends_with(';');
    let is_end = previous.ends_with(['}', ';']) && !previous.starts_with("///")
        || previous.starts_with("//!");
    is_end
        && ![is_listed, is_import, is_module]
            .iter()
            .any(|is_kind: &fn(&str) -> bool| is_kind(previous) && is_kind(line))
}
