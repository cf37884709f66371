//! The settings of a random run, and the faults that it finds.

use crate::comparison::Verdict;
use crate::process::target_folder;
use crate::program::write;
use crate::reduction::reduce;
use crate::{Fault, Program};

/// The number in an environment variable, or the default.
pub fn setting(variable: &str, default: u64) -> u64 {
    let Ok(text) = std::env::var(variable) else { return default };
    text.parse().unwrap_or_else(|_| panic!("{variable} must be a number, and is {text:?}"))
}

/// Reports each fault at once, and reduces the first of each symptom.
pub struct Findings {
    name: String,
    symptoms: Vec<String>,
    count: usize,
}

impl Findings {
    /// `name` is that of the run, and of the folder that keeps its faulty programs.
    pub fn new(name: &str) -> Findings {
        Findings { name: name.into(), symptoms: Vec::new(), count: 0 }
    }

    pub fn note(&mut self, label: &str, program: &Program, verdict: Verdict) {
        let Some(symptom) = verdict.symptom() else { return };
        self.count += 1;
        let path = self.save(label, &program.text);
        if self.symptoms.contains(&symptom) {
            return eprintln!("== {path}: again, {symptom}");
        }
        self.symptoms.push(symptom);
        eprintln!("== {path}: {}", verdict.describe());
        // A cut could make the checker's error a right one.
        if !matches!(verdict, Verdict::Failed(Fault::Refused(_))) && setting("SL_REDUCE", 1) != 0 {
            let (program, verdict) = reduce(&format!("{}-reduced", self.name), program, verdict);
            self.save(&format!("{label}-reduced"), &program.text);
            eprintln!("-- reduced to:\n{}\n-- {}", program.text.trim(), verdict.describe());
        }
    }

    /// Keeps a text in the target folder, and gives its path.
    pub fn save(&self, label: &str, text: &str) -> String {
        let path = target_folder().join(format!("tmp/{}/{label}.sl", self.name));
        write(&path, text.as_bytes());
        path.display().to_string()
    }

    #[track_caller]
    pub fn assert_none(&self) {
        assert!(self.count == 0, "{} programs failed:\n{}", self.count, self.symptoms.join("\n"));
    }
}
