//! Hints for a name that means nothing.

use super::wording::listed;
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};

const IMPORTS: &[&str] = &["import", "include", "require"];

/// What people type who know Forth, Rust or another language, and what SL has for it.
const HABITS: &[(&[&str], &str)] = &[
    (&[".", "cr", "println", "puts", "echo"], "`print` writes a value and a line break"),
    (&[".s"], "`slc run --stack` shows the stack at the end, and `slc stacks` its types"),
    (&[":", ";", "def", "function"], "a function is `(i64 -- i64) { dup * } ::name fn`"),
    (&["then", "else", "endif"], "a choice is `condition { … } { … } if`"),
    (&["do", "loop", "i"], "a counted loop is `1 10 { … } for`, with the counter on top"),
    (&["step_by", "step"], "`start end step { … } for_by` counts in steps"),
    (&["begin", "until", "again"], "a loop is `{ condition } { … } while`"),
    (&["var", "variable", "mut", "->", ":>", "to", "locals"], "`{ name } let` names the top value"),
    (&["constant"], "a constant is `value ::name const`"),
    (&["="], "`==` compares"),
    (&["<>"], "`!=` tests for a difference"),
    (&["**", "pow"], "`^` raises to a power"),
    (&["&&"], "`and` joins two conditions"),
    (&["||"], "`or` joins two conditions"),
    (&["!", "invert"], "`not` reverses a condition, and `bitnot` the bits"),
    (&["xor"], "`bitxor` gives the bits that differ"),
    (&["<<", "lshift"], "`shl` shifts left"),
    (&[">>", "rshift"], "`shr` shifts right"),
    (&["negate"], "`neg` changes the sign"),
    (IMPORTS, "`::name use` brings in the module `name.sl`"),
    (&["head", "front", "peek"], "`first` gives the first element, and `3 take` the first three"),
    (&["tail", "rest"], "`1 skip` gives all but the first element"),
    (
        &["and_then", "map_err", "or_else"],
        "`?` passes a `None` or an `Err` on, and `match` takes one apart",
    ),
    (&["filter_map"], "`flat_map` keeps `[x]` and leaves out `[]`"),
    (&["pi", "PI"], "`-1 acos ::pi const` defines it"),
    (&["rem", "modulo", "fmod"], "`%` gives the remainder, and `mod` one that is never negative"),
    (&["nth"], "`array index at` gives an element"),
    (&["expect"], "`unwrap` takes the value out, and `\"why\" ok_or ?` returns an error"),
    (&["unwrap_or_default", "unwrap_or_else"], "`default unwrap_or` takes the value out"),
    (&["try", "catch", "except"], "a function gives a `Result`, and `?` passes its `Err` on"),
    (&["raise", "throw", "panic", "abort"], "`\"why\" fail` stops with a run-time error"),
    (&["leave"], "`break` leaves a loop, and `return` a function"),
    (&["switch", "case", "cond"], "`{ pattern => { … } … } match` chooses among cases"),
    (&["type", "typedef"], "`(Array<i64> --) ::Name alias` names a type"),
    (
        &["argmax", "max_by_key", "supremum"],
        "`maximum` and `{ key } max_by` give the greatest element",
    ),
    (&["argmin", "min_by_key", "infimum"], "`minimum` and `{ key } min_by` give the least element"),
    (&["index", "index_of", "find_index"], "`{ test } position` finds an element"),
    (&["sorted", "sort_by_key"], "`sort` and `{ key } sort_by` order an array"),
    (&["rev", "reversed"], "`reverse` turns an array or a string round"),
    (&["fold", "inject"], "`array start { … } reduce` folds"),
    (&["prod"], "`product` multiplies the elements"),
    (&["dedup", "distinct", "uniq", "members"], "`unique` keeps the first of equal elements"),
    (&["group", "batched"], "`n chunks` cuts an array, and `{ key } group_by` sorts it into a map"),
    (
        &["iter", "into_iter", "collect"],
        "`map`, `filter` and `each` work on an array itself, and give arrays",
    ),
    (&["is_empty"], "`length 0 ==` tests for no elements"),
    (&["is_some", "is_ok"], "a `Some` or an `Ok` is truthy, so it can be a condition"),
    (&["is_none", "is_err"], "`not` is true for a `None` or an `Err`"),
    (&["popleft", "shift", "dequeue", "unclip"], "`pop_front` takes the first element off"),
    (&["appendleft", "unshift", "prefix", "prepend"], "`push_front` adds an element at the start"),
    (&["push_back", "enqueue", "suffix"], "`push` adds an element at the end"),
    (&["VecDeque", "deque"], "an array is a queue: see `push` and `pop_front`"),
    (
        &["BinaryHeap", "heapq", "heappush", "heappop", "heapify"],
        "an array is a heap: see `heap_push` and `heap_pop`",
    ),
    (&["exchange"], "`array i j swap_at` exchanges two elements"),
    (
        &["Set", "BTreeSet", "frozenset"],
        "`HashSet` is an empty set, and `to_set` makes one of an array",
    ),
    (&["Map", "dict", "BTreeMap"], "`HashMap` is an empty map, and `to_map` makes one of pairs"),
    (&["items"], "`entries` gives a map's keys and values as `Pair`s"),
    (
        &["contains_key", "has_key", "in", "member"],
        "`container value contains` tests for a key or an element",
    ),
    (
        &["entry", "or_insert", "setdefault", "defaultdict", "Counter"],
        "`map key default { … } upsert` changes a key's value",
    ),
    (&["get_or", "get_or_default"], "`map key default lookup_or` gives a key's value"),
    (
        &["update", "change", "+=", "-=", "+!"],
        "`{ 1 + } modify` after a field or an index changes that part",
    ),
    (&["rem_euclid", "modulo"], "`mod` gives the remainder that is never negative"),
    (&["rotate_left", "rol", "bitroll"], "`rotl` turns the bits to the left"),
    (&["rotate_right", "ror"], "`rotr` turns the bits to the right"),
    (&["count_ones", "bit_count"], "`popcount` counts the bits that are set"),
    (&["infinity", "INFINITY"], "`inf` is the greatest float"),
    (&["isdigit", "is_ascii_digit", "is_numeric"], "`is_digit` tests for `0` to `9`"),
    (&["isalpha", "is_alphabetic", "is_letter"], "`is_alpha` tests for a letter"),
    (&["isalnum", "is_alphanumeric"], "`dup is_alpha swap is_digit or` tests for either"),
    (&["isspace", "is_whitespace"], "`is_space` tests for white space"),
    (&["is_uppercase", "is_lowercase"], "`is_upper` and `is_lower` test a letter's case"),
    (&["to_uppercase", "to_lowercase"], "`upper` and `lower` convert a string"),
    (&["strip"], "`trim` removes the white space at both ends"),
    (&["as_bytes", "encode"], "`bytes` gives a string's UTF-8"),
    (&["from_utf8", "decode"], "`from_bytes` reads UTF-8"),
    (&["stdin", "read_to_string"], "`read_all` reads the input, and `read` a file"),
    (&["listdir", "read_dir", "ls"], "`list_dir` gives the names in a folder"),
    (&["getenv", "environ"], "`env` gives an environment variable"),
    (&["time", "clock", "utime"], "`now` gives the time in seconds"),
    (&["append"], "`push` adds an element, and `concat` an array"),
    (&["help"], "`slc doc` lists the words, and `slc doc WORD` explains one"),
    (&["quit", "bye"], "`0 exit` ends a program, and Ctrl-D the REPL"),
    (&["clear"], "`1 depth 1 - { drop2 } for` empties the stack"),
    (&["len", "size"], "`length` counts elements or characters"),
    (&["to_string"], "`to_str` gives a value's text"),
    (&["clone"], "`dup` copies a value"),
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

/// Offers the name that was probably meant in place of `name`, if the text at `span` ends with that.
pub(super) fn with_respelling<'a>(
    error: Diagnostic,
    sources: &Sources,
    (name, span): (&str, Span),
    candidates: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let Some(before) = sources.text(span).strip_suffix(name) else { return error };
    let start = span.start + before.len() as u32;
    error.with_fix(Span { start, ..span }, similar(name, candidates))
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
