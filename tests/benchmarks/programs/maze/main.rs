// Carves a square maze with union-find, and measures it by breadth-first search.

use std::collections::VecDeque;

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

struct Wall {
    from: usize,
    to: usize,
}

struct Forest {
    parents: Vec<usize>,
    sizes: Vec<usize>,
}

impl Forest {
    fn new(n: usize) -> Forest {
        Forest { parents: (0..n).collect(), sizes: vec![1; n] }
    }

    /// Finds a cell's root, and halves the path to it.
    fn root(&mut self, mut cell: usize) -> usize {
        while self.parents[cell] != cell {
            let grandparent = self.parents[self.parents[cell]];
            self.parents[cell] = grandparent;
            cell = grandparent;
        }
        cell
    }

    /// Joins two cells' trees, and says whether they were apart.
    fn unite(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        if a == b {
            return false;
        }
        let (small, large) = if self.sizes[a] < self.sizes[b] { (a, b) } else { (b, a) };
        self.parents[small] = large;
        self.sizes[large] += self.sizes[small];
        true
    }
}

fn all_walls(side: usize) -> Vec<Wall> {
    let mut walls = Vec::new();
    for cell in 0..side * side {
        if cell % side < side - 1 {
            walls.push(Wall { from: cell, to: cell + 1 });
        }
        if cell / side < side - 1 {
            walls.push(Wall { from: cell, to: cell + side });
        }
    }
    walls
}

fn shuffle<T>(rng: &mut Rng, items: &mut [T]) {
    for i in (1..items.len()).rev() {
        items.swap(i, rng.below(i + 1));
    }
}

fn carve(walls: &[Wall], cells: usize) -> Vec<Vec<usize>> {
    let mut passages = vec![Vec::new(); cells];
    let mut forest = Forest::new(cells);
    for &Wall { from, to } in walls {
        if forest.unite(from, to) {
            passages[from].push(to);
            passages[to].push(from);
        }
    }
    passages
}

fn distances_from(passages: &[Vec<usize>], start: usize) -> Vec<i64> {
    let mut distances = vec![-1; passages.len()];
    distances[start] = 0;
    let mut queue = VecDeque::from([start]);
    while let Some(cell) = queue.pop_front() {
        for &neighbour in &passages[cell] {
            if distances[neighbour] < 0 {
                distances[neighbour] = distances[cell] + 1;
                queue.push_back(neighbour);
            }
        }
    }
    distances
}

fn main() {
    let side: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let mut walls = all_walls(side);
    shuffle(&mut Rng { state: 9 }, &mut walls);
    let passages = carve(&walls, side * side);
    let distances = distances_from(&passages, 0);
    let farthest = (0..distances.len()).max_by_key(|&cell| distances[cell]).unwrap();
    let diameter = distances_from(&passages, farthest).into_iter().max().unwrap();
    let dead_ends = passages.iter().filter(|exits| exits.len() == 1).count();
    println!("solution {} diameter {diameter} dead ends {dead_ends}", distances.last().unwrap());
}
