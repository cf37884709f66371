// Deals seven-card hands and counts how often each category comes up.

(u64 --) { state: } ::Rng struct

/// A random integer from 0 up to, but not including, the bound.
(Rng i64 -- Rng i64) { { Rng(state) bound } let
    state 6364136223846793005 * 1442695040888963407 + { fresh } let
    fresh Rng  fresh 33 shr to_i64 bound %
} ::below fn

(i64 i64 --) { rank: suit: } ::Card struct
{ High: OnePair: TwoPair: Trips: Straight: Flush: FullHouse: Quads: StraightFlush: } ::Category enum

(Array<Card> -- bool) {
    0 { ::rank get 1 swap shl bitor } foldl { mask } let
    // The ace also counts as the lowest card.
    mask 1 shl mask 12 shr bitor { bits } let
    0 9 range { bits swap shr 31 bitand 31 == } any
} ::has_straight fn

(Array<Card> -- Category) { { hand } let
    0 13 repeat hand { ::rank get { 1 + } modify } each { ranks } let
    0 4 repeat hand { ::suit get { 1 + } modify } each { suits } let
    suits { 5 >= } position { flush } let
    flush {
        Some(suit) => {
            hand { ::suit get suit == } filter has_straight { Category::StraightFlush return } when
        }
        None => { }
    } match
    ranks { 0 > } filter sort reverse {
        [4 ..] => { Category::Quads }
        [3 2 | 3 ..] => { Category::FullHouse }
        _ { flush truthy } => { Category::Flush }
        _ { hand has_straight } => { Category::Straight }
        [3 ..] => { Category::Trips }
        [2 2 ..] => { Category::TwoPair }
        [2 ..] => { Category::OnePair }
        _ => { Category::High }
    } match
} ::classify fn

/// Shuffles seven cards to the front of the deck.
(Rng Array<Card> -- Rng Array<Card>) {
    0 6 { { rng deck i } let
        rng 52 i - below { offset } let
        deck i i offset + swap_at
    } for
} ::shuffle fn

args first parse:i64 { n } let
0 9 repeat  7 Rng  0 51 range { { i } let i 13 % i 13 / Card } map
n {
    shuffle { tally rng deck } let
    tally deck 7 take classify to_i64 { 1 + } modify  rng deck
} times drop2 { tally } let
"high pair twopair trips straight flush fullhouse quads straightflush" words tally zip
{ { Pair(name total) } let "%-14s%d" [name total] format print } each
