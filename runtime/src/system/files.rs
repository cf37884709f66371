//! Reading and writing whole files.

use super::replace::{FileKind, is_closed_output, replace_file};
use crate::process::output;
use crate::text::decode_borrowed;
use crate::values::Str;
use std::fs;
use std::path::Path;

pub fn try_read(path: &str) -> Result<Str, Str> {
    let fault = |reason: &dyn std::fmt::Display| format!("can't read `{path}`: {reason}");
    let bytes = fs::read(path).map_err(|error| fault(&error))?;
    Ok(Str::from(&decode_borrowed(&bytes).map_err(|error| fault(&error))?))
}

fallible! {
    pub fn read / checked_read(path: &str) -> Str {
        try_read(path).map_err(|cause| fault!("{cause}"))
    }

    pub fn write / checked_write(text: &str, path: &str) -> () {
        // The file may be where the output goes.
        output::flush_all();
        match replace_file(Path::new(path), text.as_bytes(), FileKind::Data) {
            Err(error) if output::is_executable() && is_closed_output(Path::new(path), &error) => {
                output::closed();
                Ok(())
            }
            outcome => outcome.map_err(|error| fault!("can't write `{path}`: {error}")),
        }
    }
}
