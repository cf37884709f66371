// JSON's quoted strings, in both directions.

::cursor use

/// What may follow a backslash, and at the same index, what it stands for.
"\"\\bfnrt/" ::escape_letters const
"\"\\\x08\x0C\n\r\t/" ::escaped_characters const

/// The number that four hexadecimal digits give.
(String -- Option<i64>) {
    lower { "0123456789abcdef" swap to_str find } map
    dup length 4 == over { } all and {
        0 { { Some(digit) => { 16 * digit + } None => { } } match } foldl Option::Some
    } { drop Option::None } if
} ::from_hex fn

/// Reads one `\uXXXX`, if it comes next.
(Cursor -- Cursor Option<i64>) {
    "\\u" accept { dup 4 ahead from_hex dup { { 4 advance } dip } { } if } { Option::None } if
} ::read_unit fn

/// Reads a `\uXXXX`, or the two that stand for one character beyond U+FFFF.
(Cursor -- Cursor Option<char>) {
    read_unit {
        None => { Option::None }
        Some(unit) => {
            unit 0xF800 & 0xD800 != { unit chr Option::Some } {
                read_unit { Some(low) => { unit low join_halves } None => { Option::None } } match
            } if
        }
    } match
} ::read_unicode fn

(i64 i64 -- Option<char>) { Pair { Pair(high low) => {
    high 0xFC00 & 0xD800 == low 0xFC00 & 0xDC00 == and
    { high 0x3FF & 10 shl low 0x3FF & + 0x10000 + chr Option::Some } { Option::None } if
} } match } ::join_halves fn

/// Reads the escape that starts at the cursor.
(Cursor -- Cursor Option<char>) {
    dup 1 advance escape_letters sees {
        escape_letters over 1 advance 1 ahead find {
            Some(index) => { 2 advance escaped_characters index at Option::Some }
            None => { Option::None }
        } match
    } { read_unicode } if
} ::read_escape fn

/// Reads a quoted string.
(Cursor -- Cursor Result<String Fault>) {
    "\"" accept { "" read_rest } { dup "a string" expected Result::Err } if
} ::read_string fn

(Cursor String -- Cursor Result<String Fault>) { // cursor so_far
    over peek {
        None => { drop dup "`\"`" expected Result::Err }
        Some('"') => { { 1 advance } dip Result::Ok }
        Some('\\') => {
            over read_escape { // cursor so_far after
                Some(c) => { rot drop swap c concat read_rest }
                None => { drop2 dup "invalid escape" fault_at Result::Err }
            } match
        }
        Some(c) => {
            c ' ' <
            { drop dup "a control character must be escaped" fault_at Result::Err }
            { { 1 advance } dip c concat read_rest } if
        }
    } match
} ::read_rest fn

/// The string in quotes, with only the escapes that JSON demands.
(String -- String) { "\"" { escape concat } foldl "\"" concat } ::quote fn

(char -- String) { { c => {
    escaped_characters c to_str find {
        Some(index) => { c '/' == { "/" } { "\\" escape_letters index at concat } if }
        None => { c ' ' < { "\\u%04x" [c ord] format } { c to_str } if }
    } match
} } match } ::escape fn

::read_string ::strings export
::quote ::strings export

(String -- Result<String Fault>) { 0 Cursor read_string nip } ::unquote fn

{
    { "\"a\\n\\/\\u00E9\"" unquote "a\n/é" Result::Ok == } "escapes" test
    { "\"\\ud83d\\ude00\"" unquote "😀" Result::Ok == } "a surrogate pair" test
    { "\"\\ud83d!\"" unquote not } "half a pair" test
    { "\"\\u12\"" unquote not } "too few digits" test
    { "\"open" unquote not } "no closing quote" test
} "reading" test_suite

{ "\"/\t\x01é" quote "\"\\\"/\\t\\u0001é\"" == } "quoting" test
{ 0 300 range { chr } map "" join dup quote unquote swap Result::Ok == } "there and back" test
