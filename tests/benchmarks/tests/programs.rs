//! Every measured program gives the right answer at a small size. Nothing is timed.

use sl_benchmarks::{entries, growth, long_programs};
use sl_tests::Program;
use std::fs;

fn output(text: String, args: &[&str]) -> String {
    let args = args.iter().map(|&arg| arg.into()).collect();
    Program { text, args, ..Program::default() }.interpret().ok()
}

/// A program, a size, and what its Rust version prints for that size.
const ANSWERS: &[(&str, &str, &str)] = &[
    ("bytecode", "100", "901\n"),
    ("collatz", "100", "start 97\nsteps 118\n"),
    ("distance", "50", "31\n"),
    ("elementwise", "3", "1932.696023186\n"),
    ("fib", "15", "610\n"),
    ("fizzbuzz", "5", "1\n2\nFizz\n4\nBuzz\n"),
    ("mandelbrot", "10", "9303\n"),
    ("matmul", "6", "trace 542\ntotal 3069\n"),
    ("nbody", "100", "-0.169075164\n-0.169050762\n"),
    ("pipeline", "20", "965692\n"),
    ("queens", "6", "4\n"),
    ("sandpile", "4", "topplings 1\nempty 40397\n"),
    ("shapes", "2", "232350.824\n"),
    ("sieve", "30", "6252\n"),
    ("trees", "4", "levels 4: checksum 990, kept height 4\nkept total 120\n"),
    ("wordfreq", "4", "distinct 4\nggrc 1\nkhgi 1\nmgpq 1\nzymj 1\n"),
];

#[test]
fn each_benchmark_prints_what_its_rust_version_does() {
    let programs = entries("programs").unwrap();
    assert!(programs.iter().map(|program| &program.0).eq(ANSWERS.iter().map(|answer| answer.0)));
    for ((name, folder), (_, size, answer)) in programs.iter().zip(ANSWERS) {
        let text = fs::read_to_string(folder.join("main.sl")).unwrap();
        assert_eq!(output(text, &[size]), *answer, "{name}");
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
