struct Rng {
    state: u64,
}

impl Rng {
    fn below(&mut self, bound: i64) -> i64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as i64 % bound
    }
}

#[derive(Clone, Copy)]
struct Card {
    rank: usize,
    suit: usize,
}

enum Category { High, OnePair, TwoPair, Trips, Straight, Flush, FullHouse, Quads, StraightFlush }

fn has_straight(cards: &[Card]) -> bool {
    let mask = cards.iter().fold(0i64, |mask, card| mask | 1 << card.rank);
    let bits = mask << 1 | mask >> 12;
    (0..10).any(|low| bits >> low & 31 == 31)
}

fn classify(hand: &[Card]) -> Category {
    let mut ranks = [0; 13];
    let mut suits = [0; 4];
    for card in hand {
        ranks[card.rank] += 1;
        suits[card.suit] += 1;
    }
    let flush = suits.iter().position(|&n| n >= 5);
    if let Some(suit) = flush {
        let suited: Vec<Card> = hand.iter().copied().filter(|card| card.suit == suit).collect();
        if has_straight(&suited) {
            return Category::StraightFlush;
        }
    }
    let mut groups: Vec<i64> = ranks.into_iter().filter(|&n| n > 0).collect();
    groups.sort();
    groups.reverse();
    match groups[..] {
        [4, ..] => Category::Quads,
        [3, 2 | 3, ..] => Category::FullHouse,
        _ if flush.is_some() => Category::Flush,
        _ if has_straight(hand) => Category::Straight,
        [3, ..] => Category::Trips,
        [2, 2, ..] => Category::TwoPair,
        [2, ..] => Category::OnePair,
        _ => Category::High,
    }
}

fn shuffle(rng: &mut Rng, deck: &mut [Card]) {
    for i in 0..7 {
        let offset = rng.below(52 - i as i64) as usize;
        deck.swap(i, i + offset);
    }
}

fn main() {
    let n: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let mut rng = Rng { state: 7 };
    let mut deck: Vec<Card> = (0..52).map(|i| Card { rank: i % 13, suit: i / 13 }).collect();
    let mut tally = [0; 9];
    for _ in 0..n {
        shuffle(&mut rng, &mut deck);
        tally[classify(&deck[..7]) as usize] += 1;
    }
    let names = "high pair twopair trips straight flush fullhouse quads straightflush";
    for (name, total) in names.split_whitespace().zip(tally) {
        println!("{name:<14}{total}");
    }
}
