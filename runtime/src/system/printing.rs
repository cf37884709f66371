//! The words that write a value's text.

use crate::process::output::{eprint_text, write};
use crate::text::{Digits, Stringifiable};

#[inline(always)]
fn write_value(value: &(impl Stringifiable + ?Sized), ends_line: bool) {
    match (value.as_text(), value.numeric()) {
        (Some(text), _) => write(text, ends_line),
        (_, Some(number)) => write(Digits::new().show(number), ends_line),
        _ => write(&value.to_str(), ends_line),
    }
}

#[inline(never)]
pub fn print<T: Stringifiable + ?Sized>(value: &T) {
    write_value(value, true);
}

#[inline(never)]
pub fn emit<T: Stringifiable + ?Sized>(value: &T) {
    write_value(value, false);
}

pub fn eprint<T: Stringifiable + ?Sized>(value: &T) {
    eprint_text(&value.to_str());
}
