// Lists the most frequent words of a file.
//
//     slc run examples/wordfreq.sl FILE [COUNT]

/// The words of a text, in lower case. An apostrophe between letters is part of its word.
(String -- Array<String>) {
    lower "’" "'" replace
    { { c { c is_alpha c '\'' == or } => { c } _ => { ' ' } } match } map "" join
    words { "'" split { "" != } filter "'" join } map
    { "" != } filter
} ::split_words fn

/// How often each word occurs.
(Array<String> -- HashMap<String i64>) { HashMap swap { 0 { 1 + } upsert } each } ::tally fn

/// The most frequent words first, and those that tie by the alphabet.
(HashMap<String i64> i64 -- Array<Pair<String i64>>) { { counts limit } let
    counts entries { { Pair(word count) } let count neg word Pair } sort_by limit take
} ::leaders fn

args {
    [path] => { path 10 }
    [path limit] { limit try_parse:u32 } => { path limit parse }
    _ => { "usage: wordfreq FILE [COUNT]" eprint 2 exit }
} match { path limit } let

path read split_words tally limit leaders { { Pair(word count) } let
    "%7d %s" [count word] format print
} each
