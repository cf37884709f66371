sl_macro::include_sl!(geometry);

fn main() {}
