//! The corpus inside a Rust program, by way of the macros and of a build script.

use crate::CASES;
use crate::case::{Case, report};
use sl_tests::{ENTRY, MAIN, Package};

/// SL code uses its caller's stack, and a run-time error is a panic.
const LAUNCH: &str = "
    let thread = std::thread::Builder::new().stack_size(1 << 30).spawn(start).unwrap();
    if thread.join().is_err() {
        std::process::exit(1);
    }";

const BUILD_SCRIPT: &str = r#"
fn main() -> Result<(), sl_transpiler::BuildError> {
    let mut folders = std::fs::read_dir("sl").unwrap();
    folders.try_for_each(|folder| sl_transpiler::build(folder.unwrap().path().join("main.sl")))
}
"#;

#[test]
fn through_the_macros() {
    let package = Package::new("corpus-macros");
    package.configure("2018", &["sl-runtime", "sl-frontend", "sl-macro"], 0);
    run_in(&package, |case, path| {
        if case.skips("inline") || case.has_modules() {
            format!("sl_macro::include_sl!({path:?});\n{}", start())
        } else {
            let text = &case.program.text;
            format!("pub fn {ENTRY}() {{\n    let _stack = sl_macro::sl! {{\n{text}\n    }};\n}}\n")
        }
    });
}

#[test]
fn through_a_build_script() {
    let package = Package::new("corpus-build-script");
    package.configure("2024", &["sl-runtime", "sl-frontend", "sl-transpiler"], 0);
    package.write("build.rs", BUILD_SCRIPT);
    run_in(&package, |_, path| {
        let output = path.replace(".sl", ".rs");
        format!("include!(concat!(env!(\"OUT_DIR\"), \"/{output}\"));\n{}", start())
    });
}

/// The entry of a module that has included a program's items.
fn start() -> String {
    format!("pub fn {ENTRY}() {{ run() }}\n")
}

/// `module` gives the Rust of a case from the path of its main file.
fn run_in(package: &Package, module: impl Fn(&Case, &str) -> String) {
    let cases: Vec<_> = CASES.iter().filter(|case| !case.skips("cargo")).collect();
    for (index, case) in cases.iter().enumerate() {
        case.program.write_to(&package.path().join(format!("sl/p{index}")));
        package.write_module(index, &module(case, &format!("sl/p{index}/{MAIN}")));
    }
    let faults = package.build_modules(cases.len(), "", LAUNCH);
    report(cases.iter().zip(faults).enumerate().map(|(index, (&case, fault))| {
        let run = || case.judge_embedded(&case.program.run_as(package.module_command(index)));
        (case, fault.map_or_else(run, Err))
    }));
}
