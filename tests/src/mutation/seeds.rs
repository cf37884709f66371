//! The programs that mutation starts from.

use crate::{Program, listings, repository};
use sl_frontend::words;
use std::fs;
use std::path::Path;

/// The examples, those of the word table, and the corpus.
pub fn seeds() -> Vec<Program> {
    let mut seeds: Vec<_> = words::entries().map(|entry| Program::new(entry.example)).collect();
    add_files(&repository().join("examples"), &mut seeds);
    seeds.extend(["corpus", "diagnostics"].into_iter().flat_map(listings).map(|it| it.program));
    seeds
}

fn add_files(folder: &Path, seeds: &mut Vec<Program>) {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    for path in paths {
        if path.is_dir() && !path.ends_with("target") {
            add_files(&path, seeds);
        } else if path.extension().is_some_and(|extension| extension == "sl") {
            seeds.push(Program::new(fs::read_to_string(path).unwrap()));
        }
    }
}
