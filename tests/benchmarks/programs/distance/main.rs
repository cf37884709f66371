//! Dynamic programming on strings: the edit distance of two generated strands of SIZE letters.

fn next_state(state: i64) -> i64 {
    (state * 1103515245 + 12345) & 0x7FFF_FFFF
}

fn strand(mut state: i64, count: usize) -> String {
    let mut text = String::new();
    for _ in 0..count {
        state = next_state(state);
        text.push(['A', 'C', 'G', 'T'][(state >> 16) as usize % 4]);
    }
    text
}

/// The distances to each prefix of the target, once the source has one more letter.
fn next_row(target: &[char], above: &[usize], letter: char) -> Vec<usize> {
    let mut row = vec![above[0] + 1; above.len()];
    for j in 1..=target.len() {
        let replaced = above[j - 1] + usize::from(target[j - 1] != letter);
        row[j] = replaced.min(above[j] + 1).min(row[j - 1] + 1);
    }
    row
}

fn distance(source: &str, target: &str) -> usize {
    let target: Vec<char> = target.chars().collect();
    let mut row: Vec<usize> = (0..=target.len()).collect();
    for letter in source.chars() {
        row = next_row(&target, &row, letter);
    }
    row[target.len()]
}

fn main() {
    let arg = std::env::args().nth(1).expect("missing size");
    let size: usize = arg.parse().expect("invalid size");
    println!("{}", distance(&strand(1, size), &strand(2, size)));
}
