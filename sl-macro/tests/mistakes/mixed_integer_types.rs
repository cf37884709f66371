fn main() {
    let _ = sl_macro::sl! { 1:u8 2:i32 * };
}
