// A suffix array by prefix doubling, and Kasai's longest common prefixes.
(i64 -- Array<u8>) { { n } let
    3 1 n range { drop 48271 * 2147483647 % dup 4 % 97 + to_u8 } map nip
} ::random_text fn

(Array<u8> -- Array<i64> Array<i64>) { { text } let
    text length { n } let
    0 n 1 - range  text { to_i64 } map  1
    { true } { { order rank span } let
        { { i } let  rank i at  i span + n < { rank i span + at } { -1 } if Pair } { key } let
        order { key eval } sort_by { sorted } let
        0 n repeat
        1 n 1 - { { fresh j } let
            sorted j 1 - at sorted j at { a b } let
            fresh a at  a key eval b key eval != { 1 + } when { r } let
            fresh b r put
        } for { fresh } let
        sorted fresh span 2 *
        fresh sorted last at n 1 - == { break } when
    } while
    drop
} ::suffix_array fn

(Array<u8> Array<i64> Array<i64> -- Array<i64>) { { text order rank } let
    text length { n } let
    0 n repeat 0
    0 n 1 - { { i } let
        rank i at 0 == { drop 0 continue } when
        order rank i at 1 - at { j } let
        { dup { h } let  i j max h + n < { text i h + at text j h + at == } and } { 1 + } while
        { h } let
        rank i at h put  h 1 - 0 max
    } for
    drop
} ::common_prefixes fn

args 0 at parse:i64 { n } let
n random_text { text } let
text text suffix_array common_prefixes { lcp } let
"longest repeat %d" [lcp maximum] format print
"distinct substrings %d" [n n 1 + * 2 / lcp sum -] format print
