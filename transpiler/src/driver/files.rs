//! Reads source files, whichever way they were saved.

use sl_frontend::limits::FILE_SIZE;
use sl_frontend::source::Loader;
use std::io::{self, Read};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::{fmt, fs};

/// A main text, and the way to the modules that it uses.
pub struct Source {
    /// What generated code calls it: never an absolute path.
    pub name: String,
    pub text: String,
    pub files: Files,
}

/// Loads modules from the disk.
#[derive(Default)]
pub struct Files {
    /// The folder that the names of files start from.
    pub root: PathBuf,
    /// Each path that was tried, whether or not it could be read.
    pub tried: Vec<PathBuf>,
}

#[derive(Debug)]
pub enum ReadError {
    Io(io::Error),
    /// The bytes were read, but are no source text.
    Content(String),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ReadError::Io(error) => error.fmt(f),
            ReadError::Content(reason) => f.write_str(reason),
        }
    }
}

impl Source {
    /// Reads the file at `path`, which starts at `base` unless it is absolute.
    pub fn read(base: &Path, path: &Path) -> Result<Source, ReadError> {
        let full = base.join(path);
        let text = read_file(&full)?;
        let (root, name) = match path.to_str() {
            Some(name) if !path.has_root() => (base, name.replace(MAIN_SEPARATOR, "/")),
            _ => (
                full.parent().unwrap_or(base),
                full.file_name().unwrap_or_default().display().to_string(),
            ),
        };
        Ok(Source { name, text, files: Files { root: root.into(), tried: vec![full.clone()] } })
    }

    /// Reads standard input. Its modules are looked for in the current folder.
    pub fn stdin() -> Result<Source, ReadError> {
        Ok(Source {
            name: "<stdin>".into(),
            text: read_text(io::stdin())?,
            files: Files::default(),
        })
    }
}

impl Files {
    /// Makes messages name files from `folder` on, where they lie in it. Call it after loading.
    pub fn relative_to(&mut self, folder: &Path) {
        if let Ok(rest) = self.root.strip_prefix(folder) {
            self.root = rest.into();
        }
    }
}

impl Loader for Files {
    fn load(&mut self, name: &str) -> Result<String, String> {
        let path = self.root.join(name);
        let text = read_file(&path).map_err(|error| error.to_string());
        self.tried.push(path);
        text
    }
}

fn read_file(path: &Path) -> Result<String, ReadError> {
    read_text(fs::File::open(path).map_err(ReadError::Io)?)
}

fn read_text(reader: impl Read) -> Result<String, ReadError> {
    let mut bytes = Vec::new();
    reader.take(FILE_SIZE as u64 + 1).read_to_end(&mut bytes).map_err(ReadError::Io)?;
    let text = decode(&bytes).map_err(ReadError::Content)?;
    // The front end knows LF and CRLF. A file with CR alone comes from an old Mac.
    Ok(if text.contains('\n') { text } else { text.replace('\r', "\n") })
}

/// A source's text, without its byte-order mark and with its line ends as they are.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.len() > FILE_SIZE {
        return Err(format!("it is larger than the limit of {} MiB", FILE_SIZE >> 20));
    }
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err("it is UTF-32; save it as UTF-8".into());
        }
        [1..=0x7F, 0, ..] | [0, 1..=0x7F, ..] => {
            return Err("it looks like UTF-16 with no byte-order mark; save it as UTF-8".into());
        }
        _ => {}
    }
    sl_runtime::decode(bytes).map_err(|error| {
        let before = sl_runtime::decode(&bytes[..error.offset]).unwrap_or_default();
        let line = before.matches('\n').count() + 1;
        format!("line {line} has {error}; if it is in a legacy code page, save it as UTF-8")
    })
}
