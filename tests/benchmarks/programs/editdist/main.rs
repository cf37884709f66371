fn advance(state: &mut i64) -> i64 {
    *state = *state * 48271 % 2147483647;
    *state
}

fn random_word(state: &mut i64) -> String {
    let size = advance(state) % 8 + 5;
    (0..size).map(|_| (advance(state) % 12 + 97) as u8 as char).collect()
}

fn distance(a: &str, b: &str) -> usize {
    let mut previous: Vec<usize> = (0..=b.chars().count()).collect();
    for (i, ca) in a.chars().enumerate() {
        let mut row = vec![i + 1];
        for (j, cb) in b.chars().enumerate() {
            let best = (previous[j] + usize::from(ca != cb)).min(previous[j + 1] + 1).min(row[j] + 1);
            row.push(best);
        }
        previous = row;
    }
    *previous.last().unwrap()
}

fn main() {
    let n: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let mut state = 7;
    let dictionary: Vec<String> = (0..1000).map(|_| random_word(&mut state)).collect();
    let queries: Vec<String> = (0..n).map(|_| random_word(&mut state)).collect();
    let (mut total, mut letters) = (0, 0);
    for query in &queries {
        let nearest = dictionary.iter().min_by_key(|word| distance(word, query)).unwrap();
        total += distance(nearest, query);
        letters += nearest.chars().count();
    }
    println!("distance {total}, letters {letters}");
}
