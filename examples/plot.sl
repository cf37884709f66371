// Plots a formula that is given at run time, as SL code from x to y. It runs through `eval`, so it
// can use this file's definitions, and do all else that a program can.
//
//     slc run examples/plot.sl "dup sin swap bell *"

61 ::columns const
11 ::rows const

/// A bell curve, for formulas to use.
(f64 -- f64) { dup * -8 / exp } ::bell fn

/// The formula's values from -6 to 6. The type tuple tells the compiler what the text will do.
(String -- Array<f64>) { { formula } let
    0 columns 1 - range { 12.0 * columns 1 - / 6 - formula (f64 -- f64) eval } map
} ::sample fn

/// The row for each value, with the greatest at the top.
(Array<f64> -- Array<i64>) {
    dup maximum swap -.
    dup maximum /.
    { rows 1 - * round to_i64 } map
} ::to_rows fn

args length 0 > { args " " join } { "dup 2 * cos swap bell *" } if
"y = x " over concat print
sample to_rows { heights } let
0 rows 1 - { { row } let
    heights { row == { '*' } { ' ' } if } map "" join "|" concat print
} for
