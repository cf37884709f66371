use std::collections::HashSet;

struct Rng {
    state: u64,
}

impl Rng {
    fn below(&mut self, bound: i64) -> i64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as i64 % bound
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    x: i64,
    y: i64,
}

fn cross(o: Point, a: Point, b: Point) -> i64 {
    (a.x - o.x) * (b.y - o.y) - (a.y - o.y) * (b.x - o.x)
}

fn half_hull(points: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut chain: Vec<Point> = Vec::new();
    for p in points {
        while chain.len() >= 2 && cross(chain[chain.len() - 2], chain[chain.len() - 1], p) <= 0 {
            chain.pop();
        }
        chain.push(p);
    }
    chain.pop();
    chain
}

fn hull(points: &[Point]) -> Vec<Point> {
    let mut result = half_hull(points.iter().copied());
    result.extend(half_hull(points.iter().rev().copied()));
    result
}

fn double_area(polygon: &[Point]) -> i64 {
    polygon[1..].windows(2).map(|edge| cross(polygon[0], edge[0], edge[1])).sum()
}

fn main() {
    let n: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let mut rng = Rng { state: 11 };
    let mut points: Vec<Point> = (0..n).map(|_| Point { x: rng.below(100000), y: rng.below(100000) }).collect();
    let mut seen = HashSet::new();
    points.retain(|&p| seen.insert(p));
    points.sort_by_key(|p| (p.x, p.y));

    let (mut layers, mut widest, mut area) = (0, 0, 0);
    while points.len() >= 3 {
        let layer = hull(&points);
        let used: HashSet<Point> = layer.iter().copied().collect();
        layers += 1;
        widest = widest.max(layer.len());
        area += double_area(&layer);
        points.retain(|p| !used.contains(p));
    }
    println!("layers {layers} widest {widest} area {area} left {}", points.len());
}
