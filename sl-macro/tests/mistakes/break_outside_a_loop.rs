sl_macro::sl! {
    (--) { break } ::stop fn
}

fn main() {}
