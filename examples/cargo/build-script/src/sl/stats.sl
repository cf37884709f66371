/// The middle value, or nothing for no values. Of two middle values it takes the upper.
(Array<f64> -- Option<f64>) {
    dup length 0 == { drop Option::None } { sort dup length 2 / at Option::Some } if
} ::median fn

/// The mean of each run of `size` neighbours.
(Array<f64> i64 -- Array<f64>) { // values size
    window { mean } map
} ::smooth fn

{ [9.0 1.0 4.0] median 4.0 Option::Some == } "the median needs no sorted input" test
