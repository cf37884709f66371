//! `slc lsp`: gives the language server this process's pipes, and the compiler's way to read a file.

use crate::failure::Outcome;
use sl_editor::analysis::Settings;
use sl_transpiler::driver::{Source, check_rust_texts};
use std::io::{self, BufWriter};
use std::path::Path;
use std::process::ExitCode;

/// As the protocol has it, the status is 1 unless the client asked for `shutdown`.
pub fn serve() -> Outcome<ExitCode> {
    let read = |path: &Path| {
        Source::read(Path::new(""), path).map(|it| it.text).map_err(|it| it.to_string())
    };
    let settings = Settings { check_further: check_rust_texts, ..Settings::default() };
    let was_shut_down =
        sl_editor::server::serve(io::stdin(), BufWriter::new(io::stdout()), read, settings);
    Ok(if was_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
