// Matches limit orders by price and time, and keeps each trader's position.

(u64 --) { state: } ::Rng struct

/// A random integer from 0 up to, but not including, the bound.
(Rng i64 -- Rng i64) { { Rng(state) bound } let
    state 6364136223846793005 * 1442695040888963407 + { fresh } let
    fresh Rng  fresh 33 shr to_i64 bound %
} ::below fn

{ Buy: Sell: } ::Side enum
(i64 i64 Side i64 i64 --) { id: trader: side: price: quantity: } ::Order struct
(--) { Place(Order) Cancel(i64) } ::Request union
(i64 i64 --) { shares: cash: } ::Account struct

/// `queues` holds a heap of (rank, id) for each side. Ids that are no longer live are skipped.
(Array<Array<Pair<i64 i64>>> HashMap<i64 Order> HashMap<i64 Account> i64 --)
{ queues: live: accounts: trades: } ::Book struct

(Book i64 i64 i64 -- Book) { { trader shares price } let
    ::accounts {
        trader 0 0 Account { ::shares { shares + } modify ::cash { shares price * - } modify } upsert
    } modify
} ::settle fn

(Book i64 -- Book) { { id } let ::live { id remove } modify } ::cancel fn

(Book Order -- Book) { { order } let
    order { Order(id trader side price quantity) } let
    side Side::Buy == { 1 } { -1 } if { sign } let
    1 side to_i64 - { opposite } let
    quantity { dup 0 > } { { book left } let
        book ::queues get opposite at { queue } let
        queue length 0 == { book left break } when
        queue first ::second get { best } let
        book ::live get best lookup {
            None => { book ::queues { opposite { heap_pop drop } modify } modify  left }
            Some(resting) => {
                resting { Order(_ maker _ level available) } let
                price level - sign * 0 < { book left break } when
                left available min { filled } let
                book trader filled sign * level settle
                maker filled sign * neg level settle
                ::trades { 1 + } modify
                filled available ==
                { best cancel }
                { ::live { best resting available filled - ::quantity set insert } modify } if
                left filled -
            }
        } match
    } while { left } let
    left 0 > {
        ::queues { side to_i64 { price sign * neg id Pair heap_push } modify } modify
        ::live { id order left ::quantity set insert } modify
    } when
} ::place fn

(Rng i64 -- Rng Request) { { id } let
    4 below 0 == { 200 below id swap - Request::Cancel return } when
    500 below { trader } let
    2 below 0 == { Side::Buy } { Side::Sell } if { side } let
    41 below 980 + { price } let
    100 below 1 + { quantity } let
    id trader side price quantity Order Request::Place
} ::request fn

args first parse:i64 { n } let
[[] []] HashMap HashMap 0 Book  23 Rng
1 n {
    request { rng wanted } let
    wanted { Place(order) => { order place } Cancel(id) => { id cancel } } match
    rng
} for drop { Book(_ live accounts trades) } let
accounts values { { Account(shares cash) } let shares 1000 * cash + } map maximum { best } let
"trades %d resting %d best profit %d" [trades live length best] format print
