//! `rand` and `seed`: xoshiro256++, with its state filled by SplitMix64.

use crate::traits::Size;
use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};

thread_local! {
    static STATE: Cell<Option<[u64; 4]>> = const { Cell::new(None) };
}

fn state_from(mut seed: u64) -> [u64; 4] {
    [(); 4].map(|()| {
        seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (seed ^ seed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    })
}

#[cold]
fn unseeded_state() -> [u64; 4] {
    state_from(RandomState::new().hash_one(0))
}

pub fn seed(seed: impl Size) {
    STATE.set(Some(state_from(seed.to_u64())));
}

/// Makes the next numbers differ from run to run again.
pub(super) fn forget_seed() {
    STATE.set(None);
}

#[inline]
pub fn rand() -> f64 {
    let [a, b, c, d] = STATE.get().unwrap_or_else(unseeded_state);
    let bits = a.wrapping_add(d).rotate_left(23).wrapping_add(a);
    STATE.set(Some([a ^ d ^ b, b ^ c ^ a, c ^ a ^ b << 17, (d ^ b).rotate_left(45)]));
    (bits >> 11) as f64 / (1_u64 << 53) as f64
}
