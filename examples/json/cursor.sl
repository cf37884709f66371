// A place in a text, and faults that name such a place.

/// A text, and how many of its characters have been read.
(String i64 --) { text: offset: } ::Cursor struct

/// What is wrong, and where. Lines and columns count from 1.
(i64 i64 String --) { line: column: message: } ::Fault struct

::Stringifiable {
    (Self -- String) { { Fault(line column message) } let "%d:%d: %s" [line column message] format } to_str:
} ::Fault impl

/// What was read at a cursor, or why nothing could be.
(Result<T Fault> --) ::Read<T> alias

/// The next character, unless the text is at its end.
(Cursor -- Option<char>) { { Cursor(text offset) } let
    offset text length < { text offset at Option::Some } { Option::None } if
} ::peek fn

/// Moves on by so many characters.
(Cursor i64 -- Cursor) { { count } let ::offset { count + } modify } ::advance fn

/// Whether the next character is one of these.
(Cursor String -- bool) { { characters } let
    peek { Some(c) => { characters c to_str contains } None => { false } } match
} ::sees fn

/// Moves past a run of these characters.
(Cursor String -- Cursor) { { characters } let { dup characters sees } { 1 advance } while } ::skip_all fn

/// Moves past what JSON counts as white space.
(Cursor -- Cursor) { " \t\r\n" skip_all } ::skip_space fn

/// Up to so many of the characters that come next.
(Cursor i64 -- String) { { Cursor(text offset) count } let
    text offset offset count + text length min substr
} ::ahead fn

/// Moves past a piece of text if that comes next, and says whether it did.
(Cursor String -- Cursor bool) { { piece } let
    dup piece length ahead piece == { piece length advance true } and
} ::accept fn

/// The text from one cursor up to a later one.
(Cursor Cursor -- String) { { Cursor(text start) Cursor(_ end) } let text start end substr } ::between fn

/// A fault at the cursor.
(Cursor String -- Fault) { { Cursor(text offset) message } let
    text offset take "\n" split { rows } let
    rows length  rows last length 1 +  message Fault
} ::fault_at fn

/// A fault that says what should have come next, and what came.
(Cursor String -- Cursor Fault) { { wanted } let
    dup peek { Some(c) => { "`%s`" [c] format } None => { "the end" } } match { found } let
    dup "expected %s, found %s" [wanted found] format fault_at
} ::expected fn

::Cursor ::cursor export
::Fault ::cursor export
::Read ::cursor export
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
