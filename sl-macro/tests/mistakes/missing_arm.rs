sl_macro::sl! {
    { Up: Down: } ::Lift enum
    (Lift -- i64) { { Up => { 1 } } match } ::step fn
}

fn main() {}
