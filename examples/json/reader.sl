// From text to a value. Each `read_…` takes a cursor, and gives it back with a `Result` on top.

::value use
::cursor use
::strings use

"0123456789" ::digits const

/// Runs the block on the value of an `Ok`, and passes an `Err` on.
(Cursor Result<T Fault> Callable -- Cursor Result<Json Fault>) {
    swap { Ok(x) => { x swap eval Result::Ok } Err(fault) => { drop fault Result::Err } } match
} ::into_json fn

/// Moves past one or more digits, and says whether there were any.
(Cursor -- Cursor bool) { dup digits skip_all swap digits sees } ::accept_digits fn

/// Moves past a number, or up to the place where a digit is missing.
(Cursor -- Cursor bool) {
    "-" accept drop
    "0" accept { true } { accept_digits } if
    { "." accept { accept_digits } { true } if } { false } if
    { dup "eE" sees { 1 advance accept_exponent } { true } if } { false } if
} ::accept_number fn

(Cursor -- Cursor bool) { dup "+-" sees { 1 advance } { } if accept_digits } ::accept_exponent fn

(Cursor -- Cursor Result<String Fault>) {
    dup accept_number { tuck between Result::Ok } { nip dup "a digit" expected Result::Err } if
} ::read_number fn

(Cursor String Json -- Cursor Result<Json Fault>) { // cursor word meaning
    { accept } dip swap { Result::Ok } { drop dup "a value" expected Result::Err } if
} ::read_word fn

/// Reads items with commas between them, from an opening bracket to past `closer`.
(Cursor String Callable -- Cursor Result<Array<T> Fault>) { Pair { Pair(closer read_item) => {
    1 advance skip_space closer accept { [] Result::Ok } {
        [] Option::None { true } { // cursor items fault
            drop swap read_item eval {
                Ok(item) => { swap item push }
                Err(fault) => { swap fault Option::Some break }
            } match
            swap skip_space closer accept { swap Option::None break } { } if
            "," accept { swap Option::None } {
                tuck "`,` or `" closer concat "`" concat expected Option::Some break
            } if
        } while
        { Some(fault) => { drop fault Result::Err } None => { Result::Ok } } match
    } if
} } match } ::read_items fn

(Cursor -- Cursor Result<Member Fault>) {
    skip_space read_string {
        Err(fault) => { fault Result::Err }
        Ok(key) => {
            skip_space ":" accept {
                read_value {
                    Ok(value) => { key value Member Result::Ok }
                    Err(fault) => { fault Result::Err }
                } match
            } { dup "`:`" expected Result::Err } if
        }
    } match
} ::read_member fn

(Cursor -- Cursor Result<Json Fault>) {
    skip_space dup peek {
        Some('[') => { "]" { read_value } read_items { Json::List } into_json }
        Some('{') => { "}" { read_member } read_items { Json::Object } into_json }
        Some('"') => { read_string { Json::Text } into_json }
        Some('t') => { "true" true Json::Flag read_word }
        Some('f') => { "false" false Json::Flag read_word }
        _ => {
            dup "-" digits concat sees
            { read_number { Json::Numeral } into_json } { "null" Json::Null read_word } if
        }
    } match
} ::read_value fn

/// Reads a whole document: one value, with nothing but white space around it.
(String -- Result<Json Fault>) {
    0 Cursor read_value swap skip_space
    over truthy over peek truthy and { nip "the end" expected Result::Err } { drop } if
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
