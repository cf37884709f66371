//! What generated code needs to call some kinds of `extern`.

use std::cell::Cell;
use std::thread::LocalKey;

/// Holds the function of an `extern` that names `Self`, while its `sl!` expression runs.
pub type ExternSlot<F> = Cell<Option<F>>;

/// Restores a slot when it is dropped, as a generic `impl` may reach its own `sl!` for another type.
pub struct ExternBinding<F: Copy + 'static> {
    slot: &'static LocalKey<ExternSlot<F>>,
    outer: Option<F>,
}

impl<F: Copy> Drop for ExternBinding<F> {
    fn drop(&mut self) {
        self.slot.set(self.outer);
    }
}

pub fn bind_extern<F: Copy>(slot: &'static LocalKey<ExternSlot<F>>, call: F) -> ExternBinding<F> {
    ExternBinding { slot, outer: slot.replace(Some(call)) }
}

#[track_caller]
pub fn bound_extern<F: Copy>(slot: &'static LocalKey<ExternSlot<F>>) -> F {
    let Some(call) = slot.get() else {
        fault!("an `extern` that names `Self` was called after its `sl!` had ended").at("").raise()
    };
    call
}

/// The value of a block that is the text of a `(--)` `extern`: a function to call, or nothing
/// because the block has done the work.
pub trait Action {
    fn perform(self);
}

impl Action for () {
    fn perform(self) {}
}

impl<F: FnOnce()> Action for F {
    fn perform(self) {
        self();
    }
}
