// Corrects typos: tries every word that is one slip away, and takes the most popular known one.

use std::collections::{HashMap, HashSet};

struct Rng {
    state: u64,
}

impl Rng {
    /// A number from 0 up to, but not including, the bound.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }
}

const ALPHABET: &str = "abcdefghijklmnopqrstuvwxyz";

fn random_letter(rng: &mut Rng) -> char {
    (b'a' + rng.below(26) as u8) as char
}

fn random_word(rng: &mut Rng) -> String {
    let letters = rng.below(6) + 3;
    (0..letters).map(|_| random_letter(rng)).collect()
}

fn mistype(rng: &mut Rng, word: &str) -> String {
    let i = rng.below(word.len());
    let letter = random_letter(rng);
    match rng.below(3) {
        0 => format!("{}{}", &word[..i], &word[i + 1..]),
        1 => format!("{}{letter}{}", &word[..i], &word[i..]),
        _ => format!("{}{letter}{}", &word[..i], &word[i + 1..]),
    }
}

fn variants(word: &str) -> HashSet<String> {
    let mut found = HashSet::new();
    for i in 0..=word.len() {
        let (left, right) = word.split_at(i);
        if !right.is_empty() {
            found.insert(format!("{left}{}", &right[1..]));
        }
        if right.len() > 1 {
            found.insert(format!("{left}{}{}{}", &right[1..2], &right[..1], &right[2..]));
        }
        for letter in ALPHABET.chars() {
            found.insert(format!("{left}{letter}{right}"));
            if !right.is_empty() {
                found.insert(format!("{left}{letter}{}", &right[1..]));
            }
        }
    }
    found
}

fn correct(popularity: &HashMap<String, usize>, word: &str) -> Option<String> {
    if popularity.contains_key(word) {
        return Some(word.to_string());
    }
    variants(word)
        .into_iter()
        .filter(|candidate| popularity.contains_key(candidate))
        .max_by_key(|candidate| (popularity[candidate], candidate.clone()))
}

fn main() {
    let size: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let mut rng = Rng { state: 11 };
    let vocabulary: Vec<String> = (0..20000).map(|_| random_word(&mut rng)).collect();
    let mut popularity = HashMap::new();
    for word in &vocabulary {
        *popularity.entry(word.clone()).or_insert(0) += rng.below(1000);
    }
    let (mut right, mut wrong) = (0, 0);
    for _ in 0..size {
        let word = &vocabulary[rng.below(vocabulary.len())];
        let typo = mistype(&mut rng, word);
        match correct(&popularity, &typo) {
            Some(guess) if guess == *word => right += 1,
            _ => wrong += 1,
        }
    }
    println!("words {} right {right} wrong {wrong}", popularity.len());
}
