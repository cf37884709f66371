//! Faults that need a long program, or that only code that is checked at run time can have.

use crate::assert_snapshot;
use sl_frontend::limits;
use sl_tests::{MAIN, Program, slc};

/// `line` gets each index and the one after it.
fn lines(count: usize, line: fn(usize, usize) -> String) -> String {
    (0..count).map(|index| line(index, index + 1) + "\n").collect()
}

/// Its arms cover everything, because there are more pigeons than holes. That takes long to see.
fn tangled_match() -> String {
    const HOLES: usize = 9;
    const PLACES: usize = (HOLES + 1) * HOLES;
    let arm = |places: Vec<usize>, value: &str| {
        let parts = (0..PLACES).map(|place| if places.contains(&place) { value } else { "_" });
        format!("Nests({}) => {{ }}\n", parts.collect::<Vec<_>>().join(" "))
    };
    let homeless = (0..=HOLES).map(|bird| arm((bird * HOLES..).take(HOLES).collect(), "false"));
    let pairs =
        (0..PLACES).flat_map(|a| (a + HOLES..PLACES).step_by(HOLES).map(move |b| vec![a, b]));
    let arms: String = homeless.chain(pairs.map(|pair| arm(pair, "true"))).collect();
    let (types, fields) = ("bool ".repeat(PLACES), lines(PLACES, |a, _| format!("f{a}:")));
    format!("({types}--) {{ {fields} }} ::Nests struct (Nests --) {{ {{ {arms} }} match }} ::f fn")
}

fn past_each_limit() -> [(&'static str, String); 14] {
    let widening = lines(60, |a, b| format!("(B{a}x B{a}x --) {{ a: b: }} ::B{b}x struct"));
    let deepening = lines(60, |a, b| format!("(B{a}x<B{a}x<T>> --) {{ a: }} ::B{b}x<T> struct"));
    let opening = lines(12, |a, b| format!("(B{a}x B{a}x --) {{ a: b: }} ::B{b}x struct"));
    let waiting = limits::DEPENDENCY_DEPTH + 1;
    let chain = lines(waiting, |a, b| format!("c{b} 1 + ::c{a} const"));
    let calls = lines(limits::SPECIALISATIONS + 1, |a, _| format!("{{ {a} print }} run"));
    let rounds = limits::ROUNDS + 1;
    let texts = lines(rounds, |a, b| format!("\"t{b} ::c{b} const\" ::t{a} const"));
    let evals = lines(rounds, |a, _| format!("c{a} eval"));
    let doubling = "{ f => { { f eval f eval } } } match\n".repeat(40);
    [
        ("brackets", "[".repeat(100_000)),
        (
            "type arguments",
            format!("({}i64{} --) {{ }} ::f fn", "Array<".repeat(300), ">".repeat(300)),
        ),
        ("the parts of a type", format!("1\n{}", "dup Pair\n".repeat(60))),
        ("the width of a struct", format!("(i64 --) {{ n: }} ::B0x struct\n{widening}")),
        ("the depth of a struct", format!("(T --) {{ a: }} ::B0x<T> struct\n{deepening}")),
        ("open parts of a struct", format!("(Callable --) {{ n: }} ::B0x struct\n{opening}")),
        ("constants that wait", format!("{chain} 0 ::c{waiting} const")),
        ("specialisations", format!("(Callable --) {{ eval }} ::run fn\n{calls}")),
        ("words in a body", format!("{{ {} }}\n{doubling}eval", "{ } drop ".repeat(50))),
        ("the size of a file", " ".repeat(limits::FILE_SIZE + 1)),
        ("passes over a body", format!("[]\n{}", "{ } map 0 at\n".repeat(100))),
        ("rounds over a program", format!("{texts}\"\" ::t{rounds} const t0 ::c0 const\n{evals}")),
        ("the cases of a match", tangled_match()),
        ("the number of faults", "`\n".repeat(1000)),
    ]
}

#[test]
fn each_limit_is_named_when_it_is_passed() {
    let sections = past_each_limit().map(|(name, text)| {
        let mut command = slc();
        command.args(["check", MAIN]);
        let outcome = Program::new(text).run_as(command);
        assert_eq!(outcome.status, Some(1), "{name}: {}", outcome.stderr);
        // What lies past a limit may draw further errors.
        let mut errors = outcome.stderr.trim_end().split("\n\n");
        let error = errors.find(|it| !it.contains("unknown word") && !it.contains("backtick"));
        format!("=== {name}\n{}\n", error.unwrap())
    });
    assert_snapshot("diagnostics", "limits", &sections.join("\n"));
}

#[test]
fn texts_that_are_checked_at_run_time_have_faults_of_their_own() {
    let programs = [
        "1 ::one const [\"2 ::one const\"] reverse 0 at eval",
        "{ 1 } alloc [\"{ 2 } over store\"] reverse 0 at eval",
        "\" \" 1 25 { drop dup concat } for eval",
    ];
    let sections =
        programs.map(|text| format!("=== {text}\n{}", Program::new(text).interpret().stderr));
    assert_snapshot("diagnostics", "run_time", &sections.join("\n"));
}
