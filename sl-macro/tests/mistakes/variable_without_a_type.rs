fn main() {
    let _ = sl_macro::sl! { #count 1 + };
}
