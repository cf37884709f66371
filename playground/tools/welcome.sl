// Words take values from a stack, and push their results.
// The types on the stack stand beside each line.

/// The longest side of a right triangle.
(f64 f64 -- f64) {
    dup *
    swap dup *
    + sqrt
} ::hypotenuse fn

"The diagonal is "
3.0 4.0 hypotenuse
concat print

1 10 range
{ 2 % 1 == } filter
{ dup * } map
dup print
sum print
