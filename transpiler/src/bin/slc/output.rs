//! Writes a command's result, to standard output or over a file.

use crate::failure::{Failure, Outcome};
use sl_transpiler::driver::{Files, replace_file};
use std::fs::Permissions;
use std::io::{self, Write};
use std::path::Path;

pub fn print(content: impl AsRef<[u8]>) -> Outcome {
    let mut stdout = io::stdout().lock();
    stdout.write_all(content.as_ref()).and_then(|()| stdout.flush()).map_err(|error| {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Failure::CLOSED_PIPE;
        }
        Failure::fault(format!("can't write to standard output: {error}"))
    })
}

/// Refuses a path that is one of the program's files, or looks like another SL source.
pub fn spare_sources(path: &Path, sources: &Files) -> Outcome {
    let Ok(real) = path.canonicalize() else { return Ok(()) };
    let is_input =
        sources.tried.iter().any(|source| source.canonicalize().is_ok_and(|it| it == real));
    if is_input || real.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("sl")) {
        let failure = Failure::cannot("write", path, "it is an SL source").with_status(2);
        return Err(failure.with_hint("choose another output with `-o`"));
    }
    Ok(())
}

pub fn write(path: &Path, content: &[u8], permissions: Option<Permissions>) -> Outcome {
    replace_file(path, content, permissions).map_err(|error| Failure::cannot("write", path, error))
}
