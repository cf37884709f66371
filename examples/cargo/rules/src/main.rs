//! Screens the orders in a JSON file: `cargo run -- orders.json`.

use std::error::Error;
use std::{env, fs, thread};

sl_macro::include_sl!("src/rules.sl");

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args().nth(1).unwrap_or("orders.json".into());
    let text = fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    let orders: Vec<Order> = serde_json::from_str(&text).map_err(|error| format!("{path}: {error}"))?;
    let (policy, coupons) = (policy(100_000)?, ["WELCOME", "SPRING"]);

    let verdict = |order: &Order| {
        let is_valid = |code: String| coupons.contains(&code.as_str());
        // A rule that fails ends only its own order.
        match sl_runtime::catch(|| objections(policy.clone(), order.clone(), is_valid)) {
            Ok(objections) if objections.is_empty() => "accepted".into(),
            Ok(objections) => format!("refused: {}", objections.join(", ")),
            Err(error) => format!("a rule failed: {error}"),
        }
    };
    thread::scope(|scope| {
        let share = orders.len().div_ceil(4).max(1);
        let screen = |orders: &[Order]| -> String {
            orders.iter().map(|order| format!("order {}: {}\n", order.id, verdict(order))).collect()
        };
        let workers: Vec<_> = orders.chunks(share).map(|part| scope.spawn(move || screen(part))).collect();
        for worker in workers {
            print!("{}", worker.join().expect("only a panic of Rust's own gets here"));
        }
    });
    Ok(())
}
