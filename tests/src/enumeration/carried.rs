//! Loops that shuffle and replace the values that they carry, before and after a jump.
//!
//! In Rust the values are variables, and a jump reads them all without naming one.

use super::{Case, Family, NAME};

/// Each takes two strings and a number, and leaves the same types.
const STEPS: [&str; 3] = ["", "{ swap } dip", "drop i 10 *"];
const JUMPS: [&str; 2] = ["continue", "break"];

pub fn family() -> Family {
    let mut cases = Vec::new();
    for choice in 0..STEPS.len().pow(5) {
        let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(|it| STEPS[choice / 3_usize.pow(it) % 3]);
        for jump in JUMPS {
            let inner = format!("i 4 == {{ {a} {jump} }} {{ {b} }} if");
            let pass = format!("i 2 % 1 == {{ {d} }} {{ {inner} {c} }} if {e}");
            let body = format!("1 swap {{ {{ i => {{ {pass} }} }} match }} for");
            cases.push(Case {
                function: format!("(String String i64 i64 -- String String i64) {{ {body} }}"),
                calls: format!(
                    "[3 4 7] {{ {{ \"a\" \"b\" 0 }} dip {NAME} print print print }} each"
                ),
                expected: None,
            });
        }
    }
    Family { name: "carried", prelude: String::new(), cases }
}
