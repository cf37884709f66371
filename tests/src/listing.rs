//! Reads `.cases` files, which hold several named programs each. `corpus/README.md` has the format.

use crate::process::repository;
use crate::program::Program;
use std::fs;

/// One program of a `.cases` file.
pub struct Listing {
    /// Its file's name, without the extension.
    pub topic: String,
    pub name: String,
    /// All that stands under its name.
    pub source: String,
    pub program: Program,
    /// The word and the rest of each `---` line that is no part of the program.
    pub remarks: Vec<(String, String)>,
}

/// The programs of the files in this folder of `tests`, in order.
pub fn listings(folder: &str) -> Vec<Listing> {
    let folder = fs::read_dir(repository().join("tests").join(folder)).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "cases"));
    paths.sort();
    let mut listings = Vec::new();
    for path in paths {
        let topic = path.file_stem().unwrap().display().to_string();
        let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        listings.extend(text.split("\n=== ").skip(1).map(|text| Listing::parse(&topic, text)));
    }
    listings
}

impl Listing {
    fn parse(topic: &str, text: &str) -> Listing {
        let (name, source) = text.trim_end_matches('\n').split_once('\n').unwrap();
        let mut sections = source.split("\n--- ");
        let mut program = Program::new(format!("{}\n", sections.next().unwrap()));
        let mut remarks = Vec::new();
        for section in sections {
            let (head, lines) = section.split_once('\n').unwrap_or((section, ""));
            match head.split_once(' ').unwrap_or((head, "")) {
                ("args", args) => program.args = args.split(' ').map(Into::into).collect(),
                ("stdin", "") => program.stdin = format!("{lines}\n"),
                ("file", path) => program.files.push((path.into(), format!("{lines}\n").into())),
                (word, rest) => remarks.push((word.into(), rest.into())),
            }
        }
        Listing { topic: topic.into(), name: name.into(), source: source.into(), program, remarks }
    }
}
