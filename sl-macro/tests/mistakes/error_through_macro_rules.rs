macro_rules! forward {
    ($($code:tt)*) => { sl_macro::sl! { $($code)* } };
}

fn main() {
    let _ = forward! { 1 2 plus };
}
