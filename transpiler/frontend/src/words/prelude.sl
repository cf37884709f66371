// The library words that are written in SL. Each use is checked in place, as if the user had written the
// body there, so it costs nothing at run time. Its errors are shown at the user's word.
//
// A word here has its built-in meaning; `user::less` and the like go through the program's `impl`s.
// A few more words exist only for the compiler's own code: see `check/body/words/private.rs`.
// A heading names a category of the word table, and the last line of a doc comment is an example.

// # Stack

/// Forgets the value under the top one.
/// `1 2 nip` leaves `2`
(A B -- B) { swap drop } ::nip fn

/// Copies the top value to below the second.
/// `1 2 tuck` leaves `2 1 2`
(A B -- B A B) { swap over } ::tuck fn

/// Copies the top two values.
/// `1 2 dup2` leaves `1 2 1 2`
(A B -- A B A B) { over over } ::dup2 fn

/// Forgets the top two values.
/// `1 2 3 drop2` leaves `1`
(A B --) { drop drop } ::drop2 fn

/// Runs the block on the top value, and then pushes that value again.
/// `"four" { length } keep` leaves `4 "four"`
(A Callable -- A) { swap dup rot dip } ::keep fn

// # Control flow

/// Runs the block if the condition is truthy.
/// `5 dup 3 > { 1 - } when` leaves `4`
(Logical Callable --) { { } user::if } ::when fn

/// Runs the block if the condition is falsy.
/// `5 dup 3 > { 1 - } unless` leaves `5`
(Logical Callable --) { { } swap user::if } ::unless fn

// # Arrays

/// Gives the last element or character. If there is none, it is a run-time error.
/// `[5 6 7] last` leaves `7`
(Iterable<T> -- T) {
    sequence dup length 0 == { nothing fail } { } if
    dup length 1 - at
} ::last fn

/// Keeps the first of all equal elements. They are as the keys of a map.
/// `[7 5 7 6 5] unique` leaves `[7 5 6]`
(Iterable<T> -- Array<T>) { to_set elements } ::unique fn

// # Iteration

/// Counts the elements for which the block gives a truthy value.
/// `[4 -1 9] { 0 > } count` leaves `2`
(Iterable<T> Callable -- i64) { user::filter length } ::count fn

/// Gives the index of the first element for which the block gives a truthy value.
/// `[4 -1 9] { 0 < } position` leaves `Option::Some(1)`
(Iterable<T> Callable -- Option<i64>) { { items test } let
    Option::None<i64> 0:i64 items { { found index item } let
        item test answer truth { index Option::Some index break } { } if
        found index 1 +
    } user::each drop
} ::position fn

/// Joins the arrays that the block gives for the elements.
/// `[2 3] { dup repeat } flat_map` leaves `[2 2 3 3 3]`
(Iterable<T> Callable -- Array<U>) { { expand } let
    [] { { joined item } let item expand answer elements joined swap concat } user::foldl
} ::flat_map fn

/// Gives the elements by the key that the block gives for each.
/// `[1 2 3] { 2 % } group_by` leaves `HashMap[1 => [1 3], 0 => [2]]`
(Iterable<T> Callable -- HashMap<K Array<T>>) { { key_of } let
    HashMap { { groups item } let
        item key_of answer groups swap [] { item push } upsert
    } user::foldl
} ::group_by fn

/// Gives the first element with the least key. If there is none, it is a run-time error.
/// `["pear" "fig" "nut"] { length } min_by` leaves `"fig"`
(Iterable<T> Callable -- T) { { before } best } ::min_by fn

/// Gives the first element with the greatest key. If there is none, it is a run-time error.
/// `["fig" "pear" "plum"] { length } max_by` leaves `"pear"`
(Iterable<T> Callable -- T) { { swap before } best } ::max_by fn

/// Gives the least element, in the order of `sort`. If there is none, it is a run-time error.
/// `[6 5 7] minimum` leaves `5`
(Iterable<T> -- T) { { before } extreme } ::minimum fn

/// Gives the greatest element, in the order of `sort`. If there is none, it is a run-time error.
/// `[6 7 5] maximum` leaves `7`
(Iterable<T> -- T) { { swap before } extreme } ::maximum fn

// # Maps, sets and pointers

/// Gives the value for a key, or else the top operand.
/// `HashMap 1 'a' insert 2 '?' lookup_or` leaves `'?'`
(HashMap<K V> K V -- V) { { lookup } dip unwrap_or } ::lookup_or fn

/// Makes a map of keys and values. Of two values for one key, the later wins.
/// `[1 2] ['a' 'b'] zip to_map` leaves `HashMap[1 => 'a', 2 => 'b']`
(Iterable<Pair<K V>> -- HashMap<K V>) {
    HashMap { { Pair(key value) } let key value insert } user::foldl
} ::to_map fn

/// Makes a set of the elements.
/// `[7 5 7] to_set` leaves `HashSet[7 5]`
(Iterable<T> -- HashSet<T>) { HashSet { add } user::foldl } ::to_set fn
