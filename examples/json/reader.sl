// From text to a value. Each `read_…` takes a cursor, and gives it back with a `Result` on top.

::value use
::cursor use
::strings use

"0123456789" ::digits const

/// Moves past one or more digits, and says whether there were any.
(Cursor -- Cursor bool) { dup digits skip_all swap digits sees } ::accept_digits fn

/// Moves past a number, or up to the place where a digit is missing.
(Cursor -- Cursor bool) {
    "-" accept drop  "0" accept { accept_digits } or
    { "." accept not { accept_digits } or } and
    { dup "eE" sees not { 1 advance dup "+-" sees { 1 advance } when accept_digits } or } and
} ::accept_number fn

(Cursor -- Cursor Read<String>) {
    dup accept_number { tuck between Result::Ok } { nip "a digit" expected Result::Err } if
} ::read_number fn

/// Moves past a piece of text that must come next.
(Cursor String String -- Cursor Read<bool>) { { piece wanted } let
    piece accept { true Result::Ok } { wanted expected Result::Err } if
} ::demand fn

/// Reads items with commas between them, from an opening bracket to past `closer`.
(Cursor String Callable -- Cursor Read<Array<T>>) { { closer read_item } let
    1 advance skip_space closer accept { [] Result::Ok return } when
    [] swap { true } {  // items cursor
        read_item eval ? swap { push } dip
        skip_space closer accept { break } when
        "," accept { "`,` or `%s`" [closer] format expected Result::Err return } unless
    } while
    swap Result::Ok
} ::read_items fn

(Cursor -- Cursor Read<Member>) {
    skip_space read_string ? { key } let
    skip_space ":" "`:`" demand ? drop
    read_value ? key swap Member Result::Ok
} ::read_member fn

(Cursor -- Cursor Read<Json>) {
    skip_space dup peek {
        Some('[') => { "]" { read_value } read_items ? Json::List }
        Some('{') => { "}" { read_member } read_items ? Json::Object }
        Some('"') => { read_string ? Json::Text }
        Some('-' | '0'..='9') => { read_number ? Json::Numeral }
        Some('t') => { "true" "a value" demand ? Json::Flag }
        Some('f') => { "false" "a value" demand ? not Json::Flag }
        _ => { "null" "a value" demand ? drop Json::Null }
    } match Result::Ok
} ::read_value fn

/// Reads a whole document: one value, with nothing but white space around it. A `Fault` says where it went wrong.
///
/// ```sl
/// "[1, 2" read_json { Ok(_) => { "fine" print } Err(fault) => { fault print } } match
/// ```
/// ```text
/// 1:6: expected `,` or `]`, found the end
/// ```
(String -- Read<Json>) {
    0 Cursor read_value ? { value } let
    skip_space dup peek { "the end" expected Result::Err return } when
    drop value Result::Ok
} ::read_json fn

::read_json ::reader export

(String -- String) { read_json { Ok(_) => { "none" } Err(fault) => { fault to_str } } match } ::fault_in fn

{
    { " [ true , null ] " read_json [true Json::Flag Json::Null] Json::List Result::Ok == } "a list" test
    { "{\"k\":[]}" read_json ["k" [] Json::List Member] Json::Object Result::Ok == } "an object" test
    {
        "0 -0 12.50 1e9 -3.0E-07 123456789012345678901234567890" words
        { dup read_json swap Json::Numeral Result::Ok == } all
    } "numbers keep their spelling" test
} "values" test_suite

{
    { "01 - 1. .5 1e +1 1.e2" words { read_json } any not } "malformed numbers" test
    { "" fault_in "1:1: expected a value, found the end" == } "an empty text" test
    { "[1,]" fault_in "1:4: expected a value, found `]`" == } "a trailing comma" test
    { "[1\n 2]" fault_in "2:2: expected `,` or `]`, found `2`" == } "a missing comma" test
    { "{\"a\" 1}" fault_in "1:6: expected `:`, found `1`" == } "a missing colon" test
    { "{} x" fault_in "1:4: expected the end, found `x`" == } "text after the value" test
} "faults" test_suite
