//! A package whose executable holds many programs, a module each, and runs the one that it is told.

use crate::package::Package;
use serde_json::Value;
use std::process::Command;

/// The public function that starts the program of a module.
pub const ENTRY: &str = "start_of_test_program";

/// The environment variable with the index of the module to run.
const CHOICE: &str = "SL_TEST_PROGRAM";

impl Package {
    /// Errors are traced to a module by the `p0`, `p1`, … in the paths of their files.
    pub fn write_module(&self, index: usize, rust: &str) {
        self.write(&format!("src/p{index}.rs"), rust);
    }

    pub(crate) fn empty_module(&self, index: usize) {
        self.write_module(index, &format!("pub fn {ENTRY}() {{}}\n"));
    }

    /// Builds with warnings denied, and gives each module's first error.
    ///
    /// `attributes` go at the root. `launch` is Rust that calls `start`, the entry of the chosen module.
    pub fn build_modules(
        &self,
        count: usize,
        attributes: &str,
        launch: &str,
    ) -> Vec<Option<String>> {
        let modules: String = (0..count).map(|index| format!("pub mod p{index};\n")).collect();
        let entries: String = (0..count).map(|index| format!("p{index}::{ENTRY}, ")).collect();
        let choice = format!("std::env::var({CHOICE:?}).unwrap().parse::<usize>().unwrap()");
        let body =
            format!("let all: &[fn()] = &[{entries}];\nlet start = all[{choice}];\n{launch}");
        self.write(
            "src/main.rs",
            format!("#![deny(warnings)]\n{attributes}{modules}fn main() {{\n{body}\n}}\n"),
        );
        let mut faults = vec![None; count];
        // One bad module must not hide the results of the others.
        loop {
            let errors = self.module_errors("build");
            if errors.is_empty() {
                return faults;
            }
            assert!(errors.iter().any(|(index, _)| faults[*index].is_none()), "{errors:?}");
            for (index, text) in errors {
                faults[index].get_or_insert(text);
                self.empty_module(index);
            }
        }
    }

    /// A command that runs the module with this index.
    pub fn module_command(&self, index: usize) -> Command {
        let mut command = self.executable();
        command.env(CHOICE, index.to_string());
        command
    }

    /// Runs `build` or `clippy`, and gives each error after the index of its module.
    pub fn module_errors(&self, subcommand: &str) -> Vec<(usize, String)> {
        let outcome = self.cargo(&[subcommand, "--message-format=json"]);
        let records =
            outcome.stdout.lines().filter_map(|it| serde_json::from_str::<Value>(it).ok());
        let errors: Vec<_> = records.filter_map(|it| module_error(&it["message"])).collect();
        if errors.is_empty() {
            outcome.ok();
        }
        errors
    }
}

fn module_error(message: &Value) -> Option<(usize, String)> {
    let span = message["spans"].as_array()?.iter().find(|span| span["is_primary"] == true)?;
    let mut parts = span["file_name"].as_str()?.rsplit(['/', '\\', '.']);
    let index = parts.find_map(|part| part.strip_prefix('p')?.parse().ok())?;
    (message["level"] == "error").then_some((index, message["rendered"].as_str()?.into()))
}
