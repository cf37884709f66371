// Conway's Game of Life on a small torus, with whole-array arithmetic in place of loops over cells.

/// Moves the first `steps` elements to the end. It serves for rows and for the cells of a row.
(Array<T> i64 -- Array<T>) { { items steps } let
    steps items length mod { cut } let
    items cut skip  items cut take  concat
} ::rotate fn

/// For each cell, how many of the nine around and including it are alive.
(Array<Array<i64>> -- Array<Array<i64>>) {
    { dup -1 rotate over 1 rotate +. +. } map
    dup -1 rotate over 1 rotate +. +.
} ::crowding fn

/// A cell lives if its block of nine holds three, and stays as it is if that holds four.
(Array<Array<i64>> -- Array<Array<i64>>) {
    dup crowding zip { { Pair(cells crowds) } let
        cells crowds zip { { Pair(_ 3) => { 1 } Pair(cell 4) => { cell } _ => { 0 } } match } map
    } map
} ::step fn

(Array<i64> -- String) { { ".#" swap at } map "" join } ::draw_row fn

[
    ".#...."
    "..#..."
    "###..."
    "......"
    "......"
] { { '#' == { 1 } { 0 } if } map } map ::glider const

// Five generations, side by side.
[glider 4 { dup step } times]
transpose { { draw_row } map "  " join print } each
