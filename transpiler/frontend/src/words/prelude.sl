// The library words that are written in SL. Each use is checked in place, as if the user had written the
// body there, so it costs nothing at run time. Its errors are shown at the user's word.
//
// A word here has its built-in meaning; `user::less` and the like go through the program's `impl`s.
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
