// Renders mirrored spheres with shadows into a square picture, and sums its pixels.

use std::ops::{Add, Sub};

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

#[derive(Clone, Copy)]
struct Vec3 {
    x: f64,
    y: f64,
    z: f64,
}

struct Ray {
    origin: Vec3,
    direction: Vec3,
}

struct Sphere {
    centre: Vec3,
    radius: f64,
    colour: Vec3,
    mirror: f64,
}

impl Add for Vec3 {
    type Output = Vec3;
    fn add(self, o: Vec3) -> Vec3 {
        Vec3::new(self.x + o.x, self.y + o.y, self.z + o.z)
    }
}

impl Sub for Vec3 {
    type Output = Vec3;
    fn sub(self, o: Vec3) -> Vec3 {
        Vec3::new(self.x - o.x, self.y - o.y, self.z - o.z)
    }
}

impl Vec3 {
    fn new(x: f64, y: f64, z: f64) -> Vec3 {
        Vec3 { x, y, z }
    }
    fn scale(self, k: f64) -> Vec3 {
        Vec3::new(self.x * k, self.y * k, self.z * k)
    }
    fn dot(self, o: Vec3) -> f64 {
        self.x * o.x + self.y * o.y + self.z * o.z
    }
    fn unit(self) -> Vec3 {
        self.scale(1.0 / self.dot(self).sqrt())
    }
}

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    rng.below(10000) as f64 / 10000.0 * (high - low) + low
}

fn random_sphere(rng: &mut Rng) -> Sphere {
    Sphere {
        centre: Vec3::new(between(rng, -6.0, 6.0), between(rng, -6.0, 6.0), between(rng, 8.0, 18.0)),
        radius: between(rng, 0.5, 1.5),
        colour: Vec3::new(between(rng, 0.2, 1.0), between(rng, 0.2, 1.0), between(rng, 0.2, 1.0)),
        mirror: between(rng, 0.1, 0.7),
    }
}

fn intersect(sphere: &Sphere, ray: &Ray) -> Option<f64> {
    let offset = sphere.centre - ray.origin;
    let along = offset.dot(ray.direction);
    let disc = along * along - offset.dot(offset) + sphere.radius * sphere.radius;
    if disc < 0.0 {
        return None;
    }
    let t = along - disc.sqrt();
    (t > 0.0001).then_some(t)
}

fn nearest<'a>(scene: &'a [Sphere], ray: &Ray) -> Option<(f64, &'a Sphere)> {
    let mut best = None;
    for sphere in scene {
        if let Some(t) = intersect(sphere, ray) {
            if best.is_none_or(|(d, _)| t < d) {
                best = Some((t, sphere));
            }
        }
    }
    best
}

fn trace(scene: &[Sphere], ray: &Ray, light: Vec3, bounces: u32) -> Vec3 {
    let Some((t, sphere)) = nearest(scene, ray) else {
        return Vec3::new(0.3, 0.4, 0.6);
    };
    let point = ray.origin + ray.direction.scale(t);
    let normal = (point - sphere.centre).unit();
    let shadow = Ray { origin: point, direction: light };
    let lit = if scene.iter().any(|s| intersect(s, &shadow).is_some()) { 0.0 } else { normal.dot(light).max(0.0) };
    let matte = sphere.colour.scale(0.1 + 0.9 * lit);
    if bounces == 0 {
        return matte;
    }
    let bounced = Ray { origin: point, direction: ray.direction - normal.scale(2.0 * ray.direction.dot(normal)) };
    matte.scale(1.0 - sphere.mirror) + trace(scene, &bounced, light, bounces - 1).scale(sphere.mirror)
}

fn level(value: f64) -> i64 {
    (value.min(1.0) * 255.0) as i64
}

fn main() {
    let size: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let mut rng = Rng { state: 1 };
    let scene: Vec<Sphere> = (0..40).map(|_| random_sphere(&mut rng)).collect();
    let light = Vec3::new(-1.0, 2.0, -1.5).unit();
    let (mut red, mut green, mut blue) = (0, 0, 0);
    for row in 0..size {
        for column in 0..size {
            let direction = Vec3::new(column as f64 / size as f64 - 0.5, 0.5 - row as f64 / size as f64, 1.0).unit();
            let colour = trace(&scene, &Ray { origin: Vec3::new(0.0, 0.0, 0.0), direction }, light, 4);
            red += level(colour.x);
            green += level(colour.y);
            blue += level(colour.z);
        }
    }
    println!("red {red} green {green} blue {blue}");
}
