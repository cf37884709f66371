// Blocks as values: passed to functions, returned from them, and kept in a table.

/// The slope of a function, as a function. The lambda captures the name `f`.
(Callable -- Callable) { { f } let
    { { x } let  x 1e-6 + f eval  x 1e-6 - f eval  - 2e-6 / } lambda
} ::derivative fn

/// Applies a block again and again, until the value stands still.
(f64 Callable -- f64) { { improve } let
    100 { dup improve eval tuck - abs 1e-12 < { break } when } times
} ::settle fn

/// A zero of a function near a guess, by Newton's method.
(f64 Callable -- f64) { { f } let
    { { x } let  x  x f eval  x f derivative eval / - } settle
} ::solve fn

(String Callable --) { text: function: } ::Equation struct

[
    "x^2 = 2" { dup * 2 - } Equation
    "cos x = x" { dup cos swap - } Equation
    "ln x = 1" { ln 1 - } Equation
] { { Equation(text function) } let
    "%-10s at x = %.6f" [text 1.0 function solve] format print
} each

"the golden ratio is %.6f" [1.0 { 1 swap / 1 + } settle] format print
