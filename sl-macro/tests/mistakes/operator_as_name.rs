sl_macro::sl! {
    (i64 -- i64) { } ::swap fn
}

fn main() {}
