sl_macro::sl! {
    (--) { } rest fn
}

fn main() {}
