[1000 900 500 400 100 90 50 40 10 9 5 4 1]
["M" "CM" "D" "CD" "C" "XC" "L" "XL" "X" "IX" "V" "IV" "I"] zip ::numerals const

/// A number from 1 to 3999 in Roman numerals, or why there is none.
(i64 -- Result<String String>) {
    dup 1 < over 3999 > or { "no numeral for " swap concat Result::Err } {
        numerals { // rest numeral
            dup2 ::first get / over ::second get swap repeat "" join
            { ::first get % } dip
        } map
        nip "" join Result::Ok
    } if
} ::to_roman fn

{ 1994 to_roman "MCMXCIV" Result::Ok == } "subtractive pairs" test
