sl_macro::sl! {
    (-- i64) { "one" } ::first fn
    (-- i64) { tow } ::second fn
}

fn main() {}
