//! Programs that come close to a rewrite do in both back ends what the reference does.
//!
//! Each notices the loss of a condition that no other short test does.

use sl_tests::comparison::{Verdict, compare};
use sl_tests::listings;

#[test]
fn no_rewrite_goes_too_far() {
    let listings = listings("near_misses");
    let programs: Vec<_> = listings.iter().map(|it| it.program.clone()).collect();
    let verdicts = listings.iter().zip(compare("near-misses", &programs));
    let faults: Vec<_> = verdicts
        .filter(|(_, verdict)| !matches!(verdict, Verdict::Agreed(_)))
        .map(|(listing, verdict)| format!("=== {}\n{}", listing.name, verdict.describe()))
        .collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
