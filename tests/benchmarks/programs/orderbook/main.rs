use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

struct Rng {
    state: u64,
}

impl Rng {
    fn below(&mut self, bound: i64) -> i64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as i64 % bound
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Side { Buy, Sell }

#[derive(Clone, Copy)]
struct Order {
    id: i64,
    trader: i64,
    side: Side,
    price: i64,
    quantity: i64,
}

enum Request {
    Place(Order),
    Cancel(i64),
}

#[derive(Default)]
struct Account {
    shares: i64,
    cash: i64,
}

#[derive(Default)]
struct Book {
    queues: [BinaryHeap<Reverse<(i64, i64)>>; 2],
    live: HashMap<i64, Order>,
    accounts: HashMap<i64, Account>,
    trades: i64,
}

impl Book {
    fn settle(&mut self, trader: i64, shares: i64, price: i64) {
        let account = self.accounts.entry(trader).or_default();
        account.shares += shares;
        account.cash -= shares * price;
    }

    fn cancel(&mut self, id: i64) {
        self.live.remove(&id);
    }

    fn place(&mut self, order: Order) {
        let sign = if order.side == Side::Buy { 1 } else { -1 };
        let opposite = 1 - order.side as usize;
        let mut left = order.quantity;
        while left > 0 {
            let Some(&Reverse((_, best))) = self.queues[opposite].peek() else { break };
            let Some(&resting) = self.live.get(&best) else {
                self.queues[opposite].pop();
                continue;
            };
            if (order.price - resting.price) * sign < 0 {
                break;
            }
            let filled = left.min(resting.quantity);
            self.settle(order.trader, filled * sign, resting.price);
            self.settle(resting.trader, -filled * sign, resting.price);
            self.trades += 1;
            if filled == resting.quantity {
                self.cancel(best);
            } else {
                self.live.insert(best, Order { quantity: resting.quantity - filled, ..resting });
            }
            left -= filled;
        }
        if left > 0 {
            self.queues[order.side as usize].push(Reverse((-order.price * sign, order.id)));
            self.live.insert(order.id, Order { quantity: left, ..order });
        }
    }
}

fn request(rng: &mut Rng, id: i64) -> Request {
    if rng.below(4) == 0 {
        return Request::Cancel(id - rng.below(200));
    }
    let trader = rng.below(500);
    let side = if rng.below(2) == 0 { Side::Buy } else { Side::Sell };
    let price = rng.below(41) + 980;
    let quantity = rng.below(100) + 1;
    Request::Place(Order { id, trader, side, price, quantity })
}

fn main() {
    let n: i64 = std::env::args().nth(1).unwrap().parse().unwrap();
    let mut rng = Rng { state: 23 };
    let mut book = Book::default();
    for id in 1..=n {
        match request(&mut rng, id) {
            Request::Place(order) => book.place(order),
            Request::Cancel(id) => book.cancel(id),
        }
    }
    let best = book.accounts.values().map(|a| a.shares * 1000 + a.cash).max().unwrap();
    println!("trades {} resting {} best profit {best}", book.trades, book.live.len());
}
