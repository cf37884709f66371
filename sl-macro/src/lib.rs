//! The SL stack language inside Rust code.
//!
//! Depend on this crate and on `sl-runtime`, and also on `sl-frontend` if the SL code uses run-time
//! `eval` or `Any`.

mod compile;
mod expansion;
mod pieces;
mod spacing;
mod text;

use compile::Compiled;
use expansion::Anchors;
use proc_macro::{Span, TokenStream};
use sl_frontend::ir::Mode;
use sl_transpiler::driver::{Files, Source};
use std::path::{Path, PathBuf};
use text::Text;

/// Compiles SL in place.
///
/// Definitions alone become `pub` items. Anything else is an expression whose value is the stack:
/// `()`, one value, or a tuple with the lowest value first. There, `#name:Type` pushes a Rust
/// variable and leaves it usable.
///
/// ```
/// use sl_macro::sl;
///
/// sl! {
///     (Number -- Number) { dup dup * * } ::cube fn
/// }
///
/// fn main() {
///     let sides = vec![1, 2, 3];
///     let volume: i64 = sl! { #sides:Array<i64> { 3 ^ } map sum };
///     assert_eq!(volume, sides.iter().map(|&side| cube(side)).sum());
/// }
/// ```
///
/// Call it with braces, in which rustfmt leaves the spacing alone. For SL that Rust's lexer refuses,
/// such as `"\xE9"`, give the whole text as one raw string:
///
/// ```
/// let letter: char = sl_macro::sl! { r"'\xE9'" };
/// assert_eq!(letter, 'é');
/// ```
#[proc_macro]
pub fn sl(input: TokenStream) -> TokenStream {
    let pieces = pieces::flatten(input);
    let text = match Text::rebuild(&pieces) {
        Ok(text) => text,
        Err((span, message)) => return expansion::error(span, message),
    };
    let span = pieces.first().map_or_else(Span::call_site, |piece| piece.span);
    let (root, name) = rust_file(span);
    let source =
        Source { name, text: text.source.clone(), files: Files { root, tried: Vec::new() } };
    expansion::expand(&Compiled::new(source, Mode::Macro, call_position()), &Anchors::Tokens(&text))
}

/// Compiles the definitions in an SL file to `pub` items. Its top-level code becomes `pub fn run()`.
///
/// The path starts at the package's `Cargo.toml`. A change in the file, or in a module that it uses,
/// rebuilds the crate.
///
/// ```ignore
/// sl_macro::include_sl!("src/geometry.sl");
/// ```
#[proc_macro]
pub fn include_sl(input: TokenStream) -> TokenStream {
    let pieces = pieces::flatten(input);
    let span = pieces.first().map_or_else(Span::call_site, |piece| piece.span);
    let path = match &pieces[..] {
        [path] => pieces::string_value(&path.text),
        [path, comma] if comma.text == "," => pieces::string_value(&path.text),
        _ => None,
    };
    let Some(path) = path else {
        return expansion::error(
            span,
            "`include_sl!` takes one string, as in `\"src/geometry.sl\"`",
        );
    };
    match Source::read(&package_folder(), Path::new(&path)) {
        Ok(source) => expansion::expand(
            &Compiled::new(source, Mode::Library, call_position()),
            &Anchors::Path(span),
        ),
        Err(error) => {
            let hint = "hint: the path starts at the folder of Cargo.toml";
            expansion::error(span, &format!("can't read `{path}`: {error}\n{hint}"))
        }
    }
}

fn package_folder() -> PathBuf {
    let folder = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    folder.or_else(|| std::env::current_dir().ok()).unwrap_or_default()
}

/// The file that holds a token, as a folder and a name from there that is fit for generated code.
fn rust_file(span: Span) -> (PathBuf, String) {
    let package = package_folder();
    let Some(path) = span.local_file().and_then(|path| std::path::absolute(path).ok()) else {
        return (package, "<sl!>".into());
    };
    let root =
        if path.starts_with(&package) { &package } else { path.parent().unwrap_or(&package) };
    let name = path.strip_prefix(root).unwrap_or(&path).display().to_string();
    (root.into(), name.replace(std::path::MAIN_SEPARATOR, "/"))
}

fn call_position() -> (usize, usize) {
    (Span::call_site().line(), Span::call_site().column())
}
