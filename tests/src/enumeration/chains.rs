//! Chains of three sequence words, whose blocks may print, fail or return.
//!
//! A chain runs as one loop only where the order of all that stays the same.

use super::{Case, Family, NAME};

/// Each starts from the array `xs` and the number `n`.
const SOURCES: [&str; 5] = [
    "xs",
    "xs { dup print } map",
    "xs { 12 swap / } map",
    "xs { 1 > } filter",
    "xs enumerate to_map values",
];

const STEPS: [&str; 8] = [
    "",
    "2 take",
    "n take",
    "n skip",
    "{ 60 swap 1 + / n + } par_map",
    "{ dup emit 2 % } filter",
    "{ positive ? } map",
    "to_set { 1 + } map 1 skip",
];

const ENDS: [&str; 9] = [
    "first",
    "last",
    "{ 2 > } count",
    "{ dup emit 3 == } position -1 unwrap_or",
    "{ 2 % } max_by",
    "product",
    "3 take length",
    "{ 0 swap range } flat_map sum",
    "0 swap { + dup 4 > { Option::Some return } when } each",
];

const PRELUDE: &str =
    "(i64 -- Option<i64>) { dup 0 > { Option::Some } { drop Option::None } if } ::positive fn\n";

pub fn family() -> Family {
    let mut cases = Vec::new();
    for (source, step) in SOURCES.iter().flat_map(|source| STEPS.map(|step| (source, step))) {
        cases.extend(ENDS.map(|end| Case {
            function: format!("(Array<i64> i64 -- Option<i64>) {{ {{ xs n }} let {source} {step} {end} Option::Some }}"),
            calls: format!("[3 1 4 5] 1 {NAME} print [5 3 -2 3 6] 3 {NAME} print [5 3 4 0] 2 {NAME} print [2] -1 {NAME} print"),
            expected: None,
        }));
    }
    Family { name: "chains", prelude: PRELUDE.into(), cases }
}
