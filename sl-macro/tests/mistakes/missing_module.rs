sl_macro::sl! {
    ::absent use
}

fn main() {}
