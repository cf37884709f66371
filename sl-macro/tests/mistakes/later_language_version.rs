sl_macro::sl! {
    #require "2.0.0"
    (--) { } ::rest fn
}

fn main() {}
