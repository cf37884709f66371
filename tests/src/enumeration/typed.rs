//! Each way that a typed block can be made, with each way that it can travel before it is run.
//!
//! In Rust it is an `impl Fn`, a `&dyn Fn` or an `Rc<dyn Fn>`, and must be converted wherever those meet.

use super::{Case, Family, NAME};

/// Each leaves a block for `(i64 -- i64)`. The names `n`, `xs` and `f` are the function's inputs.
const SOURCES: [&str; 7] = [
    "f",
    "{ dup print 1 + } same",
    "{ xs swap push sum n + } same",
    "{ f eval f eval } same",
    "n adder",
    "n f either",
    "f dup compose",
];

/// Each takes such a block and leaves one.
const WAYS: [&str; 11] = [
    "",
    "same",
    "n adder swap compose",
    "n swap either",
    "{ g } let n 1 > { g } { f } if",
    "1 repeat 0 at",
    "Holder ::step get",
    "1 n { drop { 2 * } compose } for",
    "n swap power",
    "{ g } let { 3 mod g descend } same",
    "unchanged",
];

/// Each takes such a block and leaves a number.
const USES: [&str; 4] = [
    "n swap eval",
    "xs swap map sum",
    "n swap descend",
    "{ g } let n 0 > { n 1 - xs g NAME } { 7 g eval } if 1 +",
];

const PRELUDE: &str = "(Callable --) { step: } ::Holder struct
(T -- T) { } ::unchanged fn
((i64 -- i64) -- (i64 -- i64)) { } ::same fn
(i64 -- (i64 -- i64)) { { n } let { n + } } ::adder fn
(i64 (i64 -- i64) -- (i64 -- i64)) { swap 1 > { drop { 3 * } return } when } ::either fn
((T -- U) (U -- V) -- (T -- V)) { { f g } let { f eval g eval } } ::compose fn
(i64 (T -- T) -- (T -- T)) { { n f } let n 0 > { n 1 - f power f compose } { f } if } ::power fn
(i64 (i64 -- i64) -- i64) { { n k } let n 0 > { n 1 - { n + k eval } descend 1 + } { 0 k eval } if } ::descend fn
";

pub fn family() -> Family {
    let mut cases = Vec::new();
    for (source, way) in SOURCES.iter().flat_map(|source| WAYS.map(|way| (source, way))) {
        for last in USES {
            cases.push(Case {
                function: format!("(i64 Array<i64> (i64 -- i64) -- i64) {{ {{ n xs f }} let {source} {way} {last} }}"),
                calls: format!("0 2 {{ [4 5] {{ 5 - }} {NAME} print }} for 1 [] 2 adder {NAME} print"),
                expected: None,
            });
        }
    }
    Family { name: "typed", prelude: PRELUDE.into(), cases }
}
