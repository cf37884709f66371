//! What a call from Rust into SL costs beside Rust's own: `cargo bench -p sl-macro`.

use std::hint::black_box;
use std::time::Instant;

sl_macro::sl! {
    (Array<i64> i64 -- i64) { at } ::nth fn
    (Array<i64> -- Array<i64>) { 0 7 put } ::marked fn
}

/// Nanoseconds for one call, in the quickest of some rounds.
fn time(mut call: impl FnMut()) -> f64 {
    const CALLS: u32 = 1_000_000;
    let round = |_| {
        let start = Instant::now();
        (0..CALLS).for_each(|_| call());
        start.elapsed().as_secs_f64() * 1e9 / f64::from(CALLS)
    };
    (0..15).map(round).fold(f64::INFINITY, f64::min)
}

fn main() {
    println!("{:>9} {:>24} {:>24}", "elements", "read one: SL, Rust", "change one: SL, Rust");
    for size in [10, 1000, 1_000_000] {
        let mut numbers = vec![1; size];
        // Through a pointer, so that each is a real call.
        let readers: [fn(&[i64], i64) -> i64; 2] =
            [|all, at| nth(all, at), |all, at| all[at as usize]];
        let [read, rust_read] =
            black_box(readers).map(|read| time(|| _ = black_box(read(&numbers, 5))));
        let changers: [fn(Vec<i64>) -> Vec<i64>; 2] = [marked, |mut all| {
            all[0] = 7;
            all
        }];
        let [change, rust_change] = black_box(changers)
            .map(|change| time(|| numbers = change(std::mem::take(&mut numbers))));
        println!("{size:>9} {read:>13.1} {rust_read:>7.1} ns {change:>13.1} {rust_change:>7.1} ns");
    }
}
