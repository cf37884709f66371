// Dynamic programming on strings: the edit distance of two generated strands of SIZE letters.

(i64 -- i64) {
    1103515245 * 12345 + 0x7FFFFFFF bitand
} ::next_state fn

(i64 i64 -- String) {                   // state count
    "" 1 rot {                          // state text i
        drop swap next_state tuck       // state text state
        16 shr 4 % "ACGT" swap at concat
    } for
    nip
} ::strand fn

// The distances to each prefix of the target, once the source has one more letter.
(String Array<i64> char -- Array<i64>) {
    { letter => {                       // target above
        dup 0 at 1 + over length repeat // target above row
        1 3 pick length { { j => {
            2 pick j 1 - at letter == { 0 } { 1 } if
            2 pick j 1 - at +           // target above row replaced
            2 pick j at 1 + min
            over j 1 - at 1 + min       // target above row best
            j swap put
        } } match } for
        nip nip
    } } match
} ::next_row fn

(String String -- i64) {                // source target
    0 over length range                 // source target row
    rot { 2 pick rot rot next_row } each
    swap length at
} ::distance fn

args 0 at parse:i64                     // size
1 over strand 2 rot strand distance print
