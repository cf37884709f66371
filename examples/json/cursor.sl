// A place in a text, and faults that name such a place.

/// A text, and how many of its characters have been read.
(String i64 --) { text: offset: } ::Cursor struct

/// What is wrong, and where. Lines and columns count from 1.
(i64 i64 String --) { line: column: message: } ::Fault struct

::Stringifiable {
    (Self -- String) {
        { Fault(line column message) => { "%d:%d: %s" [line column message] format } } match
    } to_str:
} ::Fault impl

/// The next character, unless the text is at its end.
(Cursor -- Option<char>) { { Cursor(text offset) => {
    offset text length < { text offset at Option::Some } { Option::None } if
} } match } ::peek fn

/// Moves on by so many characters.
(Cursor i64 -- Cursor) { over ::offset get + ::offset set } ::advance fn

/// Whether the next character is one of these.
(Cursor String -- bool) { // cursor characters
    swap peek { Some(c) => { c to_str contains } None => { drop false } } match
} ::sees fn

/// Moves past a run of these characters.
(Cursor String -- Cursor) { { characters => {
    { dup characters sees } { 1 advance } while
} } match } ::skip_all fn

/// Moves past what JSON counts as white space.
(Cursor -- Cursor) { " \t\r\n" skip_all } ::skip_space fn

/// Up to so many of the characters that come next.
(Cursor i64 -- String) { Pair { Pair(Cursor(text offset) count) => {
    text offset offset count + text length min substr
} } match } ::ahead fn

/// Moves past a piece of text if that comes next, and says whether it did.
(Cursor String -- Cursor bool) { { piece => {
    dup piece length ahead piece == { piece length advance true } { false } if
} } match } ::accept fn

/// The text from one cursor up to a later one.
(Cursor Cursor -- String) { // start end
    ::offset get over ::offset get - ahead
} ::between fn

/// A fault at the cursor.
(Cursor String -- Fault) { Pair { Pair(Cursor(text offset) message) => {
    text 0 offset substr "\n" split
    dup length swap pop nip length 1 + message Fault
} } match } ::fault_at fn

/// A fault that says what should have come next, and what came.
(Cursor String -- Fault) { { wanted => {
    dup peek { Some(c) => { "`" c concat "`" concat } None => { "the end" } } match
    { found => { "expected %s, found %s" [wanted found] format fault_at } } match
} } match } ::expected fn

::Cursor ::cursor export
::Fault ::cursor export
::peek ::cursor export
::advance ::cursor export
::sees ::cursor export
::skip_all ::cursor export
::skip_space ::cursor export
::ahead ::cursor export
::accept ::cursor export
::between ::cursor export
::fault_at ::cursor export
::expected ::cursor export

{ "ab" 2 Cursor peek not } "nothing follows the end" test
{ "nul" 0 Cursor "null" accept not swap ::offset get 0 == and } "half a word is not accepted" test
{ "é\nçx" 3 Cursor "oops" fault_at to_str "2:2: oops" == } "columns count characters" test
