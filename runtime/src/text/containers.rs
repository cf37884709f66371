//! The text of values that hold others.

use super::Stringifiable;
use crate::memory::Shared;
use crate::values::{Arena, Array, Closure, Handle, Map, Ptr, Set, Str};

/// Unoptimised, `push_str` makes its caller's frame kilobytes large, and the callers here recurse.
#[inline]
fn append(out: &mut Str, text: &str) {
    out.push_str(text);
}

#[inline]
pub(super) fn separated<T>(
    out: &mut Str,
    items: impl IntoIterator<Item = T>,
    separator: &str,
    mut write: impl FnMut(T, &mut Str),
) {
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            append(out, separator);
        }
        write(item, out);
    }
}

/// Writes an array or a pair: `[1 2]`.
pub fn write_list_with<T>(
    out: &mut Str,
    items: impl IntoIterator<Item = T>,
    write_quoted: impl FnMut(T, &mut Str),
) {
    append(out, "[");
    separated(out, items, " ", write_quoted);
    append(out, "]");
}

/// Writes a struct or a variant: `Point(1, 2)`, or just its name if it has no fields.
pub fn write_record(out: &mut Str, name: &str, fields: &[&dyn Stringifiable]) {
    // A long list recurses through here, so there are no frames but this one, also unoptimised.
    append(out, name);
    let mut before = "(";
    for field in fields {
        append(out, before);
        field.write_quoted(out);
        before = ", ";
    }
    if !fields.is_empty() {
        append(out, ")");
    }
}

/// Writes a map: `HashMap["a" => 1, "b" => 2]`.
pub fn write_map_with<K, V>(
    out: &mut Str,
    map: &Map<K, V>,
    mut write_key: impl FnMut(&K, &mut Str),
    mut write_value: impl FnMut(&V, &mut Str),
) {
    append(out, "HashMap[");
    separated(out, map.iter(), ", ", |(key, value), out| {
        write_key(key, out);
        append(out, " => ");
        write_value(value, out);
    });
    append(out, "]");
}

impl<T: Stringifiable> Stringifiable for [T] {
    fn write_text(&self, out: &mut Str) {
        write_list_with(out, self, T::write_quoted);
    }
}

impl<T: Stringifiable> Stringifiable for Array<T> {
    fn write_text(&self, out: &mut Str) {
        self.as_slice().write_text(out);
    }
}

impl<A: Stringifiable, B: Stringifiable> Stringifiable for (A, B) {
    fn write_text(&self, out: &mut Str) {
        let parts: [&dyn Stringifiable; 2] = [&self.0, &self.1];
        write_list_with(out, parts, Stringifiable::write_quoted);
    }
}

impl<T: Stringifiable> Stringifiable for Option<T> {
    fn write_text(&self, out: &mut Str) {
        match self {
            Some(value) => write_record(out, "Option::Some", &[value]),
            None => append(out, "Option::None"),
        }
    }
}

impl<T: Stringifiable, E: Stringifiable> Stringifiable for Result<T, E> {
    fn write_text(&self, out: &mut Str) {
        match self {
            Ok(value) => write_record(out, "Result::Ok", &[value]),
            Err(error) => write_record(out, "Result::Err", &[error]),
        }
    }
}

impl<K: Stringifiable, V: Stringifiable> Stringifiable for Map<K, V> {
    fn write_text(&self, out: &mut Str) {
        write_map_with(out, self, K::write_quoted, V::write_quoted);
    }
}

impl<T: Stringifiable> Stringifiable for Set<T> {
    fn write_text(&self, out: &mut Str) {
        append(out, "HashSet");
        write_list_with(out, self.iter(), T::write_quoted);
    }
}

impl Stringifiable for Arena {
    fn write_text(&self, out: &mut Str) {
        append(out, "<arena>");
    }
}

impl<F: ?Sized> Stringifiable for Closure<F> {
    fn write_text(&self, out: &mut Str) {
        append(out, "<block>");
    }
}

impl<T> Stringifiable for Handle<T> {
    fn write_text(&self, out: &mut Str) {
        append(out, &format!("{self:?}"));
    }
}

impl<T: Stringifiable> Stringifiable for Shared<T> {
    fn write_text(&self, out: &mut Str) {
        T::write_text(self, out);
    }

    fn write_quoted(&self, out: &mut Str) {
        T::write_quoted(self, out);
    }
}

impl<T> Stringifiable for Ptr<T> {
    fn write_text(&self, out: &mut Str) {
        append(out, "<ptr>");
    }
}
