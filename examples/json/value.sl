// A JSON document in memory.

/// Any JSON value. A number keeps its spelling, so formatting never loses a digit.
(--) {
    Null
    Flag(bool)
    Numeral(String)
    Text(String)
    List(Array<Json>)
    Object(Array<Member>)
} ::Json union

/// One entry of an object. Keys may repeat.
(String Json --) { key: value: } ::Member struct

/// Puts the members of every object, at any depth, in the order of their keys.
(Json -- Json) {
    {
        List(items) => { items { sort_keys } map Json::List }
        Object(members) => { members { ::value { sort_keys } modify } map { ::key get } sort_by Json::Object }
        plain => { plain }
    } match
} ::sort_keys fn

::Json ::value export
::Member ::value export
::sort_keys ::value export

(Array<String> -- Json) { { Json::Null Member } map Json::Object } ::with_keys fn

{
    [["b" "a"] with_keys] Json::List sort_keys
    [["a" "b"] with_keys] Json::List ==
} "sorting reaches into lists" test
