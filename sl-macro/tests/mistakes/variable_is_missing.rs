fn main() {
    let _ = sl_macro::sl! { #count:i64 1 + };
}
