//! The `Cargo.toml` files of a generated package.

use crate::carried::{Fit, Library};
use crate::failure::{Failure, Outcome};

/// Names that cargo refuses for a target, or that a crate of Rust's own or of ours has.
const TAKEN: &[&str] = &[
    "alloc",
    "build",
    "core",
    "deps",
    "examples",
    "gen",
    "incremental",
    "proc_macro",
    "sl_frontend",
    "sl_runtime",
    "std",
    "test",
];

/// The name that was asked for, if cargo takes it; else one made from the source's name.
pub fn package_name(asked: Option<&str>, stem: &str) -> Outcome<String> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    let is_valid = |name: &str| {
        let in_rust = name.replace('-', "_");
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(is_allowed)
            && syn::parse_str::<syn::Ident>(&in_rust).is_ok()
            && !TAKEN.contains(&in_rust.as_str())
    };
    if let Some(name) = asked {
        let refusal = || {
            Failure::wrong_call(format!("{name:?} can't name a package")).with_hint(
                "use ASCII letters, digits, `-` and `_`, start with a letter, and avoid Rust's \
                 keywords and standard crates",
            )
        };
        return is_valid(name).then(|| name.into()).ok_or_else(refusal);
    }
    let parts = stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|part| !part.is_empty());
    let separator = if stem.contains('_') { "_" } else { "-" };
    let name = parts.collect::<Vec<_>>().join(separator).to_ascii_lowercase();
    Ok(match name {
        _ if is_valid(&name) => name,
        _ if name.is_empty() => "program".into(),
        _ => format!("program-{name}"),
    })
}

pub fn folder(library: &Library) -> String {
    format!("sl/{}", library.folder)
}

/// Each copy is named after its package, since one lock file can't hold two path packages of one
/// name and a workspace may use several generated crates.
fn copy_name(prefix: &str, library: &Library) -> String {
    format!("{prefix}-sl-{}", library.folder)
}

/// The package name that the copies in this manifest are named after.
pub fn library_prefix(manifest: &str) -> Option<&str> {
    manifest.split('"').find_map(|quoted| quoted.strip_suffix("-sl-runtime"))
}

pub fn dependency(prefix: &str, library: &Library, path: &str) -> String {
    let (package, version) = (copy_name(prefix, library), env!("CARGO_PKG_VERSION"));
    format!(
        "sl-{} = {{ package = {package:?}, path = {path:?}, version = {version:?} }}",
        library.folder
    )
}

fn header(name: &str, version: &str) -> String {
    let rust = env!("CARGO_PKG_RUST_VERSION");
    format!(
        "[package]\nname = \"{name}\"\nversion = \"{version}\"\nedition = \"2024\"\nrust-version = \"{rust}\"\n"
    )
}

pub fn of_package(
    name: &str,
    libraries: &[&Library],
    is_library: bool,
    fit: Fit,
    wraps: bool,
) -> String {
    let mut text = header(name, "0.1.0");
    if is_library && name.contains(char::is_uppercase) {
        text += &format!("\n[lib]\nname = \"{}\"\n", name.to_lowercase().replace('-', "_"));
    }
    text += "\n[dependencies]\n";
    text.extend(libraries.iter().map(|library| dependency(name, library, &folder(library)) + "\n"));
    text.extend(fit.has_serde.then_some("serde = { version = \"1\", features = [\"derive\"] }\n"));
    text += "\n# To make this package a member of another workspace, delete all that follows.\n";
    text += "[workspace]\n\n[profile.release]\ncodegen-units = 1\n";
    text.extend(wraps.then_some("overflow-checks = false\n\n# The integers wrap around, so another workspace needs this too.\n[profile.dev]\noverflow-checks = false\n"));
    text
}

pub fn of_library(prefix: &str, library: &Library, fit: Fit) -> String {
    let mut text = header(&copy_name(prefix, library), env!("CARGO_PKG_VERSION"));
    text += "\n[lib]\ntest = false\ndoctest = false\ndoc = false\n\n[dependencies]\n";
    text.extend((fit.has_serde && library.needs.is_empty()).then_some("serde = \"1\"\n"));
    for needed in library.needs {
        text += &(dependency(prefix, needed, &format!("../{}", needed.folder)) + "\n");
    }
    text
}
