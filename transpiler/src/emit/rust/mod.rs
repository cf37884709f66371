//! A small tree for the bodies of Rust functions, and what turns it into readable tokens.
//!
//! The emitter gives each value a `let`. What a person would do beyond that happens here, with no
//! knowledge of SL: values move into the expression that uses them, loops and branches take their
//! usual forms, and locals get their names and their `mut`.

mod branchless;
mod fields;
mod formats;
mod inline;
mod lints;
mod locals;
mod print;
mod queries;
mod returns;
mod tidy;
mod tree;
mod unread;
mod updates;

pub use lints::{Lints, float_lint};
pub use locals::{Holds, Local, Locals};
pub use print::Printer;
pub use tree::*;

/// Brings a function's body into the form in which it is printed.
pub fn polish(body: &mut Block, locals: &Locals, lints: &mut Lints) {
    unread::remove_unread_fields(body);
    inline::inline(body, locals);
    updates::update_early(body, locals);
    formats::redirect_formats(body, locals);
    fields::change_in_struct(body, locals.count());
    returns::drop_last_returns(body);
    tidy::tidy(body);
    branchless::combine_flags(body);
    lints.inspect(body);
}
