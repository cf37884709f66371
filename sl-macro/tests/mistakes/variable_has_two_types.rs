fn main() {
    let n = 1;
    let _ = sl_macro::sl! { #n:i64 #n:i32 };
}
