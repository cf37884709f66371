//! Runs the examples in the README and the manual.
//!
//! | Block | Must |
//! | --- | --- |
//! | `sl`, then `text` | print exactly that |
//! | `sl`, then `error` | be refused with those lines in the message |
//! | `sl`, then `rust,emitted` | give Rust that has that text in it |
//! | `rust` | compile and run |
//! | `console` | print what stands below each `$` command |

use sl_tests::{Batch, MAIN, Package, Program, repository, slc};
use std::fs;

struct Block {
    place: String,
    kind: String,
    text: String,
}

fn pages() -> Vec<std::path::PathBuf> {
    let manual = fs::read_dir(repository().join("docs")).unwrap().map(|it| it.unwrap().path());
    let manual = manual.filter(|path| path.extension().is_some_and(|it| it == "md"));
    let mut pages: Vec<_> = manual.chain([repository().join("README.md")]).collect();
    pages.sort();
    pages
}

fn blocks() -> Vec<Block> {
    let mut blocks = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let mut lines = text.lines().zip(1..);
        while let Some((line, number)) = lines.next() {
            let Some(kind) = line.strip_prefix("```") else { continue };
            let inside = lines.by_ref().take_while(|(line, _)| *line != "```");
            let text = inside.map(|(line, _)| format!("{line}\n")).collect();
            blocks.push(Block {
                place: format!("{}:{number}", page.display()),
                kind: kind.into(),
                text,
            });
        }
    }
    blocks
}

/// Each SL example that is followed by a block of this kind, with that block.
fn examples<'a>(blocks: &'a [Block], kind: &str) -> (Vec<Program>, Vec<&'a Block>) {
    let mut found = (Vec::new(), Vec::new());
    for (index, block) in blocks.iter().enumerate().filter(|(_, block)| block.kind == "sl") {
        let is_result = |it: &&Block| ["text", "error", "rust,emitted"].contains(&it.kind.as_str());
        let results: Vec<&Block> = blocks[index + 1..].iter().take_while(is_result).collect();
        assert!(!results.is_empty(), "{} shows no result", block.place);
        for result in results.into_iter().filter(|result| result.kind == kind) {
            found.0.push(Program { text: block.text.clone(), ..Program::default() });
            found.1.push(result);
        }
    }
    assert!(!found.0.is_empty(), "no example is followed by `{kind}`");
    found
}

#[test]
fn sl_examples_print_what_is_shown() {
    let blocks = blocks();
    let (programs, outputs) = examples(&blocks, "text");
    let batch = Batch::new("manual", &programs);
    for (index, output) in outputs.iter().enumerate() {
        let outcome = batch.run(index).unwrap_or_else(|fault| panic!("{}: {fault}", output.place));
        assert_eq!(outcome.ok(), output.text, "{}", output.place);
    }
}

#[test]
fn faulty_examples_get_the_message_that_is_shown() {
    let blocks = blocks();
    let (programs, errors) = examples(&blocks, "error");
    for (program, error) in programs.iter().zip(errors) {
        let mut check = slc();
        check.args(["check", MAIN]);
        let outcome = program.run_as(check);
        assert_eq!(outcome.status, Some(1), "{}", error.place);
        for line in error.text.lines() {
            assert!(outcome.stderr.contains(line), "{}: {line}\n{}", error.place, outcome.stderr);
        }
    }
}

#[test]
fn the_rust_that_is_shown_is_what_comes_out() {
    let blocks = blocks();
    let (programs, shown) = examples(&blocks, "rust,emitted");
    for (program, shown) in programs.iter().zip(shown) {
        let rust = program.rust().unwrap();
        assert!(rust.contains(&shown.text), "{}:\n{rust}", shown.place);
    }
}

#[test]
fn rust_examples_run() {
    let package = Package::new("manual_rust");
    package.configure("2024", &["sl-macro", "sl-runtime"], 0);
    let (mut modules, mut calls) = (String::from("#![deny(warnings)]\n"), String::new());
    for (index, block) in blocks().iter().filter(|block| block.kind == "rust").enumerate() {
        package
            .write(&format!("src/example{index}.rs"), block.text.replace("fn main", "pub fn main"));
        modules += &format!("mod example{index};\n");
        calls += &format!("example{index}::main();\n");
    }
    assert!(!calls.is_empty());
    package.write("src/main.rs", format!("{modules}fn main() {{\n{calls}}}\n"));
    package.cargo(&["run"]).ok();
}

#[cfg(unix)]
#[test]
fn commands_print_what_is_shown() {
    use sl_tests::run;
    use std::path::Path;
    use std::process::Command;

    let slc = slc();
    let folder = Path::new(slc.get_program()).parent().unwrap().display();
    let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
    let sessions: Vec<Block> =
        blocks().into_iter().filter(|block| block.kind == "console").collect();
    assert!(!sessions.is_empty());
    for session in sessions {
        for exchange in format!("\n{}", session.text.trim_end()).split("\n$ ").skip(1) {
            let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let mut shell = Command::new("sh");
            shell.args(["-c", command]).current_dir(repository()).env("PATH", &path);
            shell.envs(slc.get_envs().filter_map(|(name, value)| Some((name, value?))));
            assert_eq!(run(&mut shell, b"").ok().trim_end(), shown, "{}", session.place);
        }
    }
}

#[test]
fn links_lead_to_files() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for (link, _) in text.split("](").skip(1).filter_map(|rest| rest.split_once(')')) {
            let file = link.split('#').next().unwrap();
            assert!(page.parent().unwrap().join(file).exists(), "{}: {link}", page.display());
        }
    }
}
