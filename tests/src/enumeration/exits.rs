//! Early exits out of loops that change a value in place.
//!
//! In Rust that value is behind a `&mut`, is a slice or has a part taken out, and each way out must undo that.

use super::{Case, Family, NAME};

/// A type, a value of it, and a change that uses the name `i`.
const STATES: [(&str, &str, &str); 6] = [
    ("Array<i64>", "[0 0 0]", "i { 1 + } modify"),
    ("Array<String>", r#"["a" "b" "c"]"#, "i { i concat } modify 0 i swap_at"),
    ("Array<Array<i64>>", "[[] [1] [2]]", "dup i at i push i swap put"),
    ("Log", "0 [] Log", "::lines { i push } modify ::count { 1 + } modify"),
    ("HashMap<i64 String>", "HashMap", r#"i "" { i concat } upsert"#),
    ("String", r#""x y z""#, "i concat"),
];

/// Each gives its body 0, 1 and 2. The name `start` has the value from before the loop.
const LOOPS: [&str; 5] = [
    "0 2 { BODY } for",
    "0 1 { drop [0 1 2] { BODY } each } for",
    r#""0 1 2" words { parse:i64 } map { BODY } each"#,
    "0 2 range { BODY 0 } map drop",
    "0 { dup 3 < } { { k } let k BODY k 1 + } while drop",
];

/// Each leaves where `i` is `stop`.
const EXITS: [&str; 5] = [
    "i stop == { i Option::Some return } when",
    "i stop unless_equal ? drop",
    "stop 0 < { \"low\" fail } when  stop 0 < { 8 emit } when  i stop unless_equal ? i emit emit",
    "i stop == { drop start Option::None return } when",
    "i stop == { stop 1 + NAME return } when",
];

const PRELUDE: &str = "(i64 Array<i64> --) { count: lines: } ::Log struct
(i64 i64 -- Option<i64>) { over == { drop Option::None } { Option::Some } if } ::unless_equal fn
";

pub fn family() -> Family {
    let mut cases = Vec::new();
    for (ty, value, change) in STATES {
        for (each, exit) in LOOPS.iter().flat_map(|each| EXITS.map(|exit| (each, exit))) {
            for pass in [format!("{change} {exit}"), format!("{exit} {change}")] {
                let body = each.replace("BODY", &format!("{{ i }} let {pass}"));
                cases.push(Case {
                    function: format!("({ty} i64 -- {ty} Option<i64>) {{ {{ start stop }} let start {body} 9 Option::Some }}"),
                    calls: format!("0 3 {{ {value} dup rot {NAME} print 1 {NAME} print print print }} for"),
                    expected: None,
                });
            }
        }
    }
    Family { name: "exits", prelude: PRELUDE.into(), cases }
}
