// Corrects typos: tries every word that is one slip away, and takes the most popular known one.

(u64 --) { state: } ::Rng struct

/// A number from 0 up to, but not including, the bound.
(Rng i64 -- Rng i64) { { bound } let
    ::state { 6364136223846793005 * 1442695040888963407 + } modify
    dup ::state get 33 shr to_i64 bound %
} ::below fn

"abcdefghijklmnopqrstuvwxyz" ::alphabet const

(Rng -- Rng char) { 26 below 'a' ord + chr } ::random_letter fn

(Rng -- Rng String) {
    6 below 3 + { letters } let
    "" letters { { random_letter } dip swap concat } times
} ::random_word fn

(Rng String -- Rng String) { { word } let
    word length below { i } let
    random_letter { letter } let
    3 below {
        0 => { word i take word i 1 + skip concat }
        1 => { word i take letter concat word i skip concat }
        _ => { word i take letter concat word i 1 + skip concat }
    } match
} ::mistype fn

(String -- HashSet<String>) { { word } let
    HashSet 0 word length { { i } let
        word i take word i skip { left right } let
        right length 0 > { left right 1 skip concat add } when
        right length 1 > { left right 1 at concat right 0 at concat right 2 skip concat add } when
        alphabet { { letter } let
            left letter concat right concat add
            right length 0 > { left letter concat right 1 skip concat add } when
        } each
    } for
} ::variants fn

(HashMap<String i64> String -- Option<String>) { { popularity word } let
    popularity word contains { word Option::Some return } when
    word variants { popularity swap contains } filter { known } let
    known length 0 == { Option::None return } when
    known { { candidate } let  popularity candidate 0 lookup_or candidate Pair } max_by Option::Some
} ::correct fn

args first parse:i64 { size } let
11 Rng [:String] 20000 { { random_word } dip swap push } times { vocabulary } let
HashMap vocabulary { { table word } let
    1000 below { uses } let
    table word 0 { uses + } upsert
} each { popularity } let

0 0 size { { right wrong } let
    vocabulary length below vocabulary swap at { word } let
    word mistype { typo } let
    popularity typo correct {
        Some(guess) { guess word == } => { right 1 + wrong }
        _ => { right wrong 1 + }
    } match
} times { _ right wrong } let
"words %d right %d wrong %d" [popularity length right wrong] format print
