//! Functions that work out two values from one array, and then use both.
//!
//! SL works them out in order, always and once. In Rust they may become parts of one expression.

use super::{Case, Family, NAME};

/// Each takes the array, and leaves it under an `i64`.
const SOURCES: [&str; 12] = [
    "dup length",
    "dup sum",
    "dup 1 at",
    "6 over length /",
    "pop",
    "next { Some(first) => { first } None => { 0 } } match",
    "shift",
    "dup tell",
    "dup length 2 > { 1 } { 0 } if",
    "dup length 2 > { pop } { 0 } if",
    "dup { 2 > } filter length",
    "dup { 12 swap / } map sum",
];

/// Each takes the array and the two values, and leaves the array under something to print.
const USES: [&str; 12] = [
    "-",
    "swap -",
    "1 > swap 1 > and",
    "1 > swap 1 > swap and",
    "1 > swap 1 > or",
    "1 > swap 1 > swap or",
    "swap 1 > { } { drop 9 } if",
    "1 > swap 1 > { { 1 } { 2 } if } { drop 3 } if",
    "swap 3 -1 roll push swap",
    "swap Pair",
    "nip",
    "0 swap 1 swap { drop over + } for nip",
];

const PRELUDE: &str = "(Array<i64> -- Array<i64> i64) { 4 push reverse dup length } ::shift fn
(Array<i64> -- i64) { dup print length } ::tell fn
";

pub fn family() -> Family {
    let pairs = SOURCES
        .iter()
        .flat_map(|first| SOURCES.map(|second| format!("{first} {{ {second} }} dip swap")));
    let case = |values: &str, usage: &str| Case {
        function: format!("(Array<i64> -- Array<i64>) {{ {values} {usage} print }}"),
        // The shorter the array, the more can fail.
        calls: format!("[[3 1 2 5] [4 3 1] [1 3] [2] []] {{ {NAME} print }} each"),
        expected: None,
    };
    let cases = pairs.flat_map(|values| USES.map(|usage| case(&values, usage))).collect();
    Family { name: "operands", prelude: PRELUDE.into(), cases }
}
