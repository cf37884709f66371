sl_macro::sl! {
    (i64 -- f64) "halve" ::half extern
}

fn halve(x: f64) -> f64 {
    x / 2.0
}

fn main() {}
