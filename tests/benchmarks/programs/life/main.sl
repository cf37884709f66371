// Conway's Life on an unbounded plane, as a set of live cells.
(Pair<i64 i64> --) ::Cell alias

(i64 -- i64) { 48271 * 2147483647 % } ::advance fn

(i64 -- HashSet<Cell>) { { side } let
    HashSet 42
    0 side 1 - { { y } let
        0 side 1 - { { x } let
            advance
            dup 100 % 35 < { { x y Pair add } dip } when
        } for
    } for
    drop
} ::soup fn

(HashSet<Cell> -- HashSet<Cell>) { { live } let
    HashMap
    live { { Pair(x y) } let
        -1 1 { { dy } let
            -1 1 { { dx } let
                dx 0 != dy 0 != or { x dx + y dy + Pair 0 { 1 + } upsert } when
            } for
        } for
    } each
    entries
    { { Pair(cell n) } let  n 3 == { n 2 == { live cell contains } and } or } filter
    { ::first get } map to_set
} ::step fn

args 0 at parse:i64 { generations } let
64 soup generations { step } times { live } let
"population %d" [live length] format print
"checksum %d" [live { { Pair(x y) } let x 31 * y + } map sum] format print
