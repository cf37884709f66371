// Renders mirrored spheres with shadows into a square picture, and sums its pixels.

(u64 --) { state: } ::Rng struct

/// A number from 0 up to, but not including, the bound.
(Rng i64 -- Rng i64) { { bound } let
    ::state { 6364136223846793005 * 1442695040888963407 + } modify
    dup ::state get 33 shr to_i64 bound %
} ::below fn

(f64 f64 f64 --) { x: y: z: } ::Vec3 struct
(Vec3 Vec3 --) { origin: direction: } ::Ray struct
(Vec3 f64 Vec3 f64 --) { centre: radius: colour: mirror: } ::Sphere struct

::Addable {
    (Self Self -- Self) { { Vec3(a b c) Vec3(x y z) } let  a x + b y + c z + Vec3 } +:
    (Self Self -- Self) { { Vec3(a b c) Vec3(x y z) } let  a x - b y - c z - Vec3 } -:
} ::Vec3 impl

(Vec3 f64 -- Vec3) { { Vec3(x y z) k } let  x k * y k * z k * Vec3 } ::scale fn
(Vec3 Vec3 -- f64) { { Vec3(a b c) Vec3(x y z) } let  a x * b y * + c z * + } ::dot fn
(Vec3 -- Vec3) { { v } let  v 1.0 v v dot sqrt / scale } ::unit fn

(Rng f64 f64 -- Rng f64) { { low high } let
    10000 below to_f64 10000.0 / high low - * low +
} ::between fn

(Rng -- Rng Sphere) {
    -6.0 6.0 between { x } let
    -6.0 6.0 between { y } let
    8.0 18.0 between { z } let
    0.5 1.5 between { radius } let
    0.2 1.0 between { r } let
    0.2 1.0 between { g } let
    0.2 1.0 between { b } let
    0.1 0.7 between { mirror } let
    x y z Vec3 radius r g b Vec3 mirror Sphere
} ::random_sphere fn

(Sphere Ray -- Option<f64>) { { Sphere(centre radius _ _) Ray(origin direction) } let
    centre origin - { offset } let
    offset direction dot { along } let
    along along * offset offset dot - radius radius * + { disc } let
    disc 0.0 < { Option::None return } when
    along disc sqrt - { t } let
    t 0.0001 > { t Option::Some } { Option::None } if
} ::intersect fn

(Array<Sphere> Ray -- Option<Pair<f64 Sphere>>) { { scene ray } let
    Option::None scene { { best sphere } let
        sphere ray intersect {
            Some(t) => {
                best { Some(Pair(d _)) => { t d < } None => { true } } match
                { t sphere Pair Option::Some } { best } if
            }
            None => { best }
        } match
    } each
} ::nearest fn

(Array<Sphere> Ray Vec3 i64 -- Vec3) { { scene ray light bounces } let
    ray { Ray(origin direction) } let
    scene ray nearest {
        None => { 0.3 0.4 0.6 Vec3 }
        Some(Pair(t Sphere(centre _ colour mirror))) => {
            origin direction t scale + { point } let
            point centre - unit { normal } let
            scene { point light Ray intersect truthy } any
            { 0.0 } { normal light dot 0.0 max } if { lit } let
            colour 0.1 0.9 lit * + scale { matte } let
            bounces 0 == { matte return } when
            direction normal 2.0 direction normal dot * scale - { bounced } let
            matte 1.0 mirror - scale
            scene point bounced Ray light bounces 1 - trace mirror scale +
        }
    } match
} ::trace fn

(f64 -- i64) { 1.0 min 255.0 * to_i64 } ::level fn

args first parse:i64 { size } let
1 Rng [:Sphere] 40 { { random_sphere } dip swap push } times nip { scene } let
-1.0 2.0 -1.5 Vec3 unit { light } let

0 0 0
0 size 1 - { { row } let
    0 size 1 - { { red green blue column } let
        column to_f64 size to_f64 / 0.5 -  0.5 row to_f64 size to_f64 / -  1.0 Vec3 unit { direction } let
        scene 0.0 0.0 0.0 Vec3 direction Ray light 4 trace { Vec3(r g b) } let
        red r level +  green g level +  blue b level +
    } for
} for { red green blue } let
"red %d green %d blue %d" [red green blue] format print
