// A travelling salesman's tour, by simulated annealing with 2-opt moves.

(u64 --) { state: } ::Rng struct

/// A random integer from 0 up to, but not including, the bound.
(Rng i64 -- Rng i64) { { Rng(state) bound } let
    state 6364136223846793005 * 1442695040888963407 + { fresh } let
    fresh Rng  fresh 33 shr to_i64 bound %
} ::below fn

400 ::city_count const
(f64 f64 --) { x: y: } ::City struct
(Array<i64> f64 i64 --) { order: cost: moves: } ::Tour struct

(Rng -- Rng f64) { 1000000 below to_f64 1000000 / } ::uniform fn

(City City -- f64) { { City(ax ay) City(bx by) } let
    ax bx - dup *  ay by - dup *  + sqrt
} ::distance fn

/// The distance between the cities at two places in the tour.
(Array<City> Array<i64> i64 i64 -- f64) { { cities order i j } let
    cities order i city_count % at at  cities order j city_count % at at  distance
} ::leg fn

(Array<i64> i64 i64 -- Array<i64>) {
    { dup2 < } { { order i j } let order i j swap_at  i 1 +  j 1 - } while drop2
} ::flip fn

(Rng Tour Array<City> f64 -- Rng Tour) { { rng tour cities heat } let
    rng city_count below { a } let city_count below { b } let
    a b min { i } let  a b max { j } let
    j i - 2 < { tour return } when
    tour ::order get { order } let
    cities order i j leg  cities order i 1 + j 1 + leg +
    cities order i i 1 + leg -  cities order j j 1 + leg - { delta } let
    uniform { chance } let
    tour  delta 0 < { chance delta neg heat / exp < } or {
        ::order { i 1 + j flip } modify
        ::cost { delta + } modify
        ::moves { 1 + } modify
    } when
} ::step fn

args first parse:i64 { n } let
5 Rng 1 city_count range { drop uniform { x } let uniform { y } let x y City } map { cities } let
0 city_count 1 - range { order } let
order { { i } let cities order i i 1 + leg } map sum { start } let
order start 0 Tour
0.2 100 { { heat } let
    n { cities heat step } times
    heat 0.95 *
} times drop { _ Tour(_ cost moves) } let
"start %.4f end %.4f moves %d" [start cost moves] format print
