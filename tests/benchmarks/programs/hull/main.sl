// Peels a cloud of points into convex layers, with the monotone chain.

(u64 --) { state: } ::Rng struct

/// A random integer from 0 up to, but not including, the bound.
(Rng i64 -- Rng i64) { { Rng(state) bound } let
    state 6364136223846793005 * 1442695040888963407 + { fresh } let
    fresh Rng  fresh 33 shr to_i64 bound %
} ::below fn

(i64 i64 --) { x: y: } ::Point struct

(Point Point Point -- i64) { { Point(ox oy) Point(ax ay) Point(bx by) } let
    ax ox - by oy - *  ay oy - bx ox - *  -
} ::cross fn

(Array<Point> -- Array<Point>) { { points } let
    [:Point] points { { p } let
        { dup { chain } let
          chain length 2 >= { chain chain length 2 - at  chain last  p cross 0 <= } and }
        { pop drop } while
        p push
    } each
    pop drop
} ::half_hull fn

/// The points must be sorted.
(Array<Point> -- Array<Point>) { { points } let
    points half_hull  points reverse half_hull  concat
} ::hull fn

(Array<Point> -- i64) { { polygon } let
    polygon 1 skip 2 window { { edge } let polygon first edge 0 at edge 1 at cross } map sum
} ::double_area fn

args first parse:i64 { n } let
11 Rng 1 n range { drop 100000 below { x } let 100000 below { y } let x y Point } map nip
unique { { Point(x y) } let x y Pair } sort_by

0 0 0 4 1 roll
{ dup length 3 >= } { { layers widest area points } let
    points hull { layer } let
    layer to_set { used } let
    layers 1 +  widest layer length max  area layer double_area +
    points { used swap contains not } filter
} while { layers widest area points } let
"layers %d widest %d area %d left %d" [layers widest area points length] format print
