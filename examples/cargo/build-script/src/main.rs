//! Sums up a week's temperatures with the functions in `sl/stats.sl`. Run it with `cargo run`.

mod stats {
    include!(concat!(env!("OUT_DIR"), "/src/sl/stats.rs"));
}

fn main() {
    let week = vec![11.0, 14.0, 17.0, 11.0, 8.0, 14.0, 20.0];
    println!("median: {:?}", stats::median(&week));
    println!("three-day means: {:?}", stats::smooth(week, 3));
}
