// The sieve of Eratosthenes. Values are immutable, yet `put` works in place here, because nothing
// else holds the array.

/// For each number from 0 to `limit`, whether it is prime.
(i64 -- Array<bool>) { { limit } let
    true limit 1 + repeat 0 false put 1 false put
    2 limit sqrt to_i64 { { n } let
        dup n at { n n * limit n { false put } for_by } when
    } for
} ::sieve fn

(i64 -- Array<i64>) { // limit
    sieve enumerate { ::second get } filter { ::first get } map
} ::primes fn

/// How far apart two neighbours are.
(Array<i64> -- i64) { dup last swap first - } ::gap fn

"primes up to 50: " 50 primes concat print

100_000 primes { found } let
found 2 window { neighbours } let
"primes up to 100000: " found length concat print
"twins among them: " neighbours { gap 2 == } count concat print
"the widest gap: " neighbours { gap } max_by concat print
