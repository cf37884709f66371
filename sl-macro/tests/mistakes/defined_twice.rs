sl_macro::sl! {
    (--) { } ::rest fn
    (--) { } ::rest fn
}

fn main() {}
