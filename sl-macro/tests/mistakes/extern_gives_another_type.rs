sl_macro::sl! {
    (f64 -- bool) "f64::cbrt" ::root extern
}

fn main() {}
