fn main() {
    let _ = sl_macro::sl! { 1 2 args length pick };
}
