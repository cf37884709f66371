// Carves a square maze with union-find, and measures it by breadth-first search.

(u64 --) { state: } ::Rng struct

/// A number from 0 up to, but not including, the bound.
(Rng i64 -- Rng i64) { { bound } let
    ::state { 6364136223846793005 * 1442695040888963407 + } modify
    dup ::state get 33 shr to_i64 bound %
} ::below fn

(i64 i64 --) { from: to: } ::Wall struct
(Array<i64> Array<i64> --) { parents: sizes: } ::Forest struct

(i64 -- Forest) { { n } let  0 n 1 - range  1 n repeat Forest } ::new_forest fn

/// Finds a cell's root, and halves the path to it.
(Forest i64 -- Forest i64) {
    { over ::parents get over at over != } { { forest cell } let
        forest ::parents get { parents } let
        parents parents cell at at { grandparent } let
        forest ::parents { cell grandparent put } modify  grandparent
    } while
} ::root fn

/// Joins two cells' trees, and says whether they were apart.
(Forest i64 i64 -- Forest bool) { { a b } let
    a root { a } let
    b root { b } let
    a b == { false return } when
    dup ::sizes get dup a at swap b at { size_a size_b } let
    size_a size_b < { a b } { b a } if { small large } let
    ::parents { small large put } modify
    ::sizes { large size_a size_b + put } modify
    true
} ::unite fn

(i64 -- Array<Wall>) { { side } let
    [:Wall] 0 side side * 1 - { { cell } let
        cell side % side 1 - < { cell cell 1 + Wall push } when
        cell side / side 1 - < { cell cell side + Wall push } when
    } for
} ::all_walls fn

(Rng Array<T> -- Rng Array<T>) {
    dup length 1 - 1 -1 { { items i } let
        i 1 + below { j } let
        items i j swap_at
    } for_by
} ::shuffle fn

(Array<Wall> i64 -- Array<Array<i64>>) { { walls cells } let
    [:i64] cells repeat  cells new_forest
    walls { { Wall(a b) } let
        a b unite { { a { b push } modify  b { a push } modify } dip } when
    } each drop
} ::carve fn

(Array<Array<i64>> i64 -- Array<i64>) { { passages start } let
    -1 passages length repeat start 0 put  [start]
    { dup length 0 > } {
        pop_front { cell } let
        passages cell at { { distances queue neighbour } let
            distances neighbour at 0 <
            { distances neighbour distances cell at 1 + put  queue neighbour push }
            { distances queue } if
        } each
    } while drop
} ::distances_from fn

args first parse:i64 { side } let
9 Rng side all_walls shuffle nip side side * carve { passages } let
passages 0 distances_from { distances } let
0 distances length 1 - range { distances swap at } max_by { farthest } let
"solution %d diameter %d dead ends %d"
[distances last  passages farthest distances_from maximum  passages { length 1 == } count] format print
