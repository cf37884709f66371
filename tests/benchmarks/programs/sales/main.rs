// Writes a CSV of orders, parses it again, and reports on the best shops.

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

struct Order {
    shop: String,
    customer: i64,
    quantity: i64,
    cents: i64,
}

#[derive(Default)]
struct Summary {
    revenue: i64,
    customers: HashSet<i64>,
    amounts: Vec<i64>,
}

const REGIONS: [&str; 5] = ["north", "south", "east", "west", "central"];

fn random_line(rng: &mut Rng) -> String {
    let region = REGIONS[rng.below(5)];
    let branch = rng.below(40);
    let customer = rng.below(5000);
    let quantity = rng.below(9) + 1;
    let cents = rng.below(20000);
    if rng.below(100) == 0 {
        return "# checkpoint".to_string();
    }
    format!("{region}-{branch},{customer},{quantity},{}.{:02}", cents / 100, cents % 100)
}

fn parse_price(text: &str) -> Option<i64> {
    let (whole, part) = text.split_once('.')?;
    Some(whole.parse::<i64>().ok()? * 100 + part.parse::<i64>().ok()?)
}

fn parse_order(line: &str) -> Option<Order> {
    let fields: Vec<&str> = line.split(',').collect();
    let [shop, customer, quantity, price] = fields[..] else {
        return None;
    };
    Some(Order {
        shop: shop.to_string(),
        customer: customer.parse().ok()?,
        quantity: quantity.parse().ok()?,
        cents: parse_price(price)?,
    })
}

impl Summary {
    fn record(&mut self, order: &Order) {
        let amount = order.quantity * order.cents;
        self.revenue += amount;
        self.customers.insert(order.customer);
        self.amounts.push(amount);
    }
}

fn median(amounts: &[i64]) -> i64 {
    let mut sorted = amounts.to_vec();
    sorted.sort();
    sorted[sorted.len() / 2]
}

fn main() {
    let size: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let mut rng = Rng { state: 5 };
    let mut csv = String::new();
    for _ in 0..size {
        csv += &random_line(&mut rng);
        csv.push('\n');
    }

    let mut skipped = 0;
    let mut shops: HashMap<String, Summary> = HashMap::new();
    for line in csv.lines() {
        match parse_order(line) {
            Some(order) => shops.entry(order.shop.clone()).or_default().record(&order),
            None => skipped += 1,
        }
    }

    let mut report: Vec<(i64, String)> = shops
        .iter()
        .map(|(shop, Summary { revenue, customers, amounts })| {
            (-revenue, format!("{shop} revenue {revenue} customers {} median {}", customers.len(), median(amounts)))
        })
        .collect();
    report.sort();
    println!("shops {} skipped {skipped}", shops.len());
    for (_, line) in report.iter().take(3) {
        println!("{line}");
    }
}
