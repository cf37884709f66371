fn main() {
    let _ = sl_macro::sl! { - 5 };
}
