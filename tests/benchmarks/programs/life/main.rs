use std::collections::{HashMap, HashSet};

type Cell = (i64, i64);

fn soup(side: i64) -> HashSet<Cell> {
    let mut live = HashSet::new();
    let mut state: i64 = 42;
    for y in 0..side {
        for x in 0..side {
            state = state * 48271 % 2147483647;
            if state % 100 < 35 {
                live.insert((x, y));
            }
        }
    }
    live
}

fn step(live: &HashSet<Cell>) -> HashSet<Cell> {
    let mut counts: HashMap<Cell, i64> = HashMap::new();
    for &(x, y) in live {
        for dy in -1..=1 {
            for dx in -1..=1 {
                if dx != 0 || dy != 0 {
                    *counts.entry((x + dx, y + dy)).or_insert(0) += 1;
                }
            }
        }
    }
    counts
        .into_iter()
        .filter(|(cell, n)| *n == 3 || (*n == 2 && live.contains(cell)))
        .map(|(cell, _)| cell)
        .collect()
}

fn main() {
    let n: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let mut live = soup(64);
    for _ in 0..n {
        live = step(&live);
    }
    println!("population {}", live.len());
    println!("checksum {}", live.iter().map(|(x, y)| x * 31 + y).sum::<i64>());
}
