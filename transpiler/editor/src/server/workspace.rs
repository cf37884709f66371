//! The open documents, the files beside them, and which analyses still hold. It writes no message.

use super::positions::Lines;
use super::uri;
use crate::analysis::{Analysis, Settings};
use serde_json::Value;
use sl_frontend::source::Loader;
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::rc::Rc;
use std::time::SystemTime;

/// Gives a source's text, however it was saved, or the reason why there is none.
pub type ReadFile = fn(&Path) -> Result<String, String>;

/// How many folders a search of the whole workspace looks into.
const MOST_FOLDERS: usize = 5000;

pub struct Document {
    /// As the client spells it.
    pub uri: String,
    pub version: Value,
    /// With its own line ends.
    pub text: String,
    analysis: Option<Rc<Analysis>>,
    /// Each file that the analysis asked for, found or not.
    inputs: Vec<(String, Stamp)>,
    is_published: bool,
    has_changed_module: bool,
}

impl Document {
    pub fn is_analysed(&self) -> bool {
        self.analysis.is_some()
    }
}

/// What tells that a file on the disk has changed.
type Stamp = Option<(Option<SystemTime>, u64)>;

fn stamp(name: &str) -> Stamp {
    fs::metadata(name).ok().map(|it| (it.modified().ok(), it.len()))
}

pub struct Workspace {
    documents: BTreeMap<String, Document>,
    roots: Vec<String>,
    read: ReadFile,
    pub settings: Settings,
    /// Outdated analyses. Freeing one takes time, so it waits until an answer has gone out.
    retired: Vec<Rc<Analysis>>,
    /// The documents that were analysed since `free_retired`.
    latest: Vec<String>,
}

/// Loads an open document before a file, and notes what it was asked for.
pub struct Files<'a> {
    workspace: &'a Workspace,
    asked: Vec<(String, Stamp)>,
}

impl Loader for Files<'_> {
    fn load(&mut self, name: &str) -> Result<String, String> {
        self.asked.push((name.into(), stamp(name)));
        self.workspace.text_of(name)
    }
}

/// The text as an analysis wants it. Each position stays what it was, so a space stands for a mark.
fn plain(text: &str) -> String {
    let text = text.strip_prefix('\u{FEFF}').map_or(text.into(), |rest| format!(" {rest}"));
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

pub fn name_in(document: &Value) -> Result<String, String> {
    document["uri"].as_str().map(uri::name_of).ok_or("a document lacks its `uri`".into())
}

fn folders_in(list: &Value) -> impl Iterator<Item = String> {
    list.as_array().into_iter().flatten().filter_map(|folder| name_in(folder).ok())
}

/// The modules in a folder, without `.sl`, and the folders there, with a slash.
pub fn modules_in(folder: &str) -> Vec<String> {
    let entries =
        Some(Path::new(folder)).filter(|it| it.is_absolute()).and_then(|it| fs::read_dir(it).ok());
    let module = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        if entry.path().is_dir() {
            Some(name + "/")
        } else {
            name.strip_suffix(".sl").map(Into::into)
        }
    };
    let mut names = Vec::from_iter(entries.into_iter().flatten().flatten().filter_map(module));
    names.retain(|name| !name.starts_with('.') && !["target/", "node_modules/"].contains(&&**name));
    names.sort();
    names
}

fn sources_in(folder: &str) -> impl Iterator<Item = String> + use<> {
    let folder = folder.to_string();
    let files = modules_in(&folder).into_iter().filter(|name| !name.ends_with('/'));
    files.map(move |name| format!("{folder}{name}.sl"))
}

impl Workspace {
    pub fn new(read: ReadFile, settings: Settings) -> Workspace {
        let (documents, roots, retired, latest) = Default::default();
        Workspace { documents, roots, read, settings, retired, latest }
    }

    /// From the parameters of `initialize`.
    pub fn set_roots(&mut self, params: &Value) {
        self.roots.extend(folders_in(&params["workspaceFolders"]));
        self.roots.extend(params["rootUri"].as_str().map(uri::name_of));
    }

    pub fn change_roots(&mut self, event: &Value) {
        self.roots.retain(|root| !folders_in(&event["removed"]).any(|it| it == *root));
        self.roots.extend(folders_in(&event["added"]));
    }

    pub fn open(&mut self, item: &Value) -> Result<(), String> {
        let name = name_in(item)?;
        let document = Document {
            uri: item["uri"].as_str().unwrap_or_default().into(),
            version: item["version"].clone(),
            text: item["text"].as_str().ok_or("a document lacks its `text`")?.into(),
            analysis: None,
            inputs: Vec::new(),
            is_published: false,
            has_changed_module: false,
        };
        self.documents.insert(name.clone(), document);
        self.outdate(&name);
        Ok(())
    }

    /// Makes all the changes or none.
    pub fn change(&mut self, item: &Value, changes: &Value) -> Result<(), String> {
        let name = name_in(item)?;
        let document = self.documents.get_mut(&name).ok_or("the document is not open")?;
        let mut text = document.text.clone();
        for change in changes.as_array().ok_or("it has no list of changes")? {
            let range = match &change["range"] {
                Value::Null => 0..text.len(),
                range => Lines::new(&text).offsets(range)?,
            };
            text.replace_range(range, change["text"].as_str().ok_or("a change lacks its `text`")?);
        }
        (document.text, document.version) = (text, item["version"].clone());
        self.outdate(&name);
        Ok(())
    }

    pub fn close(&mut self, item: &Value) {
        if let Ok(name) = name_in(item) {
            self.documents.remove(&name);
            self.outdate(&name);
        }
    }

    fn outdate(&mut self, changed: &str) {
        for (name, document) in &mut self.documents {
            let is_user = document.inputs.iter().any(|(input, _)| input == changed);
            if is_user || name == changed {
                self.retired.extend(document.analysis.take());
                document.is_published = false;
                document.has_changed_module |= is_user;
            }
        }
    }

    /// Not every client says when a file changes that it doesn't have open.
    pub fn look_at_disk(&mut self) {
        let inputs =
            self.documents.values().filter(|it| it.analysis.is_some()).flat_map(|it| &it.inputs);
        let changed =
            inputs.filter(|(name, old)| !self.documents.contains_key(name) && stamp(name) != *old);
        for name in Vec::from_iter(changed.map(|(name, _)| name.clone())) {
            self.outdate(&name);
        }
    }

    pub fn free_retired(&mut self) {
        self.retired.clear();
        self.latest.clear();
    }

    /// For analyses that were cut short.
    pub fn forget_latest(&mut self) {
        for name in std::mem::take(&mut self.latest) {
            self.documents.entry(name).and_modify(|it| it.analysis = None);
        }
    }

    pub fn next_unpublished(&self) -> Option<String> {
        let waiting = self.documents.iter().filter(|(_, it)| !it.is_published);
        // The file that is being typed in comes before those that use it.
        waiting.min_by_key(|(_, it)| it.has_changed_module).map(|(name, _)| name.clone())
    }

    /// Says whether a module was the reason.
    pub fn mark_published(&mut self, name: &str) -> bool {
        self.documents.get_mut(name).is_some_and(|document| {
            document.is_published = true;
            std::mem::take(&mut document.has_changed_module)
        })
    }

    pub fn document(&self, name: &str) -> Result<&Document, String> {
        self.documents.get(name).ok_or_else(|| format!("`{name}` is not open"))
    }

    pub fn uri_of(&self, name: &str) -> String {
        self.documents.get(name).map_or_else(|| uri::uri_of(name), |it| it.uri.clone())
    }

    pub fn text_of(&self, name: &str) -> Result<String, String> {
        let path = Path::new(name);
        match self.documents.get(name) {
            Some(document) => Ok(plain(&document.text)),
            None if !path.is_absolute() => Err("the file that uses it is not saved yet".into()),
            // Reading a pipe would never end.
            None if path.exists() && !path.is_file() => Err("it is no regular file".into()),
            None => (self.read)(path).map(|text| plain(&text)),
        }
    }

    pub fn files(&self) -> Files<'_> {
        Files { workspace: self, asked: Vec::new() }
    }

    pub fn analysis(&mut self, name: &str) -> Result<Rc<Analysis>, String> {
        self.look_at_disk();
        let document = self.document(name)?;
        if let Some(analysis) = &document.analysis {
            return Ok(analysis.clone());
        }
        let mut files = self.files();
        let analysis =
            Rc::new(Analysis::new(name, &plain(&document.text), &mut files, &self.settings));
        let inputs = files.asked;
        let document = self.documents.get_mut(name).expect("it is open");
        (document.analysis, document.inputs) = (Some(analysis.clone()), inputs);
        self.latest.push(name.into());
        Ok(analysis)
    }

    /// A `use` only leads down, so a file's users are in its folder or above it. The search ends at
    /// the workspace's folder.
    pub fn possible_users(&self, name: &str) -> Vec<String> {
        let folders = name.rmatch_indices('/').map(|(slash, _)| &name[..=slash]).enumerate();
        let is_inside =
            |folder: &str| self.roots.iter().any(|root| Path::new(folder).starts_with(root));
        let searched = folders.take_while(|(height, folder)| *height == 0 || is_inside(folder));
        searched
            .flat_map(|(_, folder)| sources_in(folder))
            .chain(self.documents.keys().cloned())
            .collect()
    }

    pub fn all_sources(&self) -> Vec<String> {
        let mut folders =
            Vec::from_iter(self.roots.iter().map(|it| format!("{}/", it.trim_end_matches('/'))));
        let mut names = Vec::from_iter(self.documents.keys().cloned());
        for index in 0..MOST_FOLDERS {
            let Some(folder) = folders.get(index).cloned() else { break };
            names.extend(sources_in(&folder));
            let inner = modules_in(&folder).into_iter().filter(|it| it.ends_with('/'));
            let inner = inner.map(|name| format!("{folder}{name}"));
            folders.extend(inner.filter(|it| !Path::new(it.trim_end_matches('/')).is_symlink()));
        }
        names.sort();
        names.dedup();
        names
    }
}
