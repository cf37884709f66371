sl_macro::sl! {
    (i64 -- i64) { dup } ::twice fn
}

fn main() {}
