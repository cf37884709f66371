"regex::Regex" ::Regex extern_type
(String -- Result<Regex String>) "regex::Regex::new" ::regex extern
(Regex String -- bool) "regex::Regex::is_match" ::matches extern

#[derive(serde::Deserialize)]
(String i64 i64 --) {
    sku:
    quantity:
    /// The price of one piece.
    cents:
} ::Item struct

#[derive(serde::Deserialize)]
(i64 String Option<String> Array<Item> --) { id: email: coupon: items: } ::Order struct

/// What an order is held to. Its patterns are compiled once.
(Regex Regex i64 --) { email: sku: dearest: } ::Policy struct

/// A policy under which the mean price of a piece is at most so many cents.
(i64 -- Result<Policy String>) { { dearest } let
    "^[^@ ]+@[^@ ]+$" regex ?  "^[A-Z]{2}-[0-9]+$" regex ?  dearest Policy Result::Ok
} ::policy fn

/// It fails for an order with no items.
(Array<Item> -- i64) { { items } let
    items { { Item(_ quantity cents) } let quantity cents * } map sum
    items { ::quantity get } map sum /
} ::mean_price fn

/// All that speaks against an order. `is_valid` knows the coupons.
(Policy Order (String -- bool) -- Array<String>) {
    { Policy(email sku dearest) Order(_ address coupon items) is_valid } let
    []
    email address matches { address " is no address" concat push } unless
    items { ::sku get { code } let sku code matches { code " is no product" concat push } unless } each
    coupon {
        Some(code) { code is_valid eval not } => { code " is no coupon" concat push }
        _ => { }
    } match
    items mean_price dearest > { "it needs a second look" push } when
} ::objections fn
