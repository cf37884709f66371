// Arrays whose elements are replaced.

(Array<i64> i64 --) { cells: writes: } ::Tape struct
(Array<Array<i64>> --) { rows: } ::Grid struct

(Array<i64> i64 -- Array<i64>) { 1 - 1 put } ::mark fn
(Tape i64 -- Tape) { over ::cells get swap mark ::cells set } ::punch fn
(Grid i64 -- Array<i64>) { swap ::rows get swap at } ::row fn
(Grid i64 Array<i64> -- Grid) { 2 pick ::rows get rot rot put ::rows set } ::with_row fn
(i64 -- Array<i64>) { 0 swap repeat } ::zeros fn

(i64 -- i64) { dup zeros 1 rot { 1 - 1 put } for sum } ::form_plain fn
(i64 -- i64) { dup zeros 1 rot { mark } for sum } ::form_helper fn

(i64 -- i64) {
    dup zeros 0 Tape 1 rot { over ::cells get swap 1 - 1 put ::cells set } for ::cells get sum
} ::form_field fn

(i64 -- i64) {
    dup zeros 0 Tape alloc 1 rot { over deref swap punch over store } for deref ::cells get sum
} ::form_pointer fn

(i64 -- i64) { dup zeros 0 Tape 1 rot { punch } for ::cells get sum } ::form_field_helper fn

(i64 -- i64) {
    dup zeros 0 Tape 1 rot {  // tape i
        over ::cells get swap dup2 1 - at 0 == { mark ::cells set } { drop2 } if
    } for
    ::cells get sum
} ::form_conditional fn

(i64 -- i64) {
    dup zeros 2 repeat 1 rot { over 1 at swap mark 1 swap put } for 1 at sum
} ::form_row fn

(i64 -- i64) {
    dup zeros 2 repeat Grid 1 rot {  // grid i
        over ::rows get dup 1 at rot mark 1 swap put ::rows set
    } for
    1 row sum
} ::form_row_in_field fn

(i64 -- i64) {
    dup zeros 2 repeat Grid 1 rot { over 1 row swap mark 1 swap with_row } for 1 row sum
} ::form_accessors fn

(i64 -- i64) {
    dup zeros 2 repeat 1 rot { swap { over mark } map nip } for 1 at sum
} ::form_mapped_rows fn

(i64 -- i64) {
    1 over repeat 1 rot 1 - {
        Pair { Pair(cells i) => { cells 0 cells i at put i cells 0 at put } } match
    } for
    sum
} ::form_swap fn
