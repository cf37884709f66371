//! Prices a basket, with the rules written in SL. Run it with `cargo run`.

use sl_macro::sl;

sl! {
    /// One line of an order.
    (String i64 i64 --) { name: cents: count: } ::Line struct

    /// What a line costs. From ten pieces on, a tenth is taken off.
    (Line -- i64) {
        dup ::cents get over ::count get *
        swap ::count get 10 >= { 9 * 10 / } { } if
    } ::cost fn

    (i64 -- String) "euros" ::euros extern

    (Line -- String) { dup ::name get ": " concat swap cost euros concat } ::describe fn

    { "nail" 5 100 Line cost 450 == } "a large order is cheaper" test
}

/// SL calls this through the `extern` above.
fn euros(cents: i64) -> String {
    format!("{}.{:02} EUR", cents / 100, cents % 100)
}

fn main() {
    let basket = [
        Line { name: "hammer".into(), cents: 1250, count: 1 },
        Line { name: "nail".into(), cents: 5, count: 100 },
    ];
    for line in &basket {
        println!("{}", describe(line.clone()));
    }
    let costs = basket.map(cost).to_vec();
    let (total, dearest) = sl! { #costs:Array<i64> dup sum swap 0 { max } reduce };
    println!("total: {}, of which the dearest line is {}", euros(total), euros(dearest));
}
