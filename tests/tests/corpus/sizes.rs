//! Programs too long or too deep to write out: they run up to the limit of nesting.

use sl_frontend::limits::NESTING;
use sl_tests::{Batch, Fault, Program};

/// Programs that nest so deep, each with what it leaves.
fn nested(depth: usize) -> [(String, String); 5] {
    let around = |before: &str, middle: &str, after: &str| {
        format!("{}{middle}{}", before.repeat(depth), after.repeat(depth))
    };
    let start = "args length ";
    [
        (format!("{start}{}", around("dup 0 >= { 1 + ", "", "} { } if ")), depth.to_string()),
        (format!("{start}{}", around("1 1 { + ", "", "} for ")), depth.to_string()),
        (around("{ ", "7 ", "} eval "), "7".into()),
        (format!("{}length", around("[", "7", "] ")), "1".into()),
        (format!("7 {}", "alloc ".repeat(depth)), "<ptr>".into()),
    ]
}

/// Each would make one huge function or expression, which rustc can't take.
fn long() -> [(String, String); 4] {
    const STEPS: usize = 3500;
    let [few, many] = [30, 700].map(|count| "1 + ".repeat(count));
    let times = |step: &str| step.repeat(STEPS);
    [
        (format!("args length {}", times("dup dup - + 1 +\n")), STEPS.to_string()),
        (format!("args length {}", times("1 +\n")), STEPS.to_string()),
        (format!("0 1 2 {{ 2 == {{ {few} break }} {{ }} if {many} }} for"), "730".into()),
        (format!("[{}] sum", times("2 ")), (2 * STEPS).to_string()),
    ]
}

/// A long body is cut into functions, and the cut may fall where a part is out of its container.
fn changed_in_place() -> [(String, String); 3] {
    let entry = "dup 0 lookup { Some(row) => { 0 row 1 push insert } None => { } } match\n";
    let start = "HashMap 0 [0] insert";
    [
        (format!("{start} {} entries 0 at ::second get sum", entry.repeat(200)), "200".into()),
        (format!("[[0]] {} 0 at sum", "dup 0 at 1 push 0 swap put\n".repeat(301)), "301".into()),
        (format!("[[0]] dup 0 at {} 0 swap put 0 at sum", "1 push ".repeat(700)), "700".into()),
    ]
}

/// The checker sets the lower part of a deep stack aside, which no word may notice.
fn deep_stacks() -> [(String, String); 4] {
    let numbers: String = (1..=300).map(|number| format!("{number} ")).collect();
    let program = |code: &str| format!("{numbers}{code} {}", "nip ".repeat(300));
    [
        (program("true { depth } { 0 } if"), "300".into()),
        (program("true { 299 pick } { 0 } if"), "1".into()),
        (program("[args length 298 + pick]"), "[2]".into()),
        (program("{ \"stack: \" emit args length 298 + pick print 0 exit } eval"), "2".into()),
    ]
}

#[test]
fn programs_at_the_limits_run() {
    let (texts, stacks): (Vec<_>, Vec<_>) = nested(NESTING)
        .into_iter()
        .chain(long())
        .chain(changed_in_place())
        .chain(deep_stacks())
        .unzip();
    let programs: Vec<_> = texts.into_iter().map(Program::new).collect();
    let batch = Batch::new("corpus-sizes", &programs);
    for (index, stack) in stacks.iter().enumerate() {
        let compiled = batch.run(index).unwrap_or_else(|fault| panic!("{index}: {fault}"));
        assert_eq!(compiled, programs[index].interpret(), "{index}");
        assert_eq!(compiled.ok(), format!("stack: {stack}\n"), "{index}");
    }
}

#[test]
fn nesting_past_the_limit_is_refused() {
    for (text, _) in nested(NESTING + 1) {
        let fault = Program::new(text).rust().unwrap_err();
        let names_limit = matches!(&fault, Fault::Refused(it) if it.contains(&NESTING.to_string()));
        assert!(names_limit, "{fault}");
    }
}
