sl_macro::sl! {
    (i64 -- i64) "2 *" ::double extern
    (i64 -- i64) "Self::half" ::half extern
}

fn main() {}
