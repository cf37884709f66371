//! Hints for a name that means nothing.

use super::wording::listed;

const IMPORTS: &[&str] = &["import", "include", "require"];

/// What people type who know Forth, Rust or another language, and what SL has for it.
const HABITS: &[(&[&str], &str)] = &[
    (&[".", "cr", "println", "puts", "echo"], "`print` writes a value and a line break"),
    (&[".s"], "`slc run --stack` shows the stack at the end, and `slc stacks` its types"),
    (&[":", ";", "def", "function"], "a function is `(i64 -- i64) { dup * } ::name fn`"),
    (&["then", "else", "endif"], "a choice is `condition { … } { … } if`"),
    (&["do", "loop", "i"], "a counted loop is `1 10 { … } for`, with the counter on top"),
    (&["begin", "until", "again"], "a loop is `{ condition } { … } while`"),
    (&["let", "var", "variable", "mut", "->"], "`{ name => { … } } match` names the top value"),
    (&["constant"], "a constant is `value ::name const`"),
    (&["return"], "a function gives what its body leaves on the stack"),
    (&["="], "`==` compares"),
    (&["<>"], "`!=` tests for a difference"),
    (&["mod"], "`%` gives the remainder"),
    (&["**", "pow"], "`^` raises to a power"),
    (&["&&"], "`and` joins two conditions"),
    (&["||"], "`or` joins two conditions"),
    (&["!", "invert"], "`not` reverses a condition, and `bitnot` the bits"),
    (&["xor"], "`bitxor` gives the bits that differ"),
    (&["<<", "lshift"], "`shl` shifts left"),
    (&[">>", "rshift"], "`shr` shifts right"),
    (&["negate"], "`neg` changes the sign"),
    (IMPORTS, "`::name use` brings in the module `name.sl`"),
    (&["when", "unless"], "a choice with one branch is `condition { … } { } if`"),
    (&["times"], "`1 n { drop … } for` repeats a block"),
    (&["keys", "values"], "`entries` gives a map's keys and values as `Pair`s"),
    (&["first", "head"], "`0 at` gives the first element"),
    (&["last"], "`pop` takes the last element off"),
    (&["append"], "`push` adds an element, and `concat` an array"),
    (&["help"], "`slc doc` lists the words, and `slc doc WORD` explains one"),
    (&["quit", "bye"], "`0 exit` ends a program, and Ctrl-D the REPL"),
    (&["clear"], "`1 depth 1 - { drop2 } for` empties the stack"),
    (&["len", "size", "count"], "`length` counts elements or characters"),
    (&["to_string"], "`to_str` gives a value's text"),
    (&["clone"], "`dup` copies a value"),
    (&["unwrap"], "`{ Some(x) => { x } None => { \"why\" fail } } match` takes the value out"),
    (&["call", "execute", "apply"], "`eval` runs a block"),
    (&["as"], "`to_i64`, `to_f64` and their kin convert numbers"),
];

/// Whether the word can only be a later part of a statement in Forth.
pub(super) fn continues_statement(name: &str) -> bool {
    ["else", "then", "endif", "i", "loop", "until", "again"].contains(&name)
}

pub(super) fn starts_import(name: &str) -> bool {
    IMPORTS.contains(&name)
}

pub fn foreign_word_hint(name: &str) -> Option<String> {
    HABITS.iter().find(|(names, _)| names.contains(&name)).map(|(_, hint)| hint.to_string())
}

/// The candidate that `name` is most likely a misspelling of.
pub fn similar<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let letters: Vec<char> = name.to_lowercase().chars().take(LONGEST).collect();
    let allowed = letters.len() / 3;
    let near = candidates.into_iter().filter(|it| *it != name && it.len() <= LONGEST);
    near.filter(|it| it.chars().count().abs_diff(letters.len()) <= allowed)
        .map(|it| (distance(&letters, &it.to_lowercase().chars().collect::<Vec<_>>()), it))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

pub(super) fn did_you_mean<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    similar(name, candidates).map(|candidate| format!("did you mean `{candidate}`?"))
}

/// The member that was probably meant, or else the first few that there are. `what` they are called.
pub(super) fn choices<'a>(
    name: &str,
    what: &str,
    members: impl Iterator<Item = &'a str> + Clone,
) -> String {
    const SHOWN: usize = 12;
    did_you_mean(name, members.clone()).unwrap_or_else(|| match members.clone().count() {
        0 => format!("it has no {what}"),
        count => format!(
            "its {what} are {}{}",
            listed(members.take(SHOWN)),
            if count > SHOWN { ", …" } else { "" }
        ),
    })
}

/// How many letters must be added, removed, replaced or exchanged with their neighbour.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replace.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

#[cfg(test)]
mod tests {
    use super::similar;

    #[test]
    fn finds_slips_and_ignores_strangers() {
        let words = ["print", "swap", "dup", "drop"];
        assert_eq!(similar("pritn", words), Some("print"));
        assert_eq!(similar("DUP", words), Some("dup"));
        assert_eq!(similar("sawp", words), Some("swap"));
        assert_eq!(similar("zebra", words), None);
    }
}
