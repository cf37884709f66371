struct Rng {
    state: u64,
}

impl Rng {
    fn below(&mut self, bound: i64) -> i64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as i64 % bound
    }
}

const CITY_COUNT: usize = 400;

struct City {
    x: f64,
    y: f64,
}

struct Tour {
    order: Vec<usize>,
    cost: f64,
    moves: u64,
}

fn uniform(rng: &mut Rng) -> f64 {
    rng.below(1000000) as f64 / 1000000.0
}

fn distance(a: &City, b: &City) -> f64 {
    ((a.x - b.x).powi(2) + (a.y - b.y).powi(2)).sqrt()
}

fn leg(cities: &[City], order: &[usize], i: usize, j: usize) -> f64 {
    distance(&cities[order[i % CITY_COUNT]], &cities[order[j % CITY_COUNT]])
}

fn step(rng: &mut Rng, tour: &mut Tour, cities: &[City], heat: f64) {
    let a = rng.below(CITY_COUNT as i64) as usize;
    let b = rng.below(CITY_COUNT as i64) as usize;
    let (i, j) = (a.min(b), a.max(b));
    if j - i < 2 {
        return;
    }
    let order = &tour.order;
    let delta = leg(cities, order, i, j) + leg(cities, order, i + 1, j + 1)
        - leg(cities, order, i, i + 1)
        - leg(cities, order, j, j + 1);
    let chance = uniform(rng);
    if delta < 0.0 || chance < (-delta / heat).exp() {
        tour.order[i + 1..=j].reverse();
        tour.cost += delta;
        tour.moves += 1;
    }
}

fn main() {
    let n: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let mut rng = Rng { state: 5 };
    let cities: Vec<City> = (0..CITY_COUNT).map(|_| City { x: uniform(&mut rng), y: uniform(&mut rng) }).collect();
    let order: Vec<usize> = (0..CITY_COUNT).collect();
    let start: f64 = (0..CITY_COUNT).map(|i| leg(&cities, &order, i, i + 1)).sum();
    let mut tour = Tour { order, cost: start, moves: 0 };
    let mut heat = 0.2;
    for _ in 0..100 {
        for _ in 0..n {
            step(&mut rng, &mut tour, &cities, heat);
        }
        heat *= 0.95;
    }
    println!("start {start:.4} end {:.4} moves {}", tour.cost, tour.moves);
}
