//! Reading and writing whole files.

use super::replace::{FileKind, is_closed_output, replace_file};
use super::{fail, output};
use crate::text::decode_borrowed;
use crate::values::Str;
use std::fs;
use std::path::Path;

pub fn read(path: &str, at: &str) -> Str {
    try_read(path).unwrap_or_else(|cause| fail(&cause, at))
}

pub fn try_read(path: &str) -> Result<Str, Str> {
    let fault = |reason: &dyn std::fmt::Display| format!("can't read `{path}`: {reason}");
    let bytes = fs::read(path).map_err(|error| fault(&error))?;
    Ok(Str::from(&decode_borrowed(&bytes).map_err(|error| fault(&error))?))
}

pub fn write(text: &str, path: &str, at: &str) {
    // The file may be where the output goes.
    output::flush_all();
    match replace_file(Path::new(path), text.as_bytes(), FileKind::Data) {
        Ok(()) => {}
        Err(error) if output::is_executable() && is_closed_output(Path::new(path), &error) => {
            output::closed();
        }
        Err(error) => fail(&format!("can't write `{path}`: {error}"), at),
    }
}
