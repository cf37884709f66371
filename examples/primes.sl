// The sieve of Eratosthenes. Values are immutable, yet `put` works in place here, because nothing
// else holds the array.

/// For each number from 0 to `limit`, whether it is prime.
(i64 -- Array<bool>) { { limit => {
    true limit 1 + repeat 0 false put 1 false put
    2 limit sqrt to_i64 { { n => {
        dup n at { n limit n / { n * false put } for } { } if
    } } match } for
} } match } ::sieve fn

(i64 -- Array<i64>) { // limit
    sieve enumerate { ::second get } filter { ::first get } map
} ::primes fn

/// How far apart two neighbours are.
(Array<i64> -- i64) { dup 1 at swap 0 at - } ::gap fn

"primes up to 50: " 50 primes concat print

100_000 primes
"primes up to 100000: " over length concat print
2 window
"twins among them: " over { gap 2 == } filter length concat print
"the widest gap: " swap { gap neg } sort_by 0 at concat print
