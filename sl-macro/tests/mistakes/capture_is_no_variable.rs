fn main() {
    let pair = (1, 2);
    let _ = sl_macro::sl! { #(pair.0 + 1):i64 };
    let _ = sl_macro::sl! { #pair.0:i64 1 + };
    let _ = sl_macro::sl! { # pair:i64 };
}
