//! Many programs as one executable: each is a module, and runs as a process of its own.

use crate::modules::ENTRY;
use crate::package::Package;
use crate::process::Outcome;
use crate::program::{Fault, Program};
use std::collections::HashMap;

const DEPENDENCIES: &[&str] = &["sl-runtime", "sl-frontend"];

pub struct Batch<'a> {
    programs: &'a [Program],
    package: Package,
    /// For each program, its Rust or why it is left out.
    rust: Vec<Result<String, Fault>>,
    /// The same, before it was made a module.
    drafts: HashMap<usize, String>,
}

impl<'a> Batch<'a> {
    /// Compiles them with warnings denied and overflow checks on. See [`Package::new`] for `name`.
    pub fn new(name: &str, programs: &'a [Program]) -> Batch<'a> {
        Batch::with_opt_level(name, programs, 0)
    }

    pub fn with_opt_level(name: &str, programs: &'a [Program], opt_level: u8) -> Batch<'a> {
        let package = Package::new(name);
        package.configure("2024", DEPENDENCIES, opt_level);
        let (mut limits, mut drafts) = (Vec::new(), HashMap::new());
        let as_module = |(index, program): (usize, &Program)| {
            let mut draft = program.draft().inspect_err(|_| package.empty_module(index))?;
            // What was the whole crate is now one module of it.
            let text = draft.text.replace("pub(crate) ", &format!("pub(in crate::p{index}) "));
            let (own, rest): (Vec<_>, Vec<_>) =
                text.split_inclusive('\n').partition(|it| it.starts_with("#![recursion_limit"));
            limits.extend(own.into_iter().map(String::from));
            drafts.insert(index, std::mem::replace(&mut draft.text, rest.concat()));
            let rust = draft.finish(None);
            package.write_module(index, &format!("{rust}\npub fn {ENTRY}() {{\n    main();\n}}\n"));
            Ok(rust)
        };
        let mut rust: Vec<_> = programs.iter().enumerate().map(as_module).collect();
        // Only the crate's root can have a limit, so it gets the highest.
        let limit = limits.into_iter().max_by_key(|line| (line.len(), line.clone()));
        let faults = package.build_modules(programs.len(), &limit.unwrap_or_default(), "start();");
        for (rust, fault) in rust.iter_mut().zip(faults) {
            if let Some(text) = fault {
                *rust = Err(Fault::BadRust(text));
            }
        }
        Batch { programs, package, rust, drafts }
    }

    /// Runs the program with this index.
    pub fn run(&self, index: usize) -> Result<Outcome, Fault> {
        self.rust(index)?;
        Ok(self.programs[index].run_as(self.package.module_command(index)))
    }

    pub fn rust(&self, index: usize) -> Result<&str, Fault> {
        self.rust[index].as_deref().map_err(Fault::clone)
    }

    pub fn draft(&self, index: usize) -> Option<&str> {
        self.drafts.get(&index).map(String::as_str)
    }

    /// What clippy says in this edition, each text after the index of its program.
    pub fn clippy(&self, edition: &str) -> Vec<(usize, String)> {
        self.package.configure(edition, DEPENDENCIES, 0);
        self.package.module_errors("clippy")
    }
}
