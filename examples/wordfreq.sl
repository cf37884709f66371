// Lists the most frequent words of a file.
//
//     slc run examples/wordfreq.sl FILE [COUNT]

/// A letter is a character that has an upper and a lower case.
(char -- bool) { to_str dup upper swap lower != } ::is_letter fn

/// The words of a text, in lower case. An apostrophe between letters is part of its word.
(String -- Array<String>) {
    lower "’" "'" replace
    { dup is_letter over '\'' == or { } { drop ' ' } if } map "" join
    words { "'" split { "" != } filter "'" join } map
    { "" != } filter
} ::split_words fn

/// How often each word occurs.
(Array<String> -- HashMap<String i64>) {
    HashMap swap { // counts word
        dup2 lookup { Some(count) => { count 1 + } None => { 1 } } match insert
    } each
} ::tally fn

/// The most frequent words first, and those that tie by the alphabet.
(HashMap<String i64> i64 -- Array<Pair<String i64>>) { // counts limit
    swap entries { { Pair(word count) => { count neg word Pair } } match } sort_by
    tuck length min 0 swap slice
} ::leaders fn

(--) { "usage: wordfreq FILE [COUNT]" eprint 2 exit } ::usage fn

/// How many words to list.
(-- i64) {
    args length {
        1 => { 10 }
        2 => { args 1 at try_parse:u32 { Some(count) => { count to_i64 } None => { usage 0 } } match }
        _ => { usage 0 }
    } match
} ::wanted fn

wanted args 0 at read split_words tally swap leaders
{ { Pair(word count) => { "%7d %s" [count word] format print } } match } each
