//! Every measured program gives the right answer at a small size. Nothing is timed.

use sl_benchmarks::{entries, growth, long_programs};
use sl_tests::Program;
use std::fs;

fn output(text: String, args: &[&str]) -> String {
    let args = args.iter().map(|&arg| arg.into()).collect();
    Program { text, args, ..Program::default() }.interpret().ok()
}

/// A program's `sample` has a size in its first line, and then what the Rust version prints for that.
#[test]
fn each_benchmark_prints_what_its_rust_version_does() {
    for (name, folder) in entries("programs").unwrap() {
        let [text, sample] =
            ["main.sl", "sample"].map(|it| fs::read_to_string(folder.join(it)).unwrap());
        let (size, answer) = sample.split_once('\n').unwrap();
        assert_eq!(output(text, &[size]), answer, "{name}");
    }
}

#[test]
fn each_growth_loop_makes_all_its_passes() {
    for word in growth::words().unwrap() {
        assert!(!word.forms.is_empty(), "{}", word.name);
        for form in &word.forms {
            assert_eq!(output(word.program.clone(), &[form, "40"]), "40\n", "{} {form}", word.name);
        }
    }
}

#[test]
fn the_long_programs_are_valid_and_as_long_as_asked() {
    for (name, writer) in long_programs::SHAPES {
        let text = writer(220);
        assert_eq!(text.lines().count(), 222, "{name}");
        assert_eq!(Program::new(text).checked(|_| ()), Ok(()), "{name}");
    }
}
