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
        let mut limits = Vec::new();
        for (index, rust) in rust.iter().enumerate() {
            match rust {
                Ok(rust) => {
                    // What was the whole crate is now one module of it.
                    let rust = rust.replace("pub(crate) ", &format!("pub(in crate::p{index}) "));
                    let (own, rest): (Vec<_>, Vec<_>) = rust
                        .split_inclusive('\n')
                        .partition(|it| it.starts_with("#![recursion_limit"));
                    limits.extend(own.into_iter().map(String::from));
                    let rust = rest.concat();
                    package.write_module(index, &(rust + &entry));
                }
                Err(_) => package.empty_module(index),
            }
        }
        // Only the crate's root can have a limit, so it gets the highest.
        let limit = limits.into_iter().max_by_key(|line| (line.len(), line.clone()));
        let faults = package.build_modules(programs.len(), &limit.unwrap_or_default(), "start();");
        for (rust, fault) in rust.iter_mut().zip(faults) {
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
