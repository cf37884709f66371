//! What each command does. The short ones are here, with the first step that most share.

pub mod doc;
pub mod fmt;
pub mod lsp;
pub mod package;
mod pages;
pub mod repl;
pub mod run;
pub mod stacks;
mod test_examples;
mod test_folder;

use crate::args::{Build, Check, Emit, Flags, Input};
use crate::failure::{Failure, Outcome};
use crate::report::Reporter;
use crate::{carried, native, output};
use sl_frontend::ir::Options;
use sl_runtime::FileKind;
use sl_transpiler::driver::{Checked, ReadError, Source};
use sl_transpiler::emit::{self, Linkage, Target};
use std::path::{Path, PathBuf};
use std::{env, fs};

pub fn check(args: &Check) -> Outcome {
    let mut checked = checked_input(&args.input, args.lib)?;
    if args.copies {
        checked.checker.diagnostics = sl_frontend::passes::copies(&checked.checker.program);
        Reporter::new(args.input.flags.message_format).show_all(checked.messages());
    }
    // The process ends next, and freeing a large program takes time.
    std::mem::forget(checked);
    Ok(())
}

pub fn emit(args: &Emit) -> Outcome {
    let checked = checked_input(&args.input, args.lib)?;
    let program = &checked.checker.program;
    let target = if args.lib { Target::Library } else { Target::Binary };
    let linkage = if args.standalone { Linkage::Modules } else { Linkage::Crates };
    let style =
        emit::Style { plain_arithmetic: args.arithmetic.plain_arithmetic, splits_modules: false };
    let mut rust = if args.ir {
        emit::ir(program, &target)
    } else {
        emit::drafts(program, &target, linkage, style).swap_remove(0).finish(None)
    };
    if args.standalone {
        let fit = carried::Fit::of(program, args.lib, false);
        rust.extend(carried::needed_by(program).iter().map(|library| library.as_module(fit)));
    }
    let Some(path) = args.output.as_ref().filter(|path| path.as_os_str() != "-") else {
        return output::print(rust);
    };
    output::spare_sources(path, &checked.files)?;
    output::write(path, rust.as_bytes(), FileKind::Source)
}

pub fn build(args: &Build) -> Outcome {
    let checked = checked_input(&args.input, false)?;
    let default = || PathBuf::from(stem(&args.input.file) + env::consts::EXE_SUFFIX);
    let path = args.output.clone().unwrap_or_else(default);
    output::spare_sources(&path, &checked.files)?;
    let reporter = Reporter::new(args.input.flags.message_format);
    let built = native::deliverable(&checked.checker.program, reporter)?;
    let code =
        fs::read(&built.path).map_err(|error| Failure::cannot("read", &built.path, error))?;
    output::write(&path, &code, FileKind::Executable)
}

/// What to call a thing that is made from this source.
fn stem(file: &Path) -> String {
    let stem = file.file_stem().filter(|_| file.as_os_str() != "-");
    stem.map_or("main".into(), |stem| stem.display().to_string())
}

fn read(file: &Path) -> Outcome<Source> {
    let source =
        if file.as_os_str() == "-" { Source::stdin() } else { Source::read(Path::new(""), file) };
    source.map_err(|error| {
        let status = if matches!(error, ReadError::Io(_)) { 2 } else { 1 };
        Failure::cannot("read", file, error).with_status(status)
    })
}

/// Shows the diagnostics, and fails if one is an error.
fn accepted(checked: Checked, flags: &Flags) -> Outcome<Checked> {
    Reporter::new(flags.message_format).show_all(checked.messages());
    if checked.checker.has_errors() { Err(Failure::REPORTED) } else { Ok(checked) }
}

fn checked(file: &Path, flags: &Flags, options: Options) -> Outcome<Checked> {
    accepted(read(file)?.check(options), flags)
}

fn checked_input(input: &Input, is_library: bool) -> Outcome<Checked> {
    checked(&input.file, &input.flags, input.flags.options(is_library))
}
