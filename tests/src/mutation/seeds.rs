//! The programs that mutation starts from.

use crate::{Program, repository};
use sl_frontend::words;
use std::fs;
use std::path::Path;

/// The examples, those of the word table, and the corpus.
pub fn seeds() -> Vec<Program> {
    let mut seeds: Vec<_> = words::entries().map(|entry| Program::new(entry.example)).collect();
    add_files(&repository().join("examples"), &mut seeds);
    add_files(&repository().join("tests"), &mut seeds);
    seeds
}

/// A case of the corpus with its files, but without what it expects.
fn case(text: &str) -> Program {
    let mut sections = text.split("\n--- ").map(|it| it.split_once('\n').unwrap_or((it, "")));
    let mut program = Program::new(sections.next().unwrap_or_default().1);
    let files = sections.filter_map(|(head, body)| Some((head.strip_prefix("file ")?, body)));
    program.files = files.map(|(name, body)| (name.into(), body.into())).collect();
    program
}

fn add_files(folder: &Path, seeds: &mut Vec<Program>) {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    for path in paths {
        if path.is_dir() && !path.ends_with("target") {
            add_files(&path, seeds);
        } else if path.extension().is_some_and(|extension| extension == "sl") {
            seeds.push(Program::new(fs::read_to_string(path).unwrap()));
        } else if path.extension().is_some_and(|extension| extension == "cases") {
            let text = format!("\n{}", fs::read_to_string(path).unwrap());
            seeds.extend(text.split("\n=== ").skip(1).map(case));
        }
    }
}
