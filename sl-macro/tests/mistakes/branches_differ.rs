fn main() {
    let _ = sl_macro::sl! { true { 1.5 } { "half" } if };
}
