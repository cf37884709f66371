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
    ("bounce", "2", "46 bounces, checksum -2969956621370258087\n"),
    ("bytecode", "100", "901\n"),
    ("collatz", "100", "start 97\nsteps 118\n"),
    ("csvstats", "3", "item447 1 14 574.84\nitem49 1 10 15.60\nitem55 1 14 1156.40\n"),
    (
        "dijkstra",
        "20",
        "source 0: 30 pops, reached 20, total 995, farthest 175\n\
         source 1: 29 pops, reached 20, total 1747, farthest 218\n\
         source 2: 31 pops, reached 20, total 1175, farthest 93\n\
         source 3: 27 pops, reached 20, total 961, farthest 110\n\
         source 4: 34 pops, reached 20, total 1145, farthest 183\n\
         source 5: 27 pops, reached 20, total 1225, farthest 185\n\
         source 6: 26 pops, reached 20, total 1031, farthest 143\n\
         source 7: 28 pops, reached 20, total 1287, farthest 201\n\
         source 8: 30 pops, reached 20, total 897, farthest 156\n\
         source 9: 28 pops, reached 20, total 1611, farthest 229\n\
         source 10: 28 pops, reached 20, total 2379, farthest 245\n\
         source 11: 29 pops, reached 20, total 1400, farthest 211\n\
         source 12: 28 pops, reached 20, total 953, farthest 97\n\
         source 13: 27 pops, reached 20, total 1307, farthest 189\n\
         source 14: 28 pops, reached 20, total 1280, farthest 182\n\
         source 15: 26 pops, reached 20, total 1345, farthest 197\n\
         source 16: 30 pops, reached 20, total 2137, farthest 228\n\
         source 17: 34 pops, reached 20, total 1115, farthest 178\n\
         source 18: 27 pops, reached 20, total 913, farthest 146\n\
         source 19: 34 pops, reached 20, total 1682, farthest 211\n",
    ),
    ("distance", "50", "31\n"),
    ("elementwise", "3", "1932.696023186\n"),
    ("fib", "15", "610\n"),
    ("fizzbuzz", "5", "1\n2\nFizz\n4\nBuzz\n"),
    ("lzw", "20", "96 characters, 66 codes, sum 7628\ntrue\n"),
    ("mandelbrot", "10", "9303\n"),
    ("matmul", "6", "trace 542\ntotal 3069\n"),
    ("nbody", "100", "-0.169075164\n-0.169050762\n"),
    ("pipeline", "20", "965692\n"),
    ("queens", "6", "4\n"),
    (
        "rbtree",
        "2",
        "pass 1: height 2, checksum 100\npass 2: height 2, checksum 129\npass 3: height 1, checksum 5\npass 4: height 2, checksum 99\npass 5: height 2, checksum 38\npass 6: height 2, checksum 256\npass 7: height 2, checksum 226\npass 8: height 2, checksum 67\npass 9: height 2, checksum 97\npass 10: height 2, checksum 66\n",
    ),
    ("sandpile", "4", "topplings 1\nempty 40397\n"),
    (
        "scheduler",
        "9",
        "queued 33\nserved 1, state 1, waiting 1, hops 2\nserved 0, state 0, waiting 0, hops 0\nserved 2, state 196, waiting 3, hops 3\nserved 0, state 0, waiting 1, hops 1\nserved 5, state 5, waiting 8, hops 3\nserved 1, state 1, waiting 11, hops 0\n",
    ),
    (
        "sha256",
        "3",
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad\n4e3e32d701675a6e8914d7575c27c76474bed443036b598187604cc0ce8a0833\n",
    ),
    ("shapes", "2", "232350.824\n"),
    ("sieve", "30", "6252\n"),
    ("sudoku", "1", "160 guesses, checksum 139454346\n"),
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
