//! Each typed or fused instruction, each kind of move and inlining, against the reference.

use crate::interpret::catalog::Catalog;
use crate::interpret::code::Instr;
use crate::interpret::{check, run_program};
use crate::ir::Options;
use crate::source::NO_FILES;
use sl_runtime as rt;
use std::collections::HashSet;
use std::mem::{Discriminant, discriminant};

/// The operands that each type's words meet, as values and as literals.
const OPERANDS: &[(&str, &str)] = &[
    ("i64", "-9223372036854775808 -9 -4 -1 0 1 3 4 4294967296 9223372036854775807"),
    ("u64", "0:u64 3:u64 4:u64 9223372036854775808:u64 18446744073709551615:u64"),
    ("i8", "-128:i8 -5:i8 0:i8 3:i8 4:i8 127:i8"),
    ("u32", "0:u32 3:u32 4:u32 4294967295:u32"),
    ("f64", "-2.5 -0.0 0.0 0.1 3.0"),
    ("f32", "-2.5:f32 0.1:f32 3.0:f32"),
    ("bool", "false true"),
    ("char", "'a' 'é'"),
];

const COMPARISONS: &[&str] = &["<", "<=", ">", ">=", "==", "!="];

const DATA: &str = r#"
    (i64 Array<i64> String --) { n: row: name: } ::Cell struct
    (--) { Nil Cons(i64 List) } ::List union
    (Array<Array<i64>> i64 i64 -- i64) { rot rot at swap at } ::element fn
    (Array<Array<i64>> i64 -- i64) { dup 1 + element } ::beside fn
    (Array<Cell> i64 -- i64) { at ::n get } ::number fn
    (Cell i64 -- i64) { swap ::row get swap at } ::in_row fn
    (Array<Array<i64>> i64 -- Array<Array<i64>>) { { 7 push } modify } ::grow fn
    (Array<i64> i64 -- Array<i64>) { tuck dup put swap 1 + 9 put } ::mark fn
    (List -- i64) { { Cons(n rest) => { rest total n + } Nil => { 0 } } match } ::total fn
    (Cell i64 -- Cell) { ::n set } ::numbered fn
    (Cell -- Cell) { dup ::name get "!" concat ::name set } ::touch fn
    (i64 (i64 -- i64) -- i64) { dup rot swap eval swap eval } ::twice fn
    (String i64 String i64 -- String i64 String i64) { 4 2 roll } ::turn fn
    (i64 --) { { i } let
        [[1 2 3] [4 5]] { grid } let
        grid 0 i element print  grid i grow dup print i at print  grid print
        [1 2 3] i mark dup print i at print  grid i [8] put print  grid { length print } each
        i [5 6] "a" Cell dup touch 8 numbered over print dup print i in_row print
        [] swap push 0 number print
        i List::Nil List::Cons 2 swap List::Cons total print
        3 { i * } twice print
        "a" 1 "b" 2 0 i { drop turn } for print print print print
    } ::show fn
    (-- Array<Array<i64>>) { [[1 2] [3]] } ::rows fn
"#;

/// What a program prints and how it ends, and the kinds of instruction in its functions.
fn run(text: &str, reference: bool) -> (String, HashSet<Discriminant<Instr>>) {
    rt::with_big_stack(|| {
        let options = Options { reference, ..Options::default() };
        let checker = check("main.sl", text, &mut { NO_FILES }, options);
        let errors = Vec::from_iter(checker.diagnostics.iter().filter(|it| it.is_error()));
        assert!(errors.is_empty(), "{:?}", errors[0]);
        let (program, mut kinds) = (&checker.program, HashSet::new());
        for &id in program.live.iter().filter(|&&id| program[id].type_params.is_empty()) {
            let code = super::compile(program, &mut Catalog::default(), id, &[]);
            kinds.extend(code.instrs().iter().map(discriminant));
        }
        let (end, output) = rt::capture("", || run_program(checker, None));
        (format!("{output}{end:?}"), kinds)
    })
}

fn agreed(text: &str) -> (String, HashSet<Discriminant<Instr>>) {
    let [(actual, kinds), (expected, _)] = [false, true].map(|reference| run(text, reference));
    let difference = actual.lines().zip(expected.lines()).find(|(a, b)| a != b);
    assert!(actual == expected, "{difference:?}");
    (actual, kinds)
}

/// A program that applies each word for a type to each pair of operands, in each form.
fn on_scalars(ty: &str, operands: &str) -> String {
    let is_float = ty.starts_with('f');
    let words: &[&str] = match ty {
        "bool" => &["and", "or"],
        "char" => &[],
        _ if is_float => &["+", "-", "*", "/"],
        _ => &["+", "-", "*", "/", "%", "bitand", "bitor", "bitxor"],
    };
    let mut text = String::new();
    let comparisons = if ty == "bool" { &COMPARISONS[4..] } else { COMPARISONS };
    // Each has a function of its own, as a value with two uses isn't fused.
    let mut uses = Vec::from_iter(words.iter().chain(comparisons).map(|&word| (word, "")));
    for (word, _) in uses.clone() {
        if comparisons.contains(&word) || ty == "bool" {
            uses.push((word, "{ 1 } { 2 } if"));
        } else if matches!(word, "%" | "bitand") {
            uses.push((word, "0 == { 1 } { 2 } if"));
        }
    }
    for (index, (word, rest)) in uses.into_iter().enumerate() {
        let mut body = String::new();
        let literals = operands.split(' ').flat_map(|it| [("a", it), (it, "b")]);
        for (a, b) in literals.chain([("a", "b")]) {
            let code = format!("\"{a} {b} {word} \" emit {a} {b} {word} {rest} print ");
            match word {
                "/" | "%" if !is_float && b.split(':').next() == Some("0") => {}
                "/" | "%" if !is_float && b == "b" => body += &format!("b {{ {code}}} {{ }} if\n"),
                _ => body += &(code + "\n"),
            }
        }
        let not_a_number = if ty == "f64" { "0.0 0.0 / push" } else { "" };
        text += &format!(
            "({ty} {ty} --) {{ {{ a b }} let\n{body}}} ::case{index} fn
            [{operands}] {not_a_number} dup {{ over {{ over swap case{index} }} each drop }} each drop\n"
        );
    }
    text
}

#[test]
fn every_instruction_does_what_the_reference_does() {
    let mut kinds = HashSet::new();
    let programs = OPERANDS.iter().map(|(ty, operands)| on_scalars(ty, operands));
    for text in programs.chain([format!("{DATA} 0 1 {{ show }} for")]) {
        let (output, more) = agreed(&text);
        assert!(output.ends_with("Ok(())"), "{:?}", output.lines().last());
        kinds.extend(more);
    }
    // The kinds are numbered from 0, and this is the last.
    let last = format!("{:?}", discriminant(&Instr::Unreachable));
    assert_eq!(format!("Discriminant({})", kinds.len() - 1), last, "{kinds:?}");
}

#[test]
fn fused_and_inlined_code_fails_at_the_same_place_in_the_same_calls() {
    let cell = "1 [5 6] \"a\" Cell";
    for call in [
        "rows i beside".to_string(),
        "rows i 2 * 0 element".to_string(),
        "rows i 2 * grow".to_string(),
        "[1 2] i mark".to_string(),
        format!("[{cell}] i number"),
        format!("{cell} i 2 * in_row"),
    ] {
        let (output, _) = agreed(&format!("{DATA} 0 1 {{ {{ i }} let {call} print }} for"));
        assert!(output.contains("index") && output.contains("called at"), "{output}");
    }
}

#[test]
fn conditions_of_any_shape_jump_as_they_compute() {
    let tests = ["a 1 <", "a b < not", "1 b <=", "a 2 % 0 !="];
    let mut body = String::new();
    for (index, first) in tests.iter().enumerate() {
        let [second, third] = [1, 2].map(|it| tests[(index + it) % tests.len()]);
        for inner in ["and", "or", "and not", "or not"] {
            for outer in ["and", "or"] {
                let condition = format!("{first} {second} {inner} {third} {outer}");
                body += &format!(
                    "0 {{ {{ n }} let a n + {{ a }} let n n 3 < {condition} and }} {{ 1 + }} while print\n"
                );
                body += &format!("{{ {condition} {{ 1 }} {{ 2 }} if print }} eval\n");
            }
        }
    }
    let (output, _) =
        agreed(&format!("-1 2 {{ {{ a }} let -1 2 {{ {{ b }} let\n{body}}} for }} for"));
    assert_eq!(output.lines().count(), 16 * 64 + 1);
}

#[test]
fn operands_reach_their_registers_in_any_order() {
    for (ty, values) in [("i64", "1 2 3"), ("Array<i64>", "[1] [2] [3]")] {
        let mut text = format!("({ty} {ty} {ty} --) {{ print print print }} ::show fn\n");
        for choice in 0..27 {
            let order = [1, 3, 9].map(|it| ["a", "b", "c"][choice / it % 3]).join(" ");
            let shuffle = format!("{{ a b c }} let {order}");
            text += &format!(
                "({ty} {ty} {ty} -- {ty} {ty} {ty}) {{ {shuffle} }} ::f{choice} fn
                {values} f{choice} f{choice} show  {values} 1 2 {{ drop {shuffle} }} for show\n"
            );
        }
        // The reference moves values by the same code, so the results are worked out here.
        let expected = (0..27).flat_map(|choice: usize| {
            let source = move |position: usize| choice / [1, 3, 9][position] % 3;
            [2, 1, 0, 2, 1, 0].map(|position| format!("{}\n", source(source(position)) + 1))
        });
        let output = agreed(&text).0.replace(['[', ']'], "");
        assert_eq!(output, expected.collect::<String>() + "Ok(())");
    }
}

#[test]
fn an_instruction_takes_half_a_cache_line() {
    assert!(size_of::<Instr>() <= 32);
}
