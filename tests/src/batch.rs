//! Many programs as one executable: each is a module, and runs as a process of its own.

use crate::package::Package;
use crate::process::Outcome;
use crate::program::{Fault, Program};

/// The environment variable that tells the executable which program to be.
const CHOICE: &str = "SL_TEST_PROGRAM";

const DEPENDENCIES: &[&str] = &["sl-runtime", "sl-frontend"];

pub struct Batch<'a> {
    programs: &'a [Program],
    package: Package,
    /// For each program, its Rust or why it is left out.
    rust: Vec<Result<String, Fault>>,
}

impl<'a> Batch<'a> {
    /// Compiles them with warnings denied and overflow checks on. See [`Package::new`] for `name`.
    pub fn new(name: &str, programs: &'a [Program]) -> Batch<'a> {
        Batch::with_opt_level(name, programs, 0)
    }

    pub fn with_opt_level(name: &str, programs: &'a [Program], opt_level: u8) -> Batch<'a> {
        let rust = programs.iter().map(Program::rust).collect();
        let mut batch = Batch { programs, package: Package::new(name), rust };
        batch.package.configure("2024", DEPENDENCIES, opt_level);
        for (index, rust) in batch.rust.iter().enumerate() {
            if let Ok(rust) = rust {
                // What was the whole crate is now one module of it.
                let rust = rust.replace(" pub(crate) ", &format!(" pub(in crate::p{index}) "));
                let module = format!("{rust}\npub fn start_from_batch() {{\n    main();\n}}\n");
                batch.package.write(&format!("src/p{index}.rs"), module);
            }
        }
        // One bad program must not hide the results of the others.
        loop {
            batch.write_main();
            let errors = batch.errors("build");
            if errors.is_empty() {
                return batch;
            }
            for (index, text) in errors.into_iter().rev() {
                batch.rust[index] = Err(Fault::BadRust(text));
            }
        }
    }

    /// Runs the program with this index.
    pub fn run(&self, index: usize) -> Result<Outcome, Fault> {
        self.rust(index)?;
        let mut command = self.package.executable();
        command.env(CHOICE, index.to_string());
        Ok(self.programs[index].run_as(command))
    }

    pub fn rust(&self, index: usize) -> Result<&str, Fault> {
        self.rust[index].as_deref().map_err(Fault::clone)
    }

    /// What clippy says in this edition, each text after the index of its program.
    pub fn clippy(&self, edition: &str) -> Vec<(usize, String)> {
        self.package.configure(edition, DEPENDENCIES, 0);
        self.errors("clippy")
    }

    fn errors(&self, subcommand: &str) -> Vec<(usize, String)> {
        let placed = |(file, text): (String, String)| {
            let index = file.strip_prefix("src/p").and_then(|it| it.strip_suffix(".rs"));
            (index.unwrap_or_else(|| panic!("{text}")).parse().unwrap(), text)
        };
        self.package.errors(subcommand).into_iter().map(placed).collect()
    }

    fn write_main(&self) {
        let (mut modules, mut entries) = (String::new(), String::new());
        for (index, rust) in self.rust.iter().enumerate() {
            if rust.is_ok() {
                modules += &format!("pub mod p{index};\n");
                entries += &format!("p{index}::start_from_batch, ");
            } else {
                entries += "|| (), ";
            }
        }
        self.package.write("src/main.rs", Batch::main(&modules, &entries));
    }

    fn main(modules: &str, entries: &str) -> String {
        format!(
            "#![deny(warnings)]\n{modules}\nfn main() {{\n    \
             let programs: &[fn()] = &[{entries}];\n    \
             programs[std::env::var({CHOICE:?}).unwrap().parse::<usize>().unwrap()]();\n}}\n"
        )
    }
}
