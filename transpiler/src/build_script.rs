//! Compiles SL files from a cargo build script.
//! It knows nothing of `slc` or of macros.

use crate::driver::{self, Message, Source};
use crate::emit::{self, Linkage, Target};
use sl_frontend::ir::{Mode, Options};
use sl_runtime::{FileKind, replace_file};
use std::path::{Component, Path, PathBuf};
use std::{env, fmt, fs, io};

/// The first line of each output, by which a stale one is known.
const MARK: &str = "// Written by sl_transpiler::build. Changes are lost at the next build.\n";

/// Why [`build`] failed. Its `Debug` form is its message, so `?` in `main` and `unwrap` read well.
pub struct BuildError(Vec<Message>);

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the SL sources could not be compiled")?;
        self.0.iter().try_for_each(|message| write!(f, "\n\nerror: {message}"))
    }
}

impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for BuildError {}

/// Compiles one `.sl` file, or each one in a folder and its subfolders, to Rust in `OUT_DIR`.
///
/// The path starts at the package's `Cargo.toml`, and the output has the same path with `.rs` for
/// `.sl`. A `..` in it becomes `__`. Cargo runs the script again when an input or a module changes.
/// Hidden files and cargo's target folders are skipped.
///
/// ```no_run
/// // In the `main` of build.rs:
/// sl_transpiler::build("src/geometry.sl")?;
/// # Ok::<(), sl_transpiler::BuildError>(())
/// ```
///
/// The crate then says `include!(concat!(env!("OUT_DIR"), "/src/geometry.rs"));`.
///
/// # Errors
///
/// If a file can't be read or written, or has SL errors. Such a file is left with no output.
pub fn build(path: impl AsRef<Path>) -> Result<(), BuildError> {
    let Some(out_dir) = env::var_os("OUT_DIR") else {
        let text = "OUT_DIR is not set: call `sl_transpiler::build` from a build script";
        return Err(BuildError(vec![Message::error(text)]));
    };
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let path = path.as_ref();
    let path = path.strip_prefix(&package).unwrap_or(path);
    let mut build = Build { package, out_dir: out_dir.into(), errors: Vec::new() };
    driver::with_big_stack(|| {
        if !build.package.join(path).is_dir() {
            build.watch(path);
            return build.file(path);
        }
        let scan = build.folder(path, &mut Vec::new());
        match scan.as_ref().ok().and_then(|scan| scan.parts.as_ref()) {
            Some(parts) => parts.iter().for_each(|part| build.watch(part)),
            None => build.watch(path),
        }
        match scan {
            Ok(Scan { files: 0, .. }) => build.failed("compile", path, "it holds no `.sl` file"),
            Ok(_) => {}
            Err(error) => build.failed("read", path, error),
        }
        remove_stale(&build.output(path), &build.package.join(path));
    });
    if build.errors.is_empty() { Ok(()) } else { Err(BuildError(build.errors)) }
}

struct Build {
    package: PathBuf,
    out_dir: PathBuf,
    errors: Vec<Message>,
}

/// What was found in a folder and below it.
#[derive(Default)]
struct Scan {
    files: usize,
    /// What to watch in its place, if it holds a target folder. Cargo watches a folder with all
    /// that is below it, and a target folder changes at each build.
    parts: Option<Vec<PathBuf>>,
}

impl Build {
    fn watch(&self, path: &Path) {
        let path = path.strip_prefix(&self.package).unwrap_or(path);
        let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
        println!("cargo::rerun-if-changed={}", path.display().to_string().replace('\n', " "));
    }

    fn failed(&mut self, action: &str, path: &Path, reason: impl fmt::Display) {
        self.errors.push(Message::error(format!("can't {action} `{}`: {reason}", path.display())));
    }

    /// The place in `OUT_DIR` that mirrors `path`.
    fn output(&self, path: &Path) -> PathBuf {
        let parts = path.components().filter_map(|part| match part {
            Component::Normal(name) => Some(name),
            Component::ParentDir => Some("__".as_ref()),
            _ => None,
        });
        self.out_dir.join(parts.collect::<PathBuf>())
    }

    /// Compiles its files. `above` holds the folders on the way here, as links may circle.
    fn folder(&mut self, path: &Path, above: &mut Vec<PathBuf>) -> io::Result<Scan> {
        let real = self.package.join(path).canonicalize()?;
        if above.contains(&real) {
            return Ok(Scan::default());
        }
        let mut entries = fs::read_dir(&real)?.collect::<io::Result<Vec<_>>>()?;
        entries.sort_by_key(|entry| entry.file_name());
        above.push(real);
        let (mut files, mut parts, mut holds_target) = (0, Vec::new(), false);
        for entry in entries {
            let child = path.join(entry.file_name());
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                // Editors keep their locks and backups in hidden files.
            } else if is_target_folder(&entry.path()) {
                holds_target = true;
            } else if entry.path().is_dir() {
                let inner = self.folder(&child, above)?;
                files += inner.files;
                holds_target |= inner.parts.is_some();
                parts.extend(inner.parts.unwrap_or(vec![child]));
            } else {
                if child.extension().is_some_and(|it| it.eq_ignore_ascii_case("sl")) {
                    self.file(&child);
                    files += 1;
                }
                // Cargo takes a dangling link for a change.
                parts.extend(entry.path().exists().then_some(child));
            }
        }
        above.pop();
        Ok(Scan { files, parts: holds_target.then_some(parts) })
    }

    fn file(&mut self, path: &Path) {
        let output = self.output(path).with_extension("rs");
        let written = self.compile(path).map(|rust| {
            fs::create_dir_all(output.parent().unwrap_or(&self.out_dir))?;
            replace_file(&output, rust.as_bytes(), FileKind::Source)
        });
        match written {
            Some(Ok(())) => return,
            Some(Err(error)) => self.failed("write", &output, error),
            None => {}
        }
        _ = fs::remove_file(output);
    }

    fn compile(&mut self, path: &Path) -> Option<String> {
        let source = Source::read(&self.package, path);
        let source = source.map_err(|error| self.failed("read", path, error)).ok()?;
        let mut checked = source.check(Options { mode: Mode::Library, ..Options::default() });
        checked.files.tried.iter().for_each(|path| self.watch(path));
        checked.files.relative_to(&self.package);
        for message in checked.messages() {
            if message.is_warning {
                message.to_string().lines().for_each(|line| println!("cargo::warning={line}"));
            } else {
                self.errors.push(message);
            }
        }
        let module = driver::private_module_name(&checked.sources().files[0].name);
        let mut draft = emit::drafts(
            checked.program()?,
            &Target::Items { module },
            Linkage::Crates,
            Default::default(),
        )
        .swap_remove(0);
        draft.text.insert_str(0, MARK);
        Some(draft.finish(None))
    }
}

/// Cargo tags a target folder that it makes, and in any case locks each profile's folder in it.
fn is_target_folder(path: &Path) -> bool {
    [".rustc_info.json", ".cargo-lock"].iter().any(|mark| path.join(mark).exists())
        || fs::read_to_string(path.join("CACHEDIR.TAG")).is_ok_and(|tag| tag.contains("cargo"))
}

/// Deletes the outputs whose sources are gone, so that nothing goes on including them.
fn remove_stale(outputs: &Path, sources: &Path) {
    for entry in fs::read_dir(outputs).into_iter().flatten().flatten() {
        let (output, source) = (entry.path(), sources.join(entry.file_name()));
        if output.is_dir() {
            remove_stale(&output, &source);
        } else if !["sl", "SL", "Sl", "sL"].iter().any(|it| source.with_extension(it).exists())
            && fs::read_to_string(&output).is_ok_and(|text| text.starts_with(MARK))
        {
            _ = fs::remove_file(output);
        }
    }
}
