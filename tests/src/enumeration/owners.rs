//! Changes of a value whose old self is still needed: every change, with every later use, across every gap.
//!
//! The repairs move such a use before the change, or the change after it, and must keep each result, each
//! effect and the first failure.

use super::{Case, Family, NAME, choose, styles};

const PRELUDE: &str = r#"(Array<i64> Array<Array<i64>> i64 --) { xs: rows: turns: } ::Board struct
(-- Board) { 3 6 range 1 3 range { 1 swap range } map 0 Board } ::board fn
(Array<i64> i64 -- i64) { at } ::nth fn
(Array<i64> i64 -- Option<Array<i64>>) { { xs i } let
    i 1 == { Option::None return } when  xs i 9 put Option::Some } ::try_put fn
(Array<Array<i64>> i64 -- Array<i64>) { { rows i } let
    [] rows { dup length i > { nip break } { drop } if } each } ::search fn
(Board i64 -- Array<i64>) { dup emit swap ::rows get swap at } ::loud_row fn
(Board i64 -- Board) { { i } let ::xs { i 8 put } modify } ::mark fn
(Board -- i64) { 0 swap ::rows get { sum + } each } ::weigh fn
(Board -- i64) { 0 swap ::xs get { + } each } ::total fn
(Board i64 -- Array<i64>) { swap ::rows get swap at } ::row fn
(Array<Array<i64>> -- Array<Array<i64>> Array<i64>) { pop } ::last_row fn
(Board Array<Array<i64>> -- Board) { ::rows set } ::with_rows fn
"#;

const ROW_OF_ROWS: &str = "b ::rows get { rows } let rows i at";

/// Each has what is changed, the changes, the later uses, and how `new` goes back into the board `b`.
const KINDS: [(&str, &[&str], &[&str], &str); 8] = [
    (
        "b ::xs get",
        &["i 7 put", "i push", "i try_put { Some(done) => { done } None => { old } } match"],
        &[
            "old j at",
            "old i at",
            "old j nth",
            "old sum",
            "j 0 > { old j at } { old length } if",
            "old print 0",
            "new 0 at 4 - old swap at",
        ],
        "b new ::xs set",
    ),
    (
        "b i row",
        &["0 7 put", "j push"],
        &["b j row sum", "b ::turns get", "b weigh", "b total", "old 0 at"],
        "b b ::rows get j 0 > { i new put } when ::rows set",
    ),
    (
        "i 0 > { b ::rows get i search } { b i loud_row } if",
        &["0 7 put", "j 7 put"],
        &["0", "b ::rows get length", "b ::rows get j at sum"],
        "b b ::rows get j 2 + 2 - new put ::rows set",
    ),
    (
        "b ::rows get",
        &["last_row i 7 put push", "next { Some(r) => { r i 7 put push } None => { } } match"],
        &["0", "b weigh", "old length"],
        "b new with_rows",
    ),
    (
        "b",
        &["i mark", "i mark j mark"],
        &["old weigh", "old total", "old j row sum", "old ::xs get j at"],
        "new",
    ),
    ("b ::xs get", &["i 7 put"], &["0", "j", "old length"], "j 0 > { b new ::xs set } { b } if"),
    (ROW_OF_ROWS, &["0 7 put", "j push"], &["0"], "b rows i new put rows print ::rows set"),
    (ROW_OF_ROWS, &["j push"], &["0"], "b rows i new put rows j new put concat ::rows set"),
];

const GAPS: [&str; 4] = ["", "i print", "12 j / drop", "j 1 == { b return } when"];
/// The last call may fail in the change, in the use, or in both.
const LAST_KEYS: [&str; 4] = ["0 9", "9 0", "9 8", "-1 -2"];

pub fn family(style_count: usize) -> Family {
    let mut cases = Vec::new();
    for (source, changes, uses, store) in KINDS {
        for (change, later, gap) in
            changes.iter().flat_map(|c| uses.iter().flat_map(move |u| GAPS.map(|g| (c, u, g))))
        {
            cases.extend(styles(cases.len() / style_count.min(LAST_KEYS.len()), style_count, LAST_KEYS.len()).map(|mut style| {
                let keys = format!("[0 2 Pair 2 2 Pair 1 1 Pair 2 1 Pair {} Pair]", choose(&mut style, &LAST_KEYS));
                Case {
                    function: format!(
                        "(Board i64 i64 -- Board) {{ {{ b i j }} let {source} {{ old }} let old {change} {{ new }} let\n  {gap} {later} print {store} }}"
                    ),
                    calls: format!("{keys} {{ {{ Pair(i j) }} let board i j {NAME} print board dup i j {NAME} print print }} each"),
                    expected: None,
                }
            }));
        }
    }
    Family { name: "owners", prelude: PRELUDE.into(), cases }
}
