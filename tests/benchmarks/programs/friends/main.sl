// Suggests to each user the stranger with whom they share the most friends, and counts triangles.

(u64 --) { state: } ::Rng struct

/// A random integer from 0 up to, but not including, the bound.
(Rng i64 -- Rng i64) { { Rng(state) bound } let
    state 6364136223846793005 * 1442695040888963407 + { fresh } let
    fresh Rng  fresh 33 shr to_i64 bound %
} ::below fn

(Array<HashSet<i64>> --) ::Graph alias

(Graph i64 i64 -- Graph) { { a b } let
    a { b add } modify  b { a add } modify
} ::befriend fn

(i64 -- Graph) { { n } let
    3 Rng  HashSet<i64> n repeat
    0 n 1 - { { user } let
        10 { { rng graph } let
            // Most friends live nearby.
            rng 5 below 0 == { n below } { 100 below user + n % } if { other } let
            graph  other user != { user other befriend } when
        } times
    } for nip
} ::network fn

(Graph i64 -- HashMap<i64 i64>) { { graph user } let
    graph user at { mine } let
    HashMap mine { { friend } let
        graph friend at { { other } let
            other user != { mine other contains not } and { other 0 { 1 + } upsert } when
        } each
    } each
} ::mutual_counts fn

(Graph i64 -- i64) { { graph user } let
    graph user at { mine } let
    mine { user > } filter { { friend } let
        graph friend at { { other } let other friend > { mine other contains } and } count
    } map sum
} ::triangles fn

args first parse:i64 { n } let
n network { graph } let
0 0  0 n 1 - { { shared checksum user } let
    graph user mutual_counts { counts } let
    counts length 0 == { shared checksum continue } when
    counts entries { { Pair(other mutual) } let mutual other Pair } max_by { Pair(best mutual) } let
    shared mutual +  checksum 31 * best + 1000000007 %
} for { shared checksum } let
0 n 1 - range { graph swap triangles } map sum { total } let
"edges %d triangles %d shared %d checksum %d" [graph { length } map sum 2 / total shared checksum] format print
