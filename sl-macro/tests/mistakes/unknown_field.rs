sl_macro::sl! {
    (u8 --) { red: } ::Colour struct
    (Colour -- u8) { ::rde get } ::red_of fn
}

fn main() {}
