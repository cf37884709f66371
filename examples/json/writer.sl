// From a value to text.

::value use
::strings::quote use

/// No white space at all, or an item a line, with so many spaces for each level.
(--) { Compact Indented(i64) } ::Style union

/// Starts a new line at this level, if the style has lines.
(String Style i64 -- String) { { level => {
    { Compact => { } Indented(width) => { "\n" concat 1 width level * { drop ' ' concat } for } } match
} } match } ::new_line fn

/// Appends the items between two brackets. The block appends one item.
(String Array<T> String Style i64 Callable -- String) { { write_item => {
    Pair Pair Pair { Pair(items Pair(brackets Pair(style level))) => {
        brackets 0 at concat
        items enumerate { { Pair(index item) => {
            index { "," concat } { } if
            style level 1 + new_line item write_item eval
        } } match } each
        items length { style level new_line } { } if
        brackets 1 at concat
    } } match
} } match } ::write_items fn

/// Appends a value that stands at this level.
(String Json Style i64 -- String) { Pair { Pair(style level) => {
    {
        Null => { "null" concat }
        Flag(flag) => { flag concat }
        Numeral(digits) => { digits concat }
        Text(text) => { text quote concat }
        List(items) => { items "[]" style level { style level 1 + write_value } write_items }
        Object(members) => { members "{}" style level { style level 1 + write_member } write_items }
    } match
} } match } ::write_value fn

(String Member Style i64 -- String) { Pair Pair { Pair(Member(key value) Pair(style level)) => {
    key quote concat style Style::Compact == { ":" } { ": " } if concat
    value style level write_value
} } match } ::write_member fn

/// The value as text, with no line break at the end.
(Json Style -- String) { "" rot rot 0 write_value } ::write_json fn

::Style ::writer export
::write_json ::writer export

["a" [Json::Null [] Json::List] Json::List Member] Json::Object ::sample const

{ sample Style::Compact write_json "{\"a\":[null,[]]}" == } "compact" test
{
    sample 1 Style::Indented write_json lines
    ["{" " \"a\": [" "  null," "  []" " ]" "}"] ==
} "indented" test
