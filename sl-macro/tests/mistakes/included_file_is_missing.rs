sl_macro::include_sl!("absent.sl");

fn main() {}
