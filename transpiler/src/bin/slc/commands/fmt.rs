//! `slc fmt`: finds the files, keeps their encodings, and writes them or shows the difference.

use super::test_folder::find_sources;
use crate::args::Fmt;
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::report::Reporter;
use similar::TextDiff;
use sl_editor::format::format;
use sl_frontend::limits::FILE_SIZE;
use sl_runtime::FileKind;
use sl_transpiler::driver::{Message, decode};
use std::collections::HashSet;
use std::io::{self, Read};
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

/// After this, the difference that is shown is still right, but may not be the shortest.
const DIFF_PATIENCE: Duration = Duration::from_secs(1);

/// A file that fails doesn't stop the others. The status is the worst.
pub fn run(args: &Fmt) -> Outcome<ExitCode> {
    let (mut status, mut seen) = (0, HashSet::new());
    let mut note = |outcome: Outcome| {
        status = status
            .max(outcome.map_or_else(|it| it.report(Reporter::new(Default::default())), |()| 0));
    };
    for path in &args.paths {
        let mut files = Vec::new();
        if path.is_dir() {
            note(find_sources(path, &mut seen, &mut files));
            files.retain(|file| is_own(path, file));
        } else {
            files.push(path.clone());
        }
        files.iter().for_each(|file| note(format_file(file, args.check)));
    }
    Ok(status.into())
}

/// Not what is hidden, and not what is in a build's folder, such as cargo's `target`.
fn is_own(folder: &Path, file: &Path) -> bool {
    let is_hidden =
        |path: &Path| path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
    let mut below = file.ancestors().take_while(|path| *path != folder);
    !below.any(|path| is_hidden(path) || path.join("CACHEDIR.TAG").exists())
}

fn format_file(path: &Path, only_checks: bool) -> Outcome {
    let is_stdin = path.as_os_str() == "-";
    let name = if is_stdin { "<stdin>".into() } else { path.display().to_string() };
    let mut bytes = Vec::new();
    let mut read =
        |source: &mut dyn Read| source.take(FILE_SIZE as u64 + 1).read_to_end(&mut bytes);
    if is_stdin {
        read(&mut io::stdin())
    } else {
        std::fs::File::open(path).and_then(|mut it| read(&mut it))
    }
    .map_err(|error| Failure::cannot("read", path, error).with_status(2))?;
    let text = decode(&bytes).map_err(|reason| Failure::cannot("read", path, reason))?;
    let formatted = format(&name, &text).map_err(|refusal| {
        let messages =
            refusal.errors.iter().map(|it| Message::new(it, &refusal.sources, Path::new("")));
        Reporter::new(Default::default()).show_all(messages);
        Failure::REPORTED
    })?;
    match (only_checks, is_stdin) {
        (false, true) => output::print(encoded_like(&bytes, &formatted)),
        _ if formatted == text => Ok(()),
        (false, false) => output::write(path, &encoded_like(&bytes, &formatted), FileKind::Source),
        (true, _) => {
            let diff = TextDiff::configure().timeout(DIFF_PATIENCE).diff_lines(&text, &formatted);
            output::print(diff.unified_diff().header(&name, &name).to_string())?;
            Err(Failure::REPORTED)
        }
    }
}

/// With the byte-order mark and the encoding of `original`.
fn encoded_like(original: &[u8], text: &str) -> Vec<u8> {
    let units = || [0xFEFF].into_iter().chain(text.encode_utf16());
    match original {
        [0xFF, 0xFE, ..] => units().flat_map(u16::to_le_bytes).collect(),
        [0xFE, 0xFF, ..] => units().flat_map(u16::to_be_bytes).collect(),
        [0xEF, 0xBB, 0xBF, ..] => format!("\u{FEFF}{text}").into(),
        _ => text.into(),
    }
}
