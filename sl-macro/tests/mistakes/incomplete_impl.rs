sl_macro::sl! {
    { (Self --) open: (Self --) shut: } ::Door trait
    ::Door { (Self --) { drop } open: } ::bool impl
}

fn main() {}
