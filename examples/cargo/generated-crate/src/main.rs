//! Calls `roman.sl` as an ordinary crate. Run it with
//! `slc crate roman.sl --lib -o roman && cargo run`.

fn main() {
    for year in [1666, 2049, 0] {
        match roman::to_roman(year) {
            Ok(numeral) => println!("{year} is {numeral}"),
            Err(reason) => println!("{reason}"),
        }
    }
}
