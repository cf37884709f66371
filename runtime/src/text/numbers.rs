//! The text of numbers, made without allocating.

use super::Stringifiable;
use crate::values::Str;
use std::fmt::{self, Write};

/// A built-in number of any type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numeric {
    /// With the width of its type in bits.
    Signed(i64, u32),
    Unsigned(u64),
    F32(f32),
    F64(f64),
}

/// Room for the text of any number. `bytes[start..end]` is always UTF-8.
pub(crate) struct Digits {
    bytes: [u8; 32],
    start: usize,
    end: usize,
}

/// `00` to `99`.
const PAIRS: [[u8; 2]; 100] = {
    let mut pairs = [[0; 2]; 100];
    let mut number = 0;
    while number < 100 {
        pairs[number as usize] = [b'0' + number / 10, b'0' + number % 10];
        number += 1;
    }
    pairs
};

impl Digits {
    #[inline(always)]
    pub fn new() -> Self {
        Digits { bytes: [0; 32], start: 0, end: 0 }
    }

    #[inline(always)]
    pub fn show(&mut self, number: Numeric) -> &str {
        match number {
            Numeric::Signed(value, _) => self.integer(value.unsigned_abs(), value < 0),
            Numeric::Unsigned(value) => self.integer(value, false),
            Numeric::F32(value) => self.float(&value),
            Numeric::F64(value) => self.float(&value),
        }
        // SAFETY: `integer` writes ASCII, and `float` whole `str`s.
        unsafe { std::str::from_utf8_unchecked(&self.bytes[self.start..self.end]) }
    }

    fn integer(&mut self, mut magnitude: u64, negative: bool) {
        let mut start = self.bytes.len();
        loop {
            let pair = (magnitude % 100) as usize;
            magnitude /= 100;
            start -= 2;
            self.bytes[start..start + 2].copy_from_slice(&PAIRS[pair]);
            if magnitude == 0 {
                start += usize::from(pair < 10);
                break;
            }
        }
        if negative {
            start -= 1;
            self.bytes[start] = b'-';
        }
        (self.start, self.end) = (start, self.bytes.len());
    }

    fn float(&mut self, value: &dyn fmt::Debug) {
        (self.start, self.end) = (0, 0);
        write!(self, "{value:?}").expect("the text of a float has at most 24 bytes");
    }
}

impl Write for Digits {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = self.bytes.get_mut(self.end..self.end + text.len()).ok_or(fmt::Error)?;
        room.copy_from_slice(text.as_bytes());
        self.end += text.len();
        Ok(())
    }
}

fn write_number(number: Numeric, out: &mut Str) {
    let mut digits = Digits::new();
    let text = digits.show(number);
    out.push_counted(text, text.len());
}

macro_rules! numbers {
    (|$value:ident| $numeric:expr; $($ty:ty)*) => {$(
        impl Stringifiable for $ty {
            #[inline]
            fn write_text(&self, out: &mut Str) {
                let $value = *self;
                write_number($numeric, out);
            }

            #[inline(always)]
            fn numeric(&self) -> Option<Numeric> {
                let $value = *self;
                Some($numeric)
            }
        }
    )*};
}

numbers!(|value| Numeric::Signed(i128::from(value) as i64, Self::BITS); i8 i16 i32 i64);
numbers!(|value| Numeric::Unsigned(u128::from(value) as u64); u8 u16 u32 u64);
numbers!(|value| Numeric::F32(value); f32);
numbers!(|value| Numeric::F64(value); f64);
