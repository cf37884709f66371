const DIMS: usize = 6;
const K: usize = 16;
type Point = Vec<f64>;

#[derive(Clone)]
struct Cluster {
    total: Point,
    members: i64,
}

fn uniform(state: &mut i64) -> f64 {
    *state = *state * 48271 % 2147483647;
    *state as f64 / 2147483647.0
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| (x - y) * (x - y)).sum()
}

fn nearest(point: &[f64], centres: &[Point]) -> usize {
    let distances = centres.iter().map(|c| distance(c, point));
    distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0
}

fn improve(centres: &[Point], points: &[Point]) -> Vec<Point> {
    let mut clusters = vec![Cluster { total: vec![0.0; DIMS], members: 0 }; K];
    for point in points {
        let cluster = &mut clusters[nearest(point, centres)];
        for (t, x) in cluster.total.iter_mut().zip(point) {
            *t += x;
        }
        cluster.members += 1;
    }
    clusters.iter().map(|c| c.total.iter().map(|t| t / c.members.max(1) as f64).collect()).collect()
}

fn main() {
    let n: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let mut state = 1;
    let points: Vec<Point> = (0..n).map(|_| (0..DIMS).map(|_| uniform(&mut state)).collect()).collect();
    let mut centres = points[..K].to_vec();
    for _ in 0..20 {
        centres = improve(&centres, &points);
    }
    let inertia: f64 = points.iter().map(|p| distance(&centres[nearest(p, &centres)], p)).sum();
    println!("inertia {inertia:.4}");
}
