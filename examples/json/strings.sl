// JSON's quoted strings, in both directions.

::cursor use

/// What may follow a backslash, and at the same index, what it stands for.
"\"\\bfnrt/" ::escape_letters const
"\"\\\x08\x0C\n\r\t/" ::escaped_characters const

/// Reads one `\uXXXX`, if it comes next.
(Cursor -- Cursor Option<i64>) {
    "\\u" accept { Option::None return } unless
    0 4 { { number } let
        dup peek ? to_str lower { digit } let
        1 advance "0123456789abcdef" digit find ? number 16 * +
    } times Option::Some
} ::read_unit fn

/// Reads a `\uXXXX`, or the two that stand for one character beyond U+FFFF.
(Cursor -- Cursor Option<char>) {
    read_unit ? { unit } let
    unit 0xF800 & 0xD800 != { unit chr Option::Some return } when
    read_unit ? { low } let
    unit 0xFC00 & 0xD800 == low 0xFC00 & 0xDC00 == and { Option::None return } unless
    unit 0x3FF & 10 shl low 0x3FF & + 0x10000 + chr Option::Some
} ::read_unicode fn

/// Reads the escape that starts at the cursor.
(Cursor -- Cursor Option<char>) {
    dup 1 advance escape_letters sees { read_unicode return } unless
    escape_letters over 1 advance 1 ahead find ? { index } let
    2 advance escaped_characters index at Option::Some
} ::read_escape fn

/// Reads a quoted string.
(Cursor -- Cursor Read<String>) {
    "\"" accept { "a string" expected Result::Err return } unless
    "" swap { "\"" accept not } { { text cursor } let
        cursor peek {
            None => { cursor "`\"`" expected Result::Err return }
            Some('\\') => {
                cursor read_escape {
                    Some(c) => { text c concat swap }
                    None => { cursor "invalid escape" fault_at Result::Err return }
                } match
            }
            Some('\0'..='\x1F') => { cursor "a control character must be escaped" refuse return }
            Some(c) => { text c concat  cursor 1 advance }
        } match
    } while
    swap Result::Ok
} ::read_string fn

(Cursor String -- Cursor Read<String>) { over swap fault_at Result::Err } ::refuse fn

/// The string in quotes, with only the escapes that JSON demands.
(String -- String) { "\"" { escape concat } foldl "\"" concat } ::quote fn

(char -- String) { { c } let
    escaped_characters c to_str find {
        Some(index) { c '/' != } => { "\\" escape_letters index at concat }
        _ { c ' ' < } => { "\\u%04x" [c ord] format }
        _ => { c to_str }
    } match
} ::escape fn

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
