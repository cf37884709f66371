//! The word `format`.

#[macro_use]
mod filling;
mod template;

pub use self::template::conversions;
use self::template::{Conversion, next_piece};
#[doc(hidden)]
pub use self::{
    filling::{Filling, Shown},
    template::{piece_count, pieces},
};
use super::words::quote;
use super::{Digits, Numeric, Stringifiable};
use crate::process::{Checked, Fault};
use crate::values::{Str, count_chars};
use std::fmt::Write;

fallible! {
    /// `format` with values that each keep their own type.
    pub fn format / checked_format(template: &str, values: &[&dyn Stringifiable]) -> Str {
        fill(template, values.len(), &mut values.iter().copied())
    }

    /// `format` with an array.
    pub fn format_items / checked_format_items(template: &str, values: &[impl Stringifiable]) -> Str {
        fill(template, values.len(), &mut values.iter().map(|value| value as _))
    }
}

fn fill(
    template: &str,
    given: usize,
    values: &mut dyn Iterator<Item = &dyn Stringifiable>,
) -> Checked<Str> {
    let mut out = Str::with_capacity(template.len() + 8 * given);
    let mut rest = template;
    while !rest.is_empty() {
        let piece = next_piece(&mut rest).map_err(|flaw| Fault::made(|| flaw.message()))?;
        out.push_counted(piece.text, piece.chars);
        if let Some(conversion) = piece.conversion {
            let value = values.next().ok_or_else(|| wrong_count(template, given))?;
            convert(conversion, value, &mut out)?;
        }
    }
    values.next().map_or(Ok(out), |_| Err(wrong_count(template, given)))
}

#[cold]
fn wrong_count(template: &str, given: usize) -> Fault {
    let wanted = match conversions(template) {
        Ok(all) => all.len(),
        Err(cause) => return fault!("{cause}"),
    };
    let values = if wanted == 1 { "value" } else { "values" };
    let template = super::excerpt(template);
    fault!("the template {template} needs {wanted} {values}, but `format` got {given}")
}

fn convert(conversion: Conversion, value: &dyn Stringifiable, out: &mut Str) -> Checked<()> {
    match (conversion.letter, value.numeric()) {
        ('s', _) | ('d', Some(Numeric::Signed(..) | Numeric::Unsigned(_)))
            if conversion.is_plain() =>
        {
            value.write_text(out)
        }
        ('s', _) => text(conversion, value, out),
        ('d', Some(Numeric::Signed(value, _))) => {
            integer(conversion, value < 0, value.unsigned_abs(), out)
        }
        ('x', Some(Numeric::Signed(value, bits))) => {
            integer(conversion, false, value as u64 & u64::MAX >> (64 - bits), out)
        }
        ('d' | 'x', Some(Numeric::Unsigned(value))) => integer(conversion, false, value, out),
        ('f', Some(Numeric::Signed(value, _))) => float(conversion, value as f64, out),
        ('f', Some(Numeric::Unsigned(value))) => float(conversion, value as f64, out),
        ('f', Some(Numeric::F32(value))) => float(conversion, value.into(), out),
        ('f', Some(Numeric::F64(value))) => float(conversion, value, out),
        (letter, _) => {
            let wanted = if letter == 'f' { "a number" } else { "an integer" };
            let found: String = quote(value).chars().take(200).collect();
            return Err(fault!("`%{letter}` needs {wanted}, but `format` got {found}"));
        }
    }
    Ok(())
}

fn text(conversion: Conversion, value: &dyn Stringifiable, out: &mut Str) {
    let text = value.to_str();
    let shown = conversion.precision.map_or(text.length(), |most| text.length().min(most as i64));
    pad(Conversion { zeros: false, ..conversion }, "", 0, &text.slice(0, shown), out);
}

fn integer(conversion: Conversion, negative: bool, magnitude: u64, out: &mut Str) {
    let (mut decimal, mut hexadecimal) = (Digits::new(), Str::new());
    let digits = if magnitude == 0 && conversion.precision == Some(0) {
        ""
    } else if conversion.letter == 'x' {
        let _ = write!(hexadecimal, "{magnitude:x}");
        &hexadecimal
    } else {
        decimal.show(Numeric::Unsigned(magnitude))
    };
    // As in C, a precision is the least number of digits, and overrides the flag `0`.
    let leading = conversion.precision.unwrap_or(0).saturating_sub(digits.len());
    let zeros = conversion.zeros && conversion.precision.is_none();
    pad(Conversion { zeros, ..conversion }, if negative { "-" } else { "" }, leading, digits, out);
}

fn float(conversion: Conversion, value: f64, out: &mut Str) {
    let mut text = Str::new();
    let _ = write!(text, "{value:.*}", conversion.precision.unwrap_or(6));
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    let zeros = conversion.zeros && value.is_finite();
    pad(Conversion { zeros, ..conversion }, sign, 0, digits, out);
}

/// Writes a sign, leading zeros and a body, filled up to the width.
fn pad(conversion: Conversion, sign: &str, leading: usize, body: &str, out: &mut Str) {
    let missing = conversion.width.saturating_sub(sign.len() + leading + count_chars(body));
    let (before, zeros, after) = match conversion {
        Conversion { left: true, .. } => (0, leading, missing),
        Conversion { zeros: true, .. } => (0, leading + missing, 0),
        _ => (missing, leading, 0),
    };
    for (filler, count, text) in [(' ', before, sign), ('0', zeros, body), (' ', after, "")] {
        (0..count).for_each(|_| out.push(filler));
        if !text.is_empty() {
            out.push_str(text);
        }
    }
}
