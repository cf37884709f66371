[1000 900 500 400 100 90 50 40 10 9 5 4 1]
["M" "CM" "D" "CD" "C" "XC" "L" "XL" "X" "IX" "V" "IV" "I"] zip ::numerals const

/// A number from 1 to 3999 in Roman numerals, or why there is none.
(i64 -- Result<String String>) { { number } let
    number 1 < number 3999 > or { "no numeral for " number concat Result::Err return } when
    number numerals { { rest Pair(value letters) } let
        rest value %  letters rest value / repeat "" join
    } map
    nip "" join Result::Ok
} ::to_roman fn

{ 1994 to_roman "MCMXCIV" Result::Ok == } "subtractive pairs" test
