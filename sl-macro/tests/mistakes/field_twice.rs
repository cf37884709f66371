sl_macro::sl! {
    (u8 u8 --) { red: red: } ::Colour struct
}

fn main() {}
