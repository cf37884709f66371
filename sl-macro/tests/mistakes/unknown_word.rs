sl_macro::sl! {
    (i64 -- i64) { dupp * } ::square fn
}

fn main() {}
