use std::rc::Rc;
use Expr::*;

const PRIME: i64 = 1000003;

#[derive(Clone)]
enum Expr {
    Num(i64),
    Var,
    Add(Rc<Expr>, Rc<Expr>),
    Mul(Rc<Expr>, Rc<Expr>),
}

fn plus(a: Expr, b: Expr) -> Expr {
    match (a, b) {
        (Num(a), Num(b)) => Num((a + b) % PRIME),
        (Num(0), e) | (e, Num(0)) => e,
        (a, b) => Add(Rc::new(a), Rc::new(b)),
    }
}

fn multiply(a: Expr, b: Expr) -> Expr {
    match (a, b) {
        (Num(a), Num(b)) => Num(a * b % PRIME),
        (Num(0), _) | (_, Num(0)) => Num(0),
        (Num(1), e) | (e, Num(1)) => e,
        (a, b) => Mul(Rc::new(a), Rc::new(b)),
    }
}

fn derive(e: &Expr) -> Expr {
    match e {
        Num(_) => Num(0),
        Var => Num(1),
        Add(a, b) => plus(derive(a), derive(b)),
        Mul(a, b) => plus(multiply(derive(a), (**b).clone()), multiply((**a).clone(), derive(b))),
    }
}

fn value(e: &Expr, x: i64) -> i64 {
    match e {
        Num(n) => *n,
        Var => x,
        Add(a, b) => (value(a, x) + value(b, x)) % PRIME,
        Mul(a, b) => value(a, x) * value(b, x) % PRIME,
    }
}

fn generate(state: &mut i64, levels: u32) -> Expr {
    *state = *state * 48271 % 2147483647;
    let r = *state;
    if levels == 0 {
        return if r % 2 == 0 { Var } else { Num(r % 7) };
    }
    let a = generate(state, levels - 1);
    let b = generate(state, levels - 1);
    if r % 2 == 0 { plus(a, b) } else { multiply(a, b) }
}

fn main() {
    let n: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let (mut state, mut total) = (11, 0);
    for i in 1..=n as i64 {
        let e = generate(&mut state, 6);
        total = (total + value(&derive(&derive(&derive(&e))), i)) % PRIME;
    }
    println!("checksum {total}");
}
