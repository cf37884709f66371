sl_macro::sl! {
    (Strng -- i64) { length } ::size fn
}

fn main() {}
