//! Files in memory. A folder exists as long as a file is in it.

use crate::project::File;
use sl_frontend::source::Loader;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, ErrorKind};

/// How much of a written file the page shows.
const SHOWN_BYTES: usize = 64 << 10;
const SHOWN_FILES: usize = 50;

pub struct Files {
    /// By their plain paths.
    contents: BTreeMap<String, Vec<u8>>,
    written: BTreeSet<String>,
}

/// The path from the one root folder, with no `.` or `..` in it.
fn plain(path: &str) -> String {
    let mut parts = Vec::new();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop(),
            name => parts.push(name),
        }
    }
    parts.join("/")
}

fn missing(what: &str) -> io::Error {
    io::Error::new(ErrorKind::NotFound, format!("there is no such {what}"))
}

impl Files {
    pub fn new(files: &[File]) -> Files {
        let contents = files.iter().map(|it| (plain(&it.name), it.text.clone().into())).collect();
        Files { contents, written: BTreeSet::new() }
    }

    /// The rest of each path that is inside this folder.
    fn inside(&self, folder: &str) -> impl Iterator<Item = &str> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let paths = self.contents.range(prefix.clone()..).map(|(path, _)| path);
        paths.map_while(move |path| path.strip_prefix(&prefix))
    }

    fn is_folder(&self, path: &str) -> bool {
        path.is_empty() || self.inside(path).next().is_some()
    }

    pub fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.contents.get(&plain(path)).cloned().ok_or_else(|| missing("file"))
    }

    pub fn write(&mut self, path: &str, content: &[u8]) -> io::Result<()> {
        let path = plain(path);
        if self.is_folder(&path) {
            return Err(ErrorKind::IsADirectory.into());
        } else if !self.is_folder(path.rsplit_once('/').map_or("", |(folder, _)| folder)) {
            return Err(missing("folder"));
        }
        self.written.insert(path.clone());
        self.contents.insert(path, content.into());
        Ok(())
    }

    pub fn list(&self, folder: &str) -> io::Result<Vec<String>> {
        let folder = plain(folder);
        if !self.is_folder(&folder) {
            return Err(missing("folder"));
        }
        let names = self.inside(&folder).filter_map(|rest| rest.split('/').next());
        Ok(BTreeSet::from_iter(names).into_iter().map(Into::into).collect())
    }

    /// The start of each file that has been written.
    pub fn written(&self) -> Vec<File> {
        let file = |name: &String| {
            let content = &self.contents[name];
            let start = String::from_utf8_lossy(&content[..content.len().min(SHOWN_BYTES)]);
            let end = if content.len() > SHOWN_BYTES { "…" } else { "" };
            File { name: name.clone(), text: format!("{start}{end}") }
        };
        self.written.iter().take(SHOWN_FILES).map(file).collect()
    }
}

impl Loader for Files {
    fn load(&mut self, name: &str) -> Result<String, String> {
        sl_transpiler::driver::decode(&self.read(name).map_err(|error| error.to_string())?)
    }
}
