#![deny(warnings)]

fn main() {
    let _ = sl_macro::sl! { "text" { 1 } { 2 } if };
}
