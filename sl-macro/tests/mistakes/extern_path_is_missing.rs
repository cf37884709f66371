sl_macro::sl! {
    (f64 -- f64) "f64::cube_root" ::root extern
}

fn main() {}
