// Scores random Connect Four openings by alpha-beta search.

(u64 --) { state: } ::Rng struct

/// A number from 0 up to, but not including, the bound.
(Rng i64 -- Rng i64) { { bound } let
    ::state { 6364136223846793005 * 1442695040888963407 + } modify
    dup ::state get 33 shr to_i64 bound %
} ::below fn

7 ::width const
6 ::height const
[3 2 4 1 5 0 6] ::order const
[0 1 2 4 2 1 0] ::weights const
[{1 0} {0 1} {1 1} {1 -1} :Pair] ::directions const

(Array<Array<i64>> Array<i64> i64 i64 --) { cells: heights: player: balance: } ::Board struct

(-- Board) { 0 height repeat width repeat  0 width repeat  1 0 Board } ::empty_board fn

(Board i64 -- bool) { { board column } let  board ::heights get column at height < } ::is_open fn

(Board i64 -- Board) { { column } let
    dup ::heights get column at { row } let
    dup ::player get { player } let
    ::cells { column { row player put } modify } modify
    ::heights { column { 1 + } modify } modify
    ::balance { weights column at player * + } modify
    player neg ::player set
} ::play fn

(Board i64 -- Board) { { column } let
    dup ::heights get column at 1 - { row } let
    dup ::player get neg { player } let
    ::cells { column { row 0 put } modify } modify
    ::heights { column { 1 - } modify } modify
    ::balance { weights column at player * - } modify
    player ::player set
} ::undo fn

/// Counts the mover's stones in a line, from beside a cell.
(Board i64 i64 i64 i64 -- i64) { { Board(cells _ player _) column row dx dy } let
    0 1 3 { { step } let
        column dx step * + row dy step * + { x y } let
        x 0 < x width >= or y 0 < or y height >= or { break } when
        cells x at y at player != { break } when
        1 +
    } for
} ::run_length fn

(Board i64 -- bool) { { board column } let
    board ::heights get column at { row } let
    directions { { Pair(dx dy) } let
        board column row dx dy run_length  board column row dx neg dy neg run_length + 3 >=
    } any
} ::wins fn

(Board i64 i64 i64 -- Board i64) { { board plies alpha beta } let
    order { { column } let  board column is_open { board column wins } and } any
    { board 1000 plies + return } when
    plies 0 == { board  board ::balance get board ::player get * return } when
    board alpha order { { best column } let
        dup column is_open { best continue } unless
        column play  plies 1 - beta neg best neg search neg { score } let
        column undo
        best score max
        dup beta >= { break } when
    } each
} ::search fn

(Rng -- Rng Board) {
    empty_board 8 { { board } let
        width below { column } let
        board column is_open { board column wins not } and { board column play } { board } if
    } times
} ::opening fn

args first parse:i64 { size } let
7 Rng [:i64] size { { scores } let
    opening 7 -10000 10000 search nip { score } let
    scores score push
} times nip { scores } let
"won %d lost %d total %d" [scores { 1000 >= } count  scores { -1000 <= } count  scores sum] format print
