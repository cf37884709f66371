//! Reading and writing whole files, and listing folders.

use super::replace::{FileKind, is_closed_output, replace_file};
use crate::process::{HOST, output};
use crate::text::decode_borrowed;
use crate::values::{Array, Str};
use std::fmt::Display;
use std::path::Path;
use std::{fs, io};

fn unreadable(path: &str, reason: impl Display) -> String {
    format!("can't read `{path}`: {reason}")
}

fn unwritable(path: &str, reason: io::Error) -> Str {
    format!("can't write `{path}`: {reason}").into()
}

fn read_file(path: &str) -> Result<Vec<u8>, String> {
    let bytes = HOST.get().map_or_else(|| fs::read(path), |host| host.read(path));
    bytes.map_err(|error| unreadable(path, error))
}

pub fn try_read(path: &str) -> Result<Str, Str> {
    let bytes = read_file(path)?;
    Ok(Str::from(&decode_borrowed(&bytes).map_err(|error| unreadable(path, error))?))
}

/// Gives the number of bytes.
pub fn try_write(text: &str, path: &str) -> Result<i64, Str> {
    write_file(text.as_bytes(), path).map(|()| text.len() as i64)
}

fn write_file(contents: &[u8], path: &str) -> Result<(), Str> {
    if let Some(host) = HOST.get() {
        return host.write(path, contents).map_err(|error| unwritable(path, error));
    }
    // The file may be where the output goes.
    output::flush_all();
    match replace_file(Path::new(path), contents, FileKind::Data) {
        Err(error) if output::is_executable() && is_closed_output(Path::new(path), &error) => {
            output::closed()
        }
        outcome => outcome.map_err(|error| unwritable(path, error))?,
    }
    Ok(())
}

fallible! {
    pub fn read / checked_read(path: &str) -> Str {
        try_read(path).map_err(|cause| fault!("{cause}"))
    }

    pub fn read_bytes / checked_read_bytes(path: &str) -> Array<u8> {
        read_file(path).map(Array::from).map_err(|cause| fault!("{cause}"))
    }

    pub fn write / checked_write(text: &str, path: &str) -> () {
        checked_write_bytes(text.as_bytes(), path)
    }

    pub fn write_bytes / checked_write_bytes(bytes: &[u8], path: &str) -> () {
        write_file(bytes, path).map_err(|cause| fault!("{cause}"))
    }

    pub fn list_dir / checked_list_dir(path: &str) -> Array<Str> {
        let name = |entry: io::Result<fs::DirEntry>| {
            let name = entry?.file_name().into_string();
            name.map_err(|name| io::Error::other(format!("the name {name:?} is not valid UTF-8")))
        };
        let on_disk = || fs::read_dir(path).and_then(|entries| entries.map(name).collect());
        let names = HOST.get().map_or_else(on_disk, |host| host.list_dir(path));
        let mut names: Vec<String> = names.map_err(|error| fault!("can't list `{path}`: {error}"))?;
        names.sort();
        Ok(names.into_iter().map(Str::from).collect())
    }
}
