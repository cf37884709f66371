//! The record of what `slc crate` wrote in a folder, so that it never replaces anything else.

use crate::failure::{Failure, Outcome};
use crate::output;
use sl_runtime::FileKind;
use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path};

const NAME: &str = ".slc-files";
const TITLE: &str = "# What `slc crate` wrote here, and so may replace.\n";

pub struct File {
    path: String,
    text: String,
    /// Whether the user may edit it, and it is then kept.
    is_editable: bool,
}

impl File {
    pub fn generated(path: &str, text: String) -> File {
        File { path: path.into(), text, is_editable: false }
    }

    pub fn editable(path: &str, text: String) -> File {
        File { is_editable: true, ..File::generated(path, text) }
    }
}

pub struct Ledger<'a> {
    folder: &'a Path,
    /// Paths with the sums of their contents. After an interrupted run, a path has two.
    entries: BTreeSet<(String, String)>,
}

/// Git may change line ends, which is no edit.
fn checksum(content: &[u8]) -> String {
    let text = String::from_utf8_lossy(content).replace("\r\n", "\n");
    format!("{:032x}", xxhash_rust::xxh3::xxh3_128(text.as_bytes()))
}

fn in_the_way(path: &Path, reason: &str) -> Failure {
    let failure = Failure::fault(format!("`{}` is in the way: {reason}", path.display()));
    failure.with_hint("move it away or choose another folder; nothing was written")
}

const FOREIGN: &str = "`slc crate` didn't write it";

impl<'a> Ledger<'a> {
    pub fn read(folder: &'a Path) -> Outcome<Ledger<'a>> {
        let path = folder.join(NAME);
        let text = match fs::read_to_string(&path) {
            Ok(text) if text.starts_with(TITLE.trim_end()) => text,
            Ok(_) => return Err(in_the_way(&path, FOREIGN)),
            Err(error) if error.kind() == ErrorKind::NotFound => String::new(),
            Err(error) => return Err(Failure::cannot("read", &path, error)),
        };
        let is_inside =
            |path: &str| Path::new(path).components().all(|it| matches!(it, Component::Normal(_)));
        let lines = text.lines().skip(1).filter_map(|line| line.split_once(' '));
        let entries =
            lines.filter(|(_, path)| is_inside(path)).map(|(sum, path)| (path.into(), sum.into()));
        Ok(Ledger { folder, entries: entries.collect() })
    }

    fn lists(&self, path: &str) -> bool {
        self.entries.iter().any(|(listed, _)| listed == path)
    }

    fn is_as_written(&self, path: &str) -> bool {
        let content = fs::read(self.folder.join(path));
        content.is_ok_and(|content| self.entries.contains(&(path.into(), checksum(&content))))
    }

    pub fn was_edited(&self, path: &str) -> bool {
        self.lists(path) && self.folder.join(path).exists() && !self.is_as_written(path)
    }

    /// Whether to write this file. Fails if something is in its way.
    fn admits(&self, file: &File) -> Outcome<bool> {
        let path = self.folder.join(&file.path);
        if let Some(obstacle) = path.ancestors().skip(1).find(|above| above.is_file()) {
            return Err(in_the_way(obstacle, "it is no folder"));
        }
        if path.symlink_metadata().is_err() || self.is_as_written(&file.path) {
            return Ok(true);
        }
        match (self.lists(&file.path), file.is_editable) {
            (true, true) => Ok(false),
            (false, true) if file.path == ".gitignore" => Ok(false),
            (true, false) => Err(in_the_way(&path, "it was edited after `slc crate` wrote it")),
            (false, _) => Err(in_the_way(&path, FOREIGN)),
        }
    }

    /// Makes these the generated files of the folder, or changes nothing if one is in the way.
    pub fn update(mut self, files: &[File]) -> Outcome {
        let mut written = Vec::new();
        let mut entries = BTreeSet::new();
        for file in files {
            if self.admits(file)? {
                written.push(file);
                entries.insert((file.path.clone(), checksum(file.text.as_bytes())));
            } else {
                entries.extend(self.entries.iter().filter(|(path, _)| *path == file.path).cloned());
            }
        }
        // With both the old and the new sums on record, a run that is cut short can be repeated.
        self.entries.extend(entries.iter().cloned());
        self.save()?;
        written.into_iter().try_for_each(|file| self.write(&file.path, &file.text))?;
        for (path, _) in &self.entries {
            if files.iter().all(|file| file.path != *path) && self.is_as_written(path) {
                self.remove(path)?;
            }
        }
        self.entries = entries;
        self.save()
    }

    fn save(&self) -> Outcome {
        let lines = self.entries.iter().map(|(path, sum)| format!("{sum} {path}\n"));
        self.write(NAME, &(TITLE.to_string() + &lines.collect::<String>()))
    }

    fn write(&self, path: &str, text: &str) -> Outcome {
        let path = self.folder.join(path);
        let parent = path.parent().unwrap_or(self.folder);
        fs::create_dir_all(parent).map_err(|error| Failure::cannot("create", parent, error))?;
        output::write(&path, text.as_bytes(), FileKind::Source)
    }

    /// Also removes the folders that this leaves empty.
    fn remove(&self, path: &str) -> Outcome {
        let path = self.folder.join(path);
        fs::remove_file(&path).map_err(|error| Failure::cannot("remove", &path, error))?;
        _ = path.ancestors().skip(1).try_for_each(fs::remove_dir);
        Ok(())
    }
}
