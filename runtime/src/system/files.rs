//! Reading and writing whole files.

use super::{fail, output};
use crate::text::decode_borrowed;
use crate::values::Str;
use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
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
    if let Err(error) = replace(Path::new(path), text.as_bytes()) {
        fail(&format!("can't write `{path}`: {error}"), at);
    }
}

/// Writes a file beside the target and renames it, so that a full disk leaves the old contents.
/// Devices and pipes, and files that can't be replaced that way, are written in place.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    let in_place = match &old {
        Some(old) => !old.is_file() || has_other_names(old) || names_a_descriptor(path),
        None => path.is_symlink(),
    };
    if in_place {
        return fs::write(path, bytes);
    }
    if old.is_some() {
        // Renaming would get round a file's being read-only.
        OpenOptions::new().write(true).open(path)?;
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let draft = target.with_file_name(format!(".sl-{:016x}", RandomState::new().hash_one(0)));
    let mut file = match File::create_new(&draft) {
        Ok(file) => file,
        Err(error) if error.kind() == io::ErrorKind::StorageFull => return Err(error),
        Err(_) => return fs::write(path, bytes),
    };
    let permitted = old.map_or(Ok(()), |old| file.set_permissions(old.permissions()));
    let written = permitted.and_then(|()| file.write_all(bytes));
    drop(file);
    if written.is_ok() && fs::rename(&draft, &target).is_ok() {
        return Ok(());
    }
    let _ = fs::remove_file(&draft);
    written.and_then(|()| fs::write(path, bytes))
}

/// Such as `/dev/stdout`, which may lead to an ordinary file that is held open.
fn names_a_descriptor(path: &Path) -> bool {
    path.starts_with("/dev") || path.starts_with("/proc")
}

#[cfg(unix)]
fn has_other_names(file: &fs::Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &fs::Metadata) -> bool {
    false
}
