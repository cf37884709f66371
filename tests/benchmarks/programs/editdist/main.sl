// Spelling correction: the nearest dictionary word by Levenshtein distance.
(i64 -- i64) { 48271 * 2147483647 % } ::advance fn

(i64 -- i64 String) {
    advance dup 8 % 5 + { size } let
    "" size { { advance } dip over 12 % 97 + chr concat } times
} ::random_word fn

(String String -- i64) { { a b } let
    0 b length range
    a chars enumerate { { previous Pair(i ca) } let
        [i 1 +]
        b chars enumerate { { row Pair(j cb) } let
            previous j at ca cb == { 0 } { 1 } if +
            previous j 1 + at 1 + min
            row j at 1 + min { best } let
            row best push
        } each
    } each
    last
} ::distance fn

args 0 at parse:i64 { n } let
7 1 1000 range { drop random_word } map { dictionary } let
1 n range { drop random_word } map { queries } let
drop

0 0 queries { { total letters query } let
    dictionary { query distance } min_by { nearest } let
    total nearest query distance +
    letters nearest length +
} each { total letters } let
"distance %d, letters %d" [total letters] format print
