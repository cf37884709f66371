use std::collections::{HashMap, HashSet};

struct Rng {
    state: u64,
}

impl Rng {
    fn below(&mut self, bound: i64) -> i64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as i64 % bound
    }
}

type Graph = Vec<HashSet<usize>>;

fn befriend(graph: &mut Graph, a: usize, b: usize) {
    graph[a].insert(b);
    graph[b].insert(a);
}

fn network(n: usize) -> Graph {
    let mut rng = Rng { state: 3 };
    let mut graph = vec![HashSet::new(); n];
    for user in 0..n {
        for _ in 0..10 {
            let other = if rng.below(5) == 0 { rng.below(n as i64) as usize } else { (rng.below(100) as usize + user) % n };
            if other != user {
                befriend(&mut graph, user, other);
            }
        }
    }
    graph
}

fn mutual_counts(graph: &Graph, user: usize) -> HashMap<usize, usize> {
    let mine = &graph[user];
    let mut counts = HashMap::new();
    for &friend in mine {
        for &other in &graph[friend] {
            if other != user && !mine.contains(&other) {
                *counts.entry(other).or_insert(0) += 1;
            }
        }
    }
    counts
}

fn triangles(graph: &Graph, user: usize) -> usize {
    let mine = &graph[user];
    mine.iter()
        .filter(|&&friend| friend > user)
        .map(|&friend| graph[friend].iter().filter(|&&other| other > friend && mine.contains(&other)).count())
        .sum()
}

fn main() {
    let n: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let graph = network(n);
    let (mut shared, mut checksum) = (0, 0);
    for user in 0..n {
        let counts = mutual_counts(&graph, user);
        if let Some((best, mutual)) = counts.into_iter().max_by_key(|&(other, mutual)| (mutual, other)) {
            shared += mutual;
            checksum = (checksum * 31 + best) % 1000000007;
        }
    }
    let total: usize = (0..n).map(|user| triangles(&graph, user)).sum();
    let edges = graph.iter().map(HashSet::len).sum::<usize>() / 2;
    println!("edges {edges} triangles {total} shared {shared} checksum {checksum}");
}
