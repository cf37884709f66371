//! What Rust callers can pass, with signatures like those of generated wrappers.

use sl_runtime::{self as rt, Array, Items, Str};

fn numbers(items: impl Items<Item = i64>) -> Vec<i64> {
    rt::array_from(items).into()
}

fn nested(rows: impl Items<Item = (impl Into<Str>, impl Items<Item = u8>)>) -> String {
    rt::to_str(&rt::array_from_with(rows, |(name, row)| (name.into(), rt::array_from(row)))).into()
}

#[test]
fn every_kind_of_list_is_an_array() {
    let owned = vec![1, 2];
    let slice = owned.as_slice();
    assert_eq!(
        [numbers(&owned), numbers(slice), numbers(vec![1, 2]), numbers([1, 2])],
        [[1, 2]; 4]
    );
    assert_eq!(numbers(Array::from(slice)), owned);
    assert_eq!(numbers(vec![]), []);
}

#[test]
fn conversions_nest() {
    assert_eq!(nested(vec![("a", vec![1, 255])]), r#"[["a" [1 255]]]"#);
    assert_eq!(nested(&[(String::from("b"), &[7][..])][..]), r#"[["b" [7]]]"#);
}
