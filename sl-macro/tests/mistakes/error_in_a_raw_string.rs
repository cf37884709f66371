fn main() {
    let _ = sl_macro::sl! { r"1 true +" };
}
