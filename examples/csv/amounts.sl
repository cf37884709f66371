// Numbers as spreadsheets show them: `1,234.50`, `1.234,5`, `$12`, `(3.00)`.

/// The decimal mark that a number shows beyond doubt. `1,234` shows none, as it may be a thousand.
(String -- Option<char>) {
    { { '0'..='9' | '.' | ',' => { true } _ => { false } } match } filter "" join { number } let
    number { is_digit not } filter { marks } let
    marks {
        [] => { Option::None return }
        [a .. z] { a z != } => { z }
        [_ .. z] => { z other_mark }
        [only] => { only }
    } match { mark } let
    number mark to_str split {
        [whole fraction] { marks length 1 == whole is_first_group and fraction length 3 == and } => { Option::None }
        _ => { mark Option::Some }
    } match
} ::shown_mark fn

(char -- char) { '.' == { ',' } { '.' } if } ::other_mark fn

(String -- bool) { { group } let group length { 1..=3 => { group first '0' != } _ => { false } } match } ::is_first_group fn

/// Reads a number with this decimal mark.
(String char -- Option<f64>) { { cell mark } let
    cell { "$€£¥" swap to_str contains not } filter { bare } let
    bare {
        ['(' .. ')'] => { "-" bare 1 bare length 1 - slice }
        [_ .. '-'] => { "-" bare pop drop }
        _ => { "" bare }
    } match { sign text } let
    text "" join trim "−" "-" replace
    mark to_str split {
        [whole] => { whole mark ungroup ? }
        [whole fraction] => { whole mark ungroup ? "." concat fraction concat }
        _ => { Option::None return }
    } match { digits } let
    digits { is_digit } any { Option::None return } unless
    sign digits concat try_parse
} ::parse_amount fn

/// Takes the marks out from between groups of thousands, if that is where they stand.
(String char -- Option<String>) { { whole mark } let
    whole { { c } let c is_space c '\'' == or c mark other_mark == or { '_' } { c } if } map "" join "_" split { groups } let
    groups 1 skip { length 3 == } all { groups "" join Option::Some } { Option::None } if
} ::ungroup fn

::shown_mark ::amounts export
::parse_amount ::amounts export

{ ["1,5" "1.234,5" "1,234,567" "0.125"] { shown_mark unwrap } map [',' ',' '.' '.'] == } "marks" test
{ ["1,234" "-1.234" "12"] { shown_mark } any not } "no mark beyond doubt" test
{ ["$1,234.50" "(3)" "4-" "−2" "1 000" "1e3"] { '.' parse_amount unwrap } map [1234.5 -3 -4 -2 1000 1000] == } "spellings" test
{ ["1,5" "1.2.3" "inf" "5%" "n/a"] { '.' parse_amount } any not } "no numbers" test
