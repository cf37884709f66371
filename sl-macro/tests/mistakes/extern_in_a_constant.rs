sl_macro::sl! {
    (f64 -- f64) "f64::cbrt" ::root extern
    27.0 root ::three const
}

fn main() {}
