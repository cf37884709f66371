// Lloyd's k-means on points in six dimensions.
6 ::dims const
16 ::k const
(Array<f64> --) ::Point alias
(Point i64 --) { total: members: } ::Cluster struct

(i64 -- i64 f64) { 48271 * 2147483647 % dup to_f64 2147483647.0 / } ::uniform fn

(Point Point -- f64) { -. { dup * } map sum } ::distance fn

(Point Array<Point> -- i64) { { point centres } let
    0 k 1 - range { centres swap at point distance } min_by
} ::nearest fn

(Array<Point> Array<Point> -- Array<Point>) { { centres points } let
    0.0 dims repeat 0 Cluster k repeat
    points { { point } let
        point centres nearest {
            ::total { point +. } modify
            ::members { 1 + } modify
        } modify
    } each
    { { Cluster(total members) } let  total members 1 max to_f64 /. } map
} ::improve fn

args 0 at parse:i64 { n } let
1 1 n range { drop 1 dims range { drop uniform } map } map { points } let
drop
points k take 20 { points improve } times { centres } let
points { { point } let  centres point centres nearest at point distance } map sum { inertia } let
"inertia %.4f" [inertia] format print
