//! The loops that are rewritten for speed, and their neighbours that must not be: over the rows of grids, over
//! the fields of structs, and those that collect an array.

use super::{Case, Family, NAME};

const PRELUDE: &str = "(Array<i64> i64 --) { cells: total: } ::World struct
(-- Array<Array<i64>>) { 1 3 range { dup 2 + range } map } ::grid fn
(World -- World) { dup ::total get 1 + ::total set } ::counted fn
(World i64 i64 -- World) { { x y } let ::cells { x y put } modify } ::marked fn
(World i64 i64 -- World) { dup2 > { marked counted } { drop2 dup ::total get emit } if } ::stepped fn
(World i64 i64 -- World) { { w x y } let x 1 == { w return } when  w x 6 y 3 - / marked } ::skipping fn
(World i64 i64 -- World) { dup 0 > { 1 - deep counted } { marked } if } ::deep fn
";

/// The value for column `x` of row `y` of the grid `g`. The grid `h` is only read.
const CELLS: [&str; 7] = [
    "x",
    "g y at x at 2 *",
    "g y 1 - at x at",
    "g 0 at x at 1 +",
    "h y at x at h 1 at 0 at +",
    "x print h y 1 + at length",
    "x 1 == { g break } when g length",
];
const STORES: [&str; 5] = [
    "g y g y at x v put put",
    "g y { x { v + } modify } modify",
    "g v 2 > { 1 y + g y 1 + at x v put put } when",
    "g y g y at x v put put dup 0 at print",
    "g y g y at x v put put dup print",
];

const WORLDS: [&str; 10] = [
    "w x y marked",
    "w x y stepped",
    "w x y skipping",
    "w x y deep",
    "w x y marked w ::cells get x at print",
    "w ::cells { x y put } modify",
    "w w ::cells get x w ::total get put ::cells set dup ::total get x + ::total set",
    "w x y > { ::cells { x 0 put } modify break } { 5 ::total set } if",
    "w w ::cells get 0 x { y put } for ::cells set",
    "w ::cells { x y put } modify dup print",
];

const SOURCES: [&str; 6] = [
    "cells",
    "1 n range",
    "0 n 1 - range",
    "cells 1 over length slice",
    "cells { 1 + } map",
    "cells { 1 > } filter n over length slice",
];
const STEPS: [&str; 3] =
    ["tuck + swap", "dup print 12 swap / tuck + swap", "over 3 > { 2 * } when"];
const ENDS: [&str; 4] = ["", "\", \" join print []", "\"\" join print []", "dup \"-\" join print"];

const PAIRS: [&str; 3] =
    ["ws enumerate", "ws ws 1 skip zip", "ws { upper } map ws { length 1 > } filter zip"];
const USES: [&str; 4] = [
    "{ { Pair(a b) } let a print b print } each \"\"",
    "{ ::second get '!' concat } map \"\" join",
    "{ dup ::second get length 1 > { ::first get to_str } { ::second get } if } map \"\" join",
    "\"\" { { s Pair(a b) } let \"%s%%%s:%3s\" [s a b] format } foldl",
];

const PIECES: [&str; 6] = [
    "2 at",
    "dup length 3 == { 1 at } { 0 at } if",
    "dup length print 0 at",
    "{ [a b] => { b a concat } [a \"b\" c ..] => { c } _ => { \"none\" } } match",
    "{ [.. z] => { z } [] => { \"\" } } match",
    "{ p } let \"<\" p 1 at concat \"%\" concat p 0 at length concat",
];

pub fn family() -> Family {
    let mut cases = Vec::new();
    let mut add =
        |function: String, calls: String| cases.push(Case { function, calls, expected: None });
    for (index, (cell, store)) in
        CELLS.iter().flat_map(|cell| STORES.map(|store| (cell, store))).enumerate()
    {
        let last = ["2 5", "3 2", "0 2"][index % 3];
        add(
            format!(
                "(Array<Array<i64>> Array<Array<i64>> i64 i64 -- Array<Array<i64>>) {{ {{ h y n }} let\n  0 n {{ {{ g x }} let {cell} {{ v }} let {store} }} for }}"
            ),
            format!(
                "grid grid 7 -1 {NAME} print grid dup dup 1 2 {NAME} print print grid grid {last} {NAME} print"
            ),
        );
    }
    for pass in WORLDS {
        add(
            format!(
                "(World i64 -- World) {{ {{ y }} let 0 y 1 + {{ {{ w x }} let {pass} }} for }}"
            ),
            format!("1 4 range 9 World dup 1 {NAME} print dup -3 {NAME} print 3 {NAME} print"),
        );
    }
    for (source, step) in SOURCES.iter().flat_map(|source| STEPS.map(|step| (source, step))) {
        for end in ENDS {
            add(
                format!(
                    "(World i64 -- World) {{ {{ World(cells total) n }} let total {source} {{ {step} }} map {end} swap World }}"
                ),
                format!(
                    "1 4 range 1 World dup 2 {NAME} print dup 0 {NAME} print print [2 0] 0 World 9 {NAME} print"
                ),
            );
        }
    }
    for (pairs, usage) in PAIRS.iter().flat_map(|pairs| USES.map(|usage| (pairs, usage))) {
        add(
            format!("(Array<String> -- String) {{ {{ ws }} let {pairs} {usage} }}"),
            format!("\"a bc déf g\" words {NAME} print [] {NAME} print"),
        );
    }
    for usage in PIECES {
        add(
            format!("(String -- String) {{ \",\" split {usage} }}"),
            format!("[\"a,b,c,d,e\" \"a,b,c\" \"é,\" \"\"] {{ {NAME} print }} each"),
        );
    }
    Family { name: "loops", prelude: PRELUDE.into(), cases }
}
