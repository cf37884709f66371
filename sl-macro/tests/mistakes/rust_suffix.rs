fn main() {
    let _ = sl_macro::sl! { 7u8 1 + };
}
