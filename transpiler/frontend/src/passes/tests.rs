//! Each pass, judged by an outline of the function `f` that comes out.

use super::{Effect, Effects, Liveness, prepare};
use crate::ir::{Block, Exit, FnId, Function, Op, Options, Program};

pub(crate) fn checked(text: &str) -> (Program, FnId) {
    let checker = crate::interpret::check(
        "main.sl",
        text,
        &mut { crate::source::NO_FILES },
        Options::default(),
    );
    assert!(!checker.has_errors(), "{:#?}", checker.diagnostics);
    let program = checker.program;
    let id = program.live.iter().copied().find(|&id| &*program[id].name == "f").unwrap();
    (program, id)
}

fn prepared(text: &str) -> Function {
    let (program, id) = checked(text);
    prepare(&program, &Effects::default(), id, crate::passes::ALL, &mut |_, _| {})
}

/// The operations in order. A branch or a loop shows how many results it has, and its blocks.
fn outline(text: &str) -> String {
    fn of_block(block: &Block) -> String {
        let stmts = block.stmts.iter().map(|stmt| {
            let name = match &stmt.op {
                Op::Word(word) => return word.name().to_string(),
                Op::Intrinsic(intrinsic) => return format!("{intrinsic:?}"),
                op => format!("{op:?}").chars().take_while(char::is_ascii_alphabetic).collect(),
            };
            let blocks = stmt.op.blocks().into_iter().map(|it| format!("{{{}}}", of_block(it)));
            match blocks.collect::<String>() {
                blocks if blocks.is_empty() => name,
                blocks => format!("{name}{}{blocks}", stmt.results.len()),
            }
        });
        let jump = match block.exit {
            Exit::Break(_) => Some("break".into()),
            Exit::Continue(_) => Some("continue".into()),
            _ => None,
        };
        stmts.chain(jump).collect::<Vec<String>>().join(" ")
    }
    of_block(prepared(text).code().unwrap())
}

const GRID: &str = "(Array<Array<i64>> i64 --) { rows: moves: } ::Grid struct\n";

#[test]
fn equal_expressions_are_computed_once() {
    assert_eq!(outline("(i64 -- i64) { dup 1 + swap 1 + * } ::f fn"), "+ *");
    assert_eq!(outline("(-- f64) { rand rand + } ::f fn"), "rand rand +");
}

#[test]
fn a_value_that_is_made_and_taken_apart_vanishes() {
    let text = "(i64 -- i64) { Option::Some { Some(n) => { n 1 + } None => { 0 } } match } ::f fn";
    assert_eq!(outline(text), "+");
    assert_eq!(outline("(i64 i64 -- i64) { Pair ::second get } ::f fn"), "");
}

#[test]
fn an_array_of_literals_is_a_literal() {
    assert_eq!(outline("(-- Array<Array<i64>>) { [[1 2] [] [3]] } ::f fn"), "");
}

#[test]
fn a_mapped_array_has_the_length_of_its_source() {
    let text = "(Array<i64> -- Array<i64>) { dup dup +. *. } ::f fn";
    assert_eq!(outline(text), "Stage1{+} Stage1{*}");
}

#[test]
fn unused_work_goes_unless_it_can_fail() {
    assert_eq!(outline("(i64 --) { dup 2 / drop 2 swap / drop } ::f fn"), "/");
    assert_eq!(
        outline("(i64 --) { 0 1 rot { dup print + } for drop } ::f fn"),
        "Loop0{print continue}"
    );
}

#[test]
fn only_a_call_in_tail_position_becomes_a_loop() {
    let tail = "(i64 -- i64) { dup 0 > { 1 - f } { } if } ::f fn";
    assert_eq!(outline(tail), "Loop1{> If0{- continue}{break}}");
    let other = "(i64 -- i64) { dup 0 > { 1 - f 1 + } { } if } ::f fn";
    assert_eq!(outline(other), "> If1{- Call +}{}");
}

#[test]
fn callers_count_their_values_only_for_callees_that_ask() {
    let text = "(-- i64) { depth } ::asks fn (-- i64) { 1 } ::plain fn
        (-- i64) { plain plain + asks + } ::f fn";
    assert_eq!(outline(text), "Call Call + EnterCall Call LeaveCall +");
}

#[test]
fn a_row_of_a_field_is_changed_in_place() {
    let text = "(Grid i64 -- Grid) { { i => {
        dup ::rows get dup i at 0 7 put i swap put ::rows set } } match } ::f fn";
    assert_eq!(outline(&format!("{GRID}{text}")), "Unpack TakeAt put RestoreAt Make");
}

#[test]
fn accessors_are_written_out_where_a_part_goes_back() {
    let accessors = "(Grid -- Array<Array<i64>>) { ::rows get } ::rows_of fn
        (Grid i64 -- Array<i64>) { swap rows_of swap 1 - at } ::row fn
        (Grid i64 Array<i64> -- Grid) { 2 pick rows_of rot 1 - rot put ::rows set } ::with_row fn";
    let outline = |text: &str| outline(&format!("{GRID}{accessors} {text} ::f fn"));
    let update = "(Grid i64 -- Grid) { dup2 row 7 push with_row }";
    assert_eq!(outline(update), "Unpack - TakeAt push RestoreAt Make");
    assert_eq!(outline("(Grid i64 -- i64) { row length }"), "Call length");
}

#[test]
fn an_accessor_may_have_a_default() {
    let text = "(HashMap<i64 String> i64 -- String) {
            lookup { Some(text) => { text } None => { \"\" } } match } ::note fn
        (HashMap<i64 String> i64 -- HashMap<i64 String>) { dup2 note '!' concat insert } ::f fn";
    assert_eq!(outline(text), "TakeEntry Match1{}{} concat RestoreEntry");
}

#[test]
fn the_old_value_is_read_before_it_changes_and_no_error_moves() {
    let outline = |code| outline(&format!("(Array<i64> -- Array<i64> i64) {{ {code} }} ::f fn"));
    assert_eq!(outline("dup 1 push swap length"), "length push");
    assert_eq!(outline("dup 2 7 put swap 2 at"), "at put");
    assert_eq!(outline("dup 2 7 put swap 3 at"), "length AtOr put CheckIndex");
}

#[test]
fn a_cell_gives_up_its_value_only_while_nobody_can_look() {
    let function = |code: &str| format!("(ptr<Array<i64>> --) {{ {code} }} ::f fn");
    assert_eq!(outline(&function("dup deref 1 push swap store")), "TakeCell push RestoreCell");
    let put = function("dup deref 0 1 put swap store");
    assert_eq!(outline(&put), "TakeCell put RestoreCell");
    let (mut program, id) = checked(&put);
    program.options.interactive = true;
    assert!(
        !format!(
            "{:?}",
            prepare(&program, &Effects::default(), id, crate::passes::ALL, &mut |_, _| {})
        )
        .contains("TakeCell")
    );
    for code in [
        "dup deref 1 push [] alloc store drop",
        "dup deref over deref drop 1 print swap store",
        "dup deref over free swap store",
        "1 3 { over deref over 2 == { drop2 break } { } if swap push over store } for drop",
    ] {
        assert!(!outline(&function(code)).contains("TakeCell"), "{code}");
    }
}

#[test]
fn a_part_is_taken_only_where_its_container_is_done_with() {
    let text = "(Array<String> -- Array<String>) {
        dup 0 at over 1 at length 1 > { \"!\" concat 0 swap put } { drop } if } ::f fn";
    assert_eq!(outline(text), "at at length > If1{TakeAt concat RestoreAt}{}");
    let kept = "(Array<String> -- Array<String> Array<String>) {
        dup dup 0 at \"!\" concat 0 swap put } ::f fn";
    assert_eq!(outline(kept), "at concat put");
}

#[test]
fn two_rows_are_changed_in_place_whatever_the_order() {
    let outline = |code| {
        outline(&format!(
            "(Array<Array<i64>> i64 -- Array<Array<i64>>) {{ {{ i => {{ {code} }} }} match }} ::f fn"
        ))
    };
    let wanted = "at at TakeAt push RestoreAt TakeAt push RestoreAt";
    assert_eq!(
        outline("dup 0 at 7 push over i at 8 push { b => { 0 swap put i b put } } match"),
        wanted
    );
    assert_eq!(outline("{ g => { g 0 g 0 at 7 push put i g i at 8 push put } } match"), wanted);
}

#[test]
fn a_struct_is_not_kept_past_the_call_that_consumes_it() {
    let text = "(Grid -- Grid) { } ::g fn (Grid -- Array<Array<i64>> Grid) { dup ::rows get swap g } ::f fn";
    assert_eq!(outline(&format!("{GRID}{text}")), "Get Call");
}

#[test]
fn a_key_is_looked_up_once() {
    let text = "(HashMap<i64 i64> -- HashMap<i64 i64>) {
        dup 5 lookup { Some(n) => { 5 n insert } None => { 5 0 insert } } match } ::f fn";
    assert_eq!(outline(text), "TakeEntry Match1{RestoreEntry}{RestoreEntry}");
}

#[test]
fn effects_follow_calls_recursion_and_impls() {
    let effect = |text: &str| {
        let (program, id) = checked(text);
        Effects::default().of_function(&program, id)
    };
    assert_eq!(effect("(i64 -- i64) { 2 / } ::g fn (i64 -- i64) { g g } ::f fn"), Effect::Total);
    assert_eq!(effect("(i64 -- i64) { f 1 + } ::g fn (i64 -- i64) { g } ::f fn"), Effect::Partial);
    let noisy = "::Stringifiable { (Self -- String) { drop 1 print \"\" } to_str: } ::Grid impl";
    let shows = "(Array<Grid> -- String) { to_str } ::f fn";
    assert_eq!(effect(&format!("{GRID}{shows}")), Effect::Total);
    assert_eq!(effect(&format!("{GRID}{noisy} {shows}")), Effect::Impure);
}

#[test]
fn a_value_lives_around_a_loop_but_not_past_a_break() {
    let text = "(String --) { 1 3 { 2 == { dup print break } { dup emit } if } for drop } ::f fn";
    let function = prepared(text);
    let liveness = Liveness::of(&function);
    let mut lives_on = Vec::new();
    function.code().unwrap().walk(&mut |stmt| {
        if stmt.args == function.params {
            lives_on.push(liveness.is_live(stmt.args[0], liveness.after(stmt)));
        }
    });
    assert_eq!(lives_on, [false, true]);
}
