fn main() {
    let xs = vec![1];
    let _ = sl_macro::sl! { #xs:Array length };
}
