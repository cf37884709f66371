fn main() {
    let n = 1;
    let _ = sl_macro::sl! { (-- i64) { #n:i64 } ::f fn f };
}
