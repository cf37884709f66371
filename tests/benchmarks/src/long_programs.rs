//! Programs of any length, for measuring the compiler.

/// Makes a program of about this many lines.
pub type Writer = fn(usize) -> String;

pub const SHAPES: [(&str, Writer); 2] = [("functions", functions), ("one body", one_body)];

const UNIT: &str = "\
(i64 Array<i64> --) { total: items: } ::Tally@ struct
(Tally@ i64 -- Tally@) {
    dup 2 % 0 ==
    { over ::items get swap push ::items set }
    { over ::total get + ::total set } if
} ::note@ fn
(i64 -- i64) {
    [] Tally@ 1 @ 7 % { note@ } for
    { Tally@(total items) => { items { 3 * } map sum total + } } match
} ::step@ fn
";

/// Many structs and short functions, all of them used.
fn functions(lines: usize) -> String {
    let units = 0..lines / (UNIT.lines().count() + 1);
    let unit = |index: usize| format!("{UNIT}step@\n").replace('@', &index.to_string());
    format!("args length\n{}print\n", units.map(unit).collect::<String>())
}

/// Nothing but top-level code.
fn one_body(lines: usize) -> String {
    let line = |index: usize| match index % 3 {
        0 => format!("{index} + 31 * 1000003 %\n"),
        1 => format!("dup {index} > {{ 1 - }} {{ 2 + }} if\n"),
        _ => format!("\"line {index}: \" over concat print\n"),
    };
    format!("args length\n{}print\n", (0..lines).map(line).collect::<String>())
}
