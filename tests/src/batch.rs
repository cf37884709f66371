//! Many programs as one executable: each is a module, and runs as a process of its own.

use crate::modules::ENTRY;
use crate::package::Package;
use crate::process::Outcome;
use crate::program::{Fault, Program};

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
        let mut rust: Vec<_> = programs.iter().map(Program::rust).collect();
        let package = Package::new(name);
        package.configure("2024", DEPENDENCIES, opt_level);
        let entry = format!("\npub fn {ENTRY}() {{\n    main();\n}}\n");
        for (index, rust) in rust.iter().enumerate() {
            match rust {
                Ok(rust) => {
                    // What was the whole crate is now one module of it.
                    let rust = rust.replace("pub(crate) ", &format!("pub(in crate::p{index}) "));
                    let lines = rust.split_inclusive('\n');
                    let rust: String =
                        lines.filter(|it| !it.starts_with("#![recursion_limit")).collect();
                    package.write_module(index, &(rust + &entry));
                }
                Err(_) => package.empty_module(index),
            }
        }
        for (rust, fault) in rust.iter_mut().zip(package.build_modules(programs.len(), "start();"))
        {
            if let Some(text) = fault {
                *rust = Err(Fault::BadRust(text));
            }
        }
        Batch { programs, package, rust }
    }

    /// Runs the program with this index.
    pub fn run(&self, index: usize) -> Result<Outcome, Fault> {
        self.rust(index)?;
        Ok(self.programs[index].run_as(self.package.module_command(index)))
    }

    pub fn rust(&self, index: usize) -> Result<&str, Fault> {
        self.rust[index].as_deref().map_err(Fault::clone)
    }

    /// What clippy says in this edition, each text after the index of its program.
    pub fn clippy(&self, edition: &str) -> Vec<(usize, String)> {
        self.package.configure(edition, DEPENDENCIES, 0);
        self.package.module_errors("clippy")
    }
}
