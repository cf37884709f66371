// From a value to text.

::value use
::strings::quote use

/// No white space at all, or an item a line, with so many spaces for each level.
(--) { Compact Indented(i64) } ::Style union

/// Starts a new line at this level, if the style has lines.
(String Style i64 -- String) { { level } let
    { Compact => { } Indented(width) => { "\n" concat width level * { ' ' concat } times } } match
} ::new_line fn

/// Appends the items between two brackets. The block appends one item.
(String Array<T> String Style i64 Callable -- String) { { items brackets style level write_item } let
    brackets first concat
    items enumerate { { Pair(index item) } let
        index { "," concat } when
        style level 1 + new_line item style level 1 + write_item eval
    } each
    items length { style level new_line } when
    brackets last concat
} ::write_items fn

/// Appends a value that stands at this level.
(String Json Style i64 -- String) { { style level } let
    {
        Null => { "null" concat }
        Flag(flag) => { flag concat }
        Numeral(digits) => { digits concat }
        Text(text) => { text quote concat }
        List(items) => { items "[]" style level { write_value } write_items }
        Object(members) => { members "{}" style level { write_member } write_items }
    } match
} ::write_value fn

(String Member Style i64 -- String) { { Member(key value) style level } let
    key quote concat style Style::Compact == { ":" } { ": " } if concat
    value style level write_value
} ::write_member fn

/// The value as text, with no line break at the end.
///
/// ```sl
/// [Json::Null true Json::Flag] Json::List  2 Style::Indented write_json print
/// ```
/// ```text
/// [
///   null,
///   true
/// ]
/// ```
(Json Style -- String) { "" rot rot 0 write_value } ::write_json fn

::Style ::writer export
::write_json ::writer export

["a" [Json::Null [] Json::List] Json::List Member] Json::Object ::sample const

{ sample Style::Compact write_json "{\"a\":[null,[]]}" == } "compact" test
{
    sample 1 Style::Indented write_json lines
    ["{" " \"a\": [" "  null," "  []" " ]" "}"] ==
} "indented" test
