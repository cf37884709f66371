sl_macro::sl! {
    (f64 -- f64) "area" ::square extern
}

fn area(width: f64, height: f64) -> f64 {
    width * height
}

fn main() {}
