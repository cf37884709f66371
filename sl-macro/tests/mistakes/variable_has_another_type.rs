fn main() {
    let count = 1.5_f64;
    let _ = sl_macro::sl! { #count:i64 1 + };
}
