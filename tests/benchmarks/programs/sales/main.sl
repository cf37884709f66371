// Writes a CSV of orders, parses it again, and reports on the best shops.

(u64 --) { state: } ::Rng struct

/// A number from 0 up to, but not including, the bound.
(Rng i64 -- Rng i64) { { bound } let
    ::state { 6364136223846793005 * 1442695040888963407 + } modify
    dup ::state get 33 shr to_i64 bound %
} ::below fn

(String i64 i64 i64 --) { shop: customer: quantity: cents: } ::Order struct
(i64 HashSet<i64> Array<i64> --) { revenue: customers: amounts: } ::Summary struct

["north" "south" "east" "west" "central"] ::regions const

(Rng -- Rng String) {
    5 below regions swap at { region } let
    40 below { branch } let
    5000 below { customer } let
    9 below 1 + { quantity } let
    20000 below { cents } let
    100 below 0 == { "# checkpoint" return } when
    "%s-%d,%d,%d,%d.%02d" [region branch customer quantity cents 100 / cents 100 %] format
} ::random_line fn

(String -- Option<i64>) {
    "." split {
        [whole part] => { whole try_parse:i64 ? 100 * part try_parse:i64 ? + Option::Some }
        _ => { Option::None }
    } match
} ::parse_price fn

(String -- Option<Order>) {
    "," split {
        [shop customer quantity price] => {
            shop customer try_parse:i64 ? quantity try_parse:i64 ? price parse_price ? Order Option::Some
        }
        _ => { Option::None }
    } match
} ::parse_order fn

(Summary Order -- Summary) { { Order(_ customer quantity cents) } let
    quantity cents * { amount } let
    ::revenue { amount + } modify
    ::customers { customer add } modify
    ::amounts { amount push } modify
} ::record fn

(Array<i64> -- i64) { sort dup length 2 / at } ::median fn

args first parse:i64 { size } let
5 Rng "" size { { random_line } dip swap concat "\n" concat } times nip { csv } let

0 HashMap<String Summary> csv lines {
    parse_order {
        Some(order) => { order ::shop get  0 HashSet [] Summary { order record } upsert }
        None => { { 1 + } dip }
    } match
} each { skipped shops } let

shops entries { { Pair(shop Summary(revenue customers amounts)) } let
    revenue neg  "%s revenue %d customers %d median %d" [shop revenue customers length amounts median] format Pair
} map sort { report } let
"shops %d skipped %d" [shops length skipped] format print
report 3 take { ::second get print } each
