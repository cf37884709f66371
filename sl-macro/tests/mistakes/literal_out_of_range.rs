fn main() {
    let _ = sl_macro::sl! { 256:u8 };
}
