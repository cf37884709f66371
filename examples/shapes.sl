// Traits and generics: a trait of our own with a default method, and standard traits for our types.

3.141592653589793 ::pi const

{
    (Self -- String) name:
    (Self -- f64) area:
    (Self -- String) describe:
} ::Shape trait

// An `impl` for the trait itself gives defaults.
::Shape {
    (Self -- String) { { shape } let "%s of area %.2f" [shape name shape area] format } describe:
} ::Shape impl

(f64 --) { radius: } ::Circle struct

::Shape {
    (Self -- String) { drop "circle" } name:
    (Self -- f64) { ::radius get dup * pi * } area:
} ::Circle impl

(f64 f64 --) { width: height: } ::Rectangle struct

::Shape {
    (Self -- String) { dup ::width get swap ::height get == { "square" } { "rectangle" } if } name:
    (Self -- f64) { dup ::width get swap ::height get * } area:
} ::Rectangle impl

// `<` is enough for all comparisons and for `sort`.
::Orderable { (Self Self -- bool) { area swap area > } <: } ::Rectangle impl

// `print` uses this text inside arrays too.
::Stringifiable {
    (Self -- String) { { Rectangle(width height) } let "%.0fx%.0f" [width height] format } to_str:
} ::Rectangle impl

/// Any shape with a hole of any other shape.
(A:Shape B:Shape --) { outer: hole: } ::Pierced<A B> struct

::Shape {
    (Self -- String) { "pierced " swap ::outer get name concat } name:
    (Self -- f64) { dup ::outer get area swap ::hole get area - } area:
} ::Pierced<A:Shape B:Shape> impl

/// This becomes one generic Rust function.
(Array<T:Shape> -- f64) { { area } map sum } ::total_area fn

1.5 Circle describe print
4 4 Rectangle 1 Circle Pierced describe print

[3 5 Rectangle 2 2 Rectangle 1 9 Rectangle] sort
dup print
dup { describe print } each
"in all: " swap total_area concat print
