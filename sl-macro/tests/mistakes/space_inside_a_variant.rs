fn main() {
    let _ = sl_macro::sl! { 3 Option ::Some };
}
