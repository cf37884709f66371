//! Arithmetic on a value whose range is partly known, tried on every `i8`.
//!
//! The batches are built with overflow checks, so a plain operator that can wrap after all is a panic.

use super::{Case, Family, NAME};

/// Each leaves a value for `n`, and runs `BODY` on it or on others.
const NARROWINGS: [&str; 16] = [
    "n 126 < { n BODY } when",
    "n 126 <= { n BODY } when",
    "n -127 > { n BODY } { n BODY } if",
    "n 0 < n 63 > or { return } when n BODY",
    "n 0 > n 64 <= and not { n BODY } { n BODY } if",
    "1 n >= { n BODY } { n BODY } if",
    "n 64 % BODY",
    "n 64 & n 63 & | BODY",
    "n 1 shr BODY",
    "n 2 / 64 + BODY",
    "n abs BODY",
    "n 0 max 63 min BODY",
    "n 127 == { 120 n { BODY } for } when",
    "n 120 > { n { dup 127 < } { 1 + dup BODY } while drop } when",
    "n 0 == { 1:i8 9 { 2 * dup BODY } times drop } when",
    "n halved BODY",
];

const BODIES: [&str; 4] = [
    "dup 1 + emit dup 2 + emit 2 - emit",
    "dup 2 * emit dup neg emit 64 + emit",
    "dup 0 != { dup -128:i8 swap / emit 100:i8 swap % } when emit",
    "dup 0 >= { dup 7 <= { 3:i8 over shl emit } when dup 8 <= { -3:i8 over shr emit } when } when drop",
];

pub fn family() -> Family {
    let case = |narrowing: &str, body: &str| Case {
        function: format!("(i8 --) {{ {{ n }} let {} }}", narrowing.replace("BODY", body)),
        calls: format!("-128:i8 127 {{ {NAME} }} for"),
        expected: None,
    };
    let cases =
        NARROWINGS.iter().flat_map(|narrowing| BODIES.map(|body| case(narrowing, body))).collect();
    Family {
        name: "ranges",
        prelude: "(i8 -- i8) { dup 0 < { return } when 2 / } ::halved fn\n".into(),
        cases,
    }
}
