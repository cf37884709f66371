//! Reads the cases of `tests/corpus`, whose README gives the format, and the word table's examples.

use sl_frontend::words::{self, EXAMPLE_INPUT, Entry};
use sl_tests::{Listing, MAIN, Outcome, Program, listings, repository};
use std::{env, fs};

#[derive(Default)]
pub struct Case {
    pub name: String,
    pub program: Program,
    stdout: String,
    stack: String,
    status: i32,
    /// Texts that standard error must contain.
    stderr: Vec<String>,
    /// Where in `main.sl` it fails.
    position: Option<String>,
    skipped: Vec<String>,
}

/// The cases that `SL_CASES` selects.
pub fn all() -> Vec<Case> {
    let mut cases: Vec<_> = listings("corpus").into_iter().map(Case::of_listing).collect();
    cases.extend(words::entries().map(Case::of_word));
    let wanted = env::var("SL_CASES").unwrap_or_default();
    cases.retain(|case| case.name.contains(&wanted));
    assert!(!cases.is_empty(), "no case has {wanted:?} in its name");
    cases
}

impl Case {
    fn of_listing(Listing { topic, name, program, remarks, .. }: Listing) -> Case {
        let mut case = Case { name: format!("{topic}: {name}"), ..Case::default() };
        program.text.lines().enumerate().for_each(|(index, line)| case.read_comment(index, line));
        case.program = program;
        remarks.into_iter().for_each(|(word, rest)| case.read_remark(&word, rest));
        case
    }

    /// Counted from 0, a line's index is the number of the line above.
    fn read_comment(&mut self, index: usize, line: &str) {
        if let Some((_, output)) = line.split_once("//> ") {
            self.stdout += &format!("{output}\n");
        } else if let Some(cause) =
            line.strip_prefix("//").and_then(|it| it.trim().strip_prefix("^ "))
        {
            self.position = Some(format!("main.sl:{index}:{}", line.find('^').unwrap() + 1));
            self.stderr.push(cause.into());
            self.status = 1;
        }
    }

    fn read_remark(&mut self, word: &str, rest: String) {
        match (word, rest.as_str()) {
            ("stack", _) => self.stack = rest,
            ("example", _) => self.load_example(&rest),
            ("status", _) => self.status = rest.parse().unwrap(),
            ("stderr", _) => self.stderr.push(rest),
            ("skip", "interpreter" | "reference" | "inline" | "cargo") => self.skipped.push(rest),
            _ => panic!("{}: `--- {word} {rest}` means nothing", self.name),
        }
    }

    /// An example in a folder of its own has its modules beside it.
    fn load_example(&mut self, name: &str) {
        let path = repository().join("examples").join(name);
        self.program.text = fs::read_to_string(&path).unwrap();
        if path.ends_with(MAIN) {
            for entry in fs::read_dir(path.parent().unwrap()).unwrap().map(Result::unwrap) {
                let name = entry.file_name().into_string().unwrap();
                self.program.files.push((name, fs::read(entry.path()).unwrap()));
            }
        }
    }

    fn of_word(entry: &Entry) -> Case {
        Case {
            name: format!("words: {}", entry.name),
            program: Program { stdin: EXAMPLE_INPUT.into(), ..Program::new(entry.example) },
            stdout: entry.prints.into(),
            stack: entry.leaves.into(),
            stderr: Vec::from_iter((entry.name == "eprint").then(|| "working\n".into())),
            skipped: match entry.name {
                "extern" => vec!["interpreter".into()],
                "test" | "test_error" | "test_suite" | "setup" | "teardown" => vec!["cargo".into()],
                _ => Vec::new(),
            },
            ..Case::default()
        }
    }

    pub fn has_modules(&self) -> bool {
        self.program.files.iter().any(|(name, _)| name.ends_with(".sl"))
    }

    pub fn skips(&self, way: &str) -> bool {
        self.skipped.iter().any(|it| it == way)
    }

    /// Judges a run of an executable or of the interpreter.
    pub fn judge(&self, outcome: &Outcome) -> Result<(), String> {
        let mut stdout = self.stdout.clone();
        if self.status == 0 {
            stdout += format!("stack: {}", self.stack).trim_end();
            stdout.push('\n');
        }
        self.compare(outcome, &stdout)?;
        match &self.position {
            Some(at) if !outcome.stderr.contains(&format!("{at}\n")) => {
                Err(format!("the error isn't at {at}:\n{}", outcome.stderr))
            }
            _ => Ok(()),
        }
    }

    /// Judges a run inside a Rust program, which shows no stack and has other positions.
    pub fn judge_embedded(&self, outcome: &Outcome) -> Result<(), String> {
        self.compare(outcome, &self.stdout)
    }

    fn compare(&self, outcome: &Outcome, stdout: &str) -> Result<(), String> {
        let Case { status, stderr, .. } = self;
        let has_errors = stderr.iter().all(|text| outcome.stderr.contains(text))
            && stderr.is_empty() == outcome.stderr.is_empty();
        if outcome.stdout == stdout && outcome.status == Some(*status) && has_errors {
            return Ok(());
        }
        Err(format!(
            "wanted status {status}, errors with {stderr:?} and\n{stdout}got status {:?} and\n{}{}",
            outcome.status, outcome.stdout, outcome.stderr
        ))
    }
}

/// Fails with every fault, each under the name of its case.
#[track_caller]
pub fn report<'a>(results: impl IntoIterator<Item = (&'a Case, Result<(), String>)>) {
    let faults = results.into_iter().filter_map(|(case, result)| {
        result.err().map(|fault| format!("=== {}\n{}\n", case.name, fault.trim_end()))
    });
    let faults: Vec<_> = faults.collect();
    assert!(faults.is_empty(), "{} faults:\n\n{}", faults.len(), faults.join("\n"));
}
