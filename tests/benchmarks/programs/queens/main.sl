// Backtracking: the number of ways to place SIZE queens so that none attacks another.

(Array<bool> Array<bool> Array<bool> --) { columns: rising: falling: } ::Board struct

(Board -- i64) { ::columns get length } ::size fn

(Board i64 i64 -- bool) {               // board row column
    Pair { Pair(row column) => {
        dup ::columns get column at
        over ::rising get row column + at or
        over ::falling get row column - 3 pick size + at or
        nip not
    } } match
} ::is_safe fn

// Records that a queen stands on the square, or that she has left it.
(Board i64 i64 bool -- Board) {
    rot rot Pair Pair { Pair(taken Pair(row column)) => {
        dup ::columns get column taken put ::columns set
        dup ::rising get row column + taken put ::rising set
        dup ::falling get row column - 2 pick size + taken put ::falling set
    } } match
} ::mark fn

// Counts the ways to fill the rows from this one on, and gives the board back as it was.
(Board i64 -- Board i64) {
    { row => {                          // board
        dup size row == { 1 } {
            0 swap 0 over size 1 - { { column => {      // count board
                dup row column is_safe {
                    row column true mark
                    row 1 + solutions rot + swap
                    row column false mark
                } { } if
            } } match } for
            swap
        } if
    } } match
} ::solutions fn

args 0 at parse:i64                     // size
false over repeat false rot 2 * repeat dup Board
0 solutions print drop
