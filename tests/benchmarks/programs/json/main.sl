// Makes random JSON documents, writes them as text, parses them back and gathers statistics.

(u64 --) { state: } ::Rng struct

/// A random integer from 0 up to, but not including, the bound.
(Rng i64 -- Rng i64) { { Rng(state) bound } let
    state 6364136223846793005 * 1442695040888963407 + { fresh } let
    fresh Rng  fresh 33 shr to_i64 bound %
} ::below fn

(--) { Null Flag(bool) Num(i64) Text(String) List(Array<Json>) Object(Array<Pair<String Json>>) } ::Json union
(Array<char> i64 --) { text: pos: } ::Parser struct
(i64 i64 HashMap<String i64> --) { nodes: total: names: } ::Stats struct

["id" "name" "tags" "price" "owner" "items" "created" "status"] ::vocabulary const

(Rng -- Rng String) { 8 below vocabulary swap at } ::word fn

(Rng i64 -- Rng Json) { { level } let
    level 0 == { 4 } { 8 } if below {
        0 => { Json::Null }
        1 => { 2 below 1 == Json::Flag }
        2 => { 100000 below Json::Num }
        3 => { word { prefix } let 1000 below prefix swap concat Json::Text }
        4 | 5 => { 7 below 1 swap range { drop level 1 - generate } map Json::List }
        _ => { 7 below 1 swap range { drop word { key } let level 1 - generate key swap Pair } map Json::Object }
    } match
} ::generate fn

(Json -- String) {
    {
        Null => { "null" }
        Flag(b) => { b to_str }
        Num(n) => { n to_str }
        Text(s) => { "\"%s\"" [s] format }
        List(items) => { "[%s]" [items { render } map "," join] format }
        Object(fields) => {
            fields { { Pair(key value) } let "\"%s\":%s" [key value render] format } map "," join { body } let
            "{%s}" [body] format
        }
    } match
} ::render fn

(Parser -- char) { { Parser(text pos) } let
    pos text length < { text pos at } { '\0' } if
} ::peek fn

(Parser i64 -- Parser) { { n } let ::pos { n + } modify } ::advance fn

(Parser -- Parser String) {
    1 advance ""
    { over peek '"' != } { { parser s } let parser 1 advance  s parser peek concat } while
    { 1 advance } dip
} ::read_string fn

(Parser -- Parser Json) {
    dup peek {
        'n' => { 4 advance Json::Null }
        't' => { 4 advance true Json::Flag }
        'f' => { 5 advance false Json::Flag }
        '"' => { read_string Json::Text }
        '0'..='9' => {
            0 { over peek is_digit } { { parser n } let
                parser 1 advance  n 10 * parser peek ord '0' ord - +
            } while Json::Num
        }
        '[' => {
            1 advance [:Json]
            { over peek ']' != } { { items } let
                read_value { item } let
                dup peek ',' == { 1 advance } when
                items item push
            } while
            { 1 advance } dip Json::List
        }
        '{' => {
            1 advance []
            { over peek '}' != } { { fields } let
                read_string { key } let
                1 advance read_value { value } let
                dup peek ',' == { 1 advance } when
                fields key value Pair push
            } while
            { 1 advance } dip Json::Object
        }
        _ => { "unexpected character" fail }
    } match
} ::read_value fn

(Stats Json -- Stats) { { json } let
    ::nodes { 1 + } modify
    json {
        Num(n) => { ::total { n + } modify }
        List(items) => { items { visit } each }
        Object(fields) => {
            fields { { Pair(key value) } let
                ::names { key 0 { 1 + } upsert } modify  value visit
            } each
        }
        _ => { }
    } match
} ::visit fn

args first parse:i64 { n } let
0  0 0 HashMap Stats  17 Rng
n { { size stats rng } let
    rng 5 generate { rng document } let
    document render { text } let
    text chars 0 Parser read_value nip { parsed } let
    parsed document != { "the round trip failed" fail } when
    size text length +  stats parsed visit  rng
} times drop { size Stats(nodes total names) } let
"chars %d nodes %d total %d prices %d" [size nodes total names "price" 0 lookup_or] format print
