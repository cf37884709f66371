//! Writes a command's result, to standard output or over a file.

use crate::failure::{Failure, Outcome};
use sl_runtime::{FileKind, is_closed_output, replace_file};
use sl_transpiler::driver::Files;
use std::io::{self, Write};
use std::path::Path;

pub fn print(content: impl AsRef<[u8]>) -> Outcome {
    printed(io::stdout().write_all(content.as_ref()))
}

/// Completes a write to standard output. That nobody reads it is no fault, and must hide none, so
/// the command goes on.
pub fn printed(written: io::Result<()>) -> Outcome {
    match written.and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::fault(format!("can't write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Refuses a path that is one of the program's files, or looks like another SL source.
pub fn spare_sources(path: &Path, sources: &Files) -> Outcome {
    let Ok(real) = path.canonicalize() else { return Ok(()) };
    let is_input = sources.tried.iter().any(|source| is_same_file(source, &real));
    if is_input || real.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("sl")) {
        let failure = Failure::cannot("write", path, "it is an SL source").with_status(2);
        return Err(failure.with_hint("choose another output with `-o`"));
    }
    Ok(())
}

/// Also by a hard link, through which a file is written in place.
#[cfg(unix)]
fn is_same_file(path: &Path, real: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path: &Path| path.metadata().ok().map(|file| (file.dev(), file.ino()));
    identity(path).is_some_and(|it| Some(it) == identity(real))
}

#[cfg(not(unix))]
fn is_same_file(path: &Path, real: &Path) -> bool {
    path.canonicalize().is_ok_and(|it| it == real)
}

pub fn write(path: &Path, content: &[u8], kind: FileKind) -> Outcome {
    match replace_file(path, content, kind) {
        Err(error) if !is_closed_output(path, &error) => Err(Failure::cannot("write", path, error)),
        _ => Ok(()),
    }
}
