sl_macro::sl! {
    (i64 -- bool) { 1 + } ::next_one fn
}

fn main() {}
