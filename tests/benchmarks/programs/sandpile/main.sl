// A grid in a struct: SIZE grains of sand fall on the middle of a table. A cell with four
// grains or more gives one to each neighbour, and the border only collects.

201 ::side const

(Array<Array<i64>> i64 --) { cells: topplings: } ::Table struct

(Table i64 i64 -- i64) {                // table y x
    rot ::cells get rot at swap at
} ::grains fn

(Table i64 i64 i64 -- Table) {          // table y x amount
    rot rot Pair { Pair(y x) => {       // table amount
        over ::cells get dup y at       // table amount cells row
        dup x at 4 1 roll +             // table cells row grains
        x swap put y swap put ::cells set
    } } match
} ::pour fn

(Table i64 i64 -- Table) {              // table y x
    Pair { Pair(y x) => {
        y x -4 pour
        y 1 - x 1 pour
        y 1 + x 1 pour
        y x 1 - 1 pour
        y x 1 + 1 pour
        dup ::topplings get 1 + ::topplings set
    } } match
} ::topple fn

(Table -- Table) {
    1 side 2 - { { y => {
        1 side 2 - { { x => {
            dup y x grains 4 >= { y x topple } { } if
        } } match } for
    } } match } for
} ::sweep fn

(Table -- Table) {
    -1 { over ::topplings get < } {     // table
        dup ::topplings get swap sweep swap
    } while
} ::settle fn

0 side repeat side repeat 0 Table
side 2 / dup args 0 at parse:i64 pour settle
"topplings " over ::topplings get concat print
"empty " swap ::cells get { { 0 == } filter length } map sum concat print
