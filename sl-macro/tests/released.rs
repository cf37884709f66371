//! Each form that Rust code could use with the first release. It must compile and mean the same in every
//! later one, so nothing here may be changed to suit the compiler.

#![deny(warnings)]
#![forbid(unsafe_code)]

use sl_macro::sl;
use sl_runtime::{Array, Ident, Items, Map, Ptr, Shared, Str};
use std::borrow::Cow;
use std::hash::{Hash, Hasher};

sl! {
    (String Array<i64> HashMap<String i64> --) { name: scores: ranks: } ::Player struct
    (--) { End Link(i64 List) } ::List union
    (String --) { text: } ::Closure struct
    (i64 --) { id: } ::Handle struct
    (i64 --) { code: } ::Error struct
    { (Self String -- Array<String>) labels: } ::Labelled trait

    (String -- String) { upper } ::shout fn
    (String -- i64) { length } ::size fn
    (Array<i64> -- i64) { sum } ::total fn
    (Array<T> -- Array<T>) { reverse } ::flipped fn
    (Array<Array<String>> -- Array<String>) { flatten } ::flat fn
    (Option<String> Pair<String i64> -- Result<Array<i64> String>) { drop2 [] Result::Ok } ::mixed fn
    (Number -- Number) { dup * } ::square fn
    (Sized -- i64) { length } ::count_of fn
    (T:Labelled -- i64) { "a" labels length } ::label_count fn
    (i64 -- ptr<i64> Identifier) { alloc ::cell } ::cell fn
    (i64 -- i64) { 1 + } ::extern_type fn
    ["a"] ::NAMES const

    (-- i64) "Default::default" ::zero extern
    (-- Pair<i64 Option<i64>>) "Default::default" ::blank extern
    (-- Player) "Default::default" ::nobody extern
    (i64 i64 -- i64) "std::cmp::max" ::larger extern
    (i64 i64 -- i64) "std::ops::Add::add" ::plus extern
    (i64 i64 -- i64) "-std::cmp::min" ::negated extern
    (i64 -- i64) "From::from" ::itself extern
    (i32 -- i64) "Into::into" ::widened extern
    (i64 -- String) "text_of" ::as_text extern
    (i64 -- i64) "(|n: i64| n.abs())" ::magnitude extern
    (-- Array<i64>) "(|| vec![1 << 40])" ::big extern
    (Array<i64> -- i64) "sum_of" ::summed extern
    (Option<i64> -- i64) "Option::unwrap_or_default" ::or_zero extern
    (i64 -- Result<bool String>) "(|n| if n > 0 { Ok(n > 1) } else { Err(Reason) })" ::judged extern
    (i32 -- i64) "std::process::exit" ::quit extern
}

fn text_of(value: impl ToString) -> String {
    value.to_string()
}

fn sum_of<'a, T: std::iter::Sum<&'a T> + 'a>(numbers: &'a [T]) -> T {
    numbers.iter().sum()
}

/// It converts to a string, and is no `Display`.
struct Reason;

impl From<Reason> for Str {
    fn from(_: Reason) -> Str {
        "why".into()
    }
}

impl Eq for Player {}

impl Default for Player {
    fn default() -> Self {
        Player { name: "-".into(), scores: vec![1].into(), ranks: Map::new() }
    }
}

impl Hash for Player {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl PartialOrd for Handle {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        self.id.partial_cmp(&other.id)
    }
}

impl Labelled for u8 {
    fn labels(self, text: &str) -> Vec<String> {
        vec![text.into(); self.into()]
    }
}

#[test]
fn strings_in_every_form() {
    fn relay(text: impl Into<Str>) -> i64 {
        size(text)
    }
    let (owned, own) = (String::from("né"), Str::from("né"));
    let sizes = [size("né"), size(&owned), size(owned.clone()), size(&own), size(own.clone())];
    assert_eq!(sizes, [2; 5]);
    assert_eq!([size(&Cow::from("a")), size(&Box::<str>::from("a")), relay("a")], [1; 3]);
    assert_eq!((shout(Reason), ["a"].map(shout)), ("WHY".into(), ["A".to_string()]));
    assert_eq!(sl! { #owned:String #own:String concat }, "néné");
}

#[test]
fn arrays_in_every_form() {
    fn relay(items: impl Items<Item = i64>) -> i64 {
        total(items)
    }
    let (mut list, own): (_, Array<i64>) = (vec![1, 2], vec![1, 2].into());
    assert_eq!(
        [total([1, 2]), total(&list), total(&list[..]), total(&mut list), total(&own)],
        [3; 5]
    );
    assert_eq!([total(own.clone()), total(Box::<[i64]>::from([3])), relay(list)], [3; 3]);
    assert_eq!(flipped::<&str>(vec!["a", "b"]), ["b", "a"]);
    assert_eq!(flat([vec!["a"], vec!["b"]]), ["a", "b"]);
    assert_eq!(mixed(None::<&str>, ("a", 1)), Ok(vec![]));
    assert_eq!((square(3), square(1.5), count_of(vec![()]), label_count(2_u8)), (9, 2.25, 1, 2));
    assert!(own != Array::new() && own != vec![].into());
    let back: Vec<_> = own.into();
    assert_eq!(back, [1, 2]);
}

#[test]
fn the_runtimes_types_by_inference() {
    let ranks = [("a".into(), 1)].into_iter().collect();
    let player = Player { name: String::new().into(), scores: [].into(), ranks };
    assert_eq!((player.ranks.get(&"a".into()), player.scores.len()), (Some(&1), 0));
    assert_eq!(Player { ranks: [("a".into(), 1)].into(), ..player.clone() }, player);
    let names: Array<Str> = vec!["a".into()].into();
    assert_eq!((names, player.name.as_ref().len()), (NAMES, 0));
    assert!(matches!(List::Link(Shared::new((1, List::End))), List::Link(node) if node.0 == 1));
    let (pointer, name): (Ptr<i64>, Ident) = cell(4);
    assert_eq!((pointer.get(), name.0), (Some(4), "cell"));
    assert!(std::panic::catch_unwind(|| player.ranks.len()).is_ok());
}

#[test]
fn names_that_later_releases_use() {
    assert!(Handle { id: 1 } < Handle { id: extern_type(1) });
    assert_eq!((Closure { text: "a".into() }.text.len(), Error { code: 1 }.code), (1, 1));
}

#[test]
fn externs_that_inference_types() {
    assert_eq!((zero(), blank(), nobody()), (0, (0, None), Player::default()));
    assert_eq!(
        [larger(-1, -2), plus(-1, -2), negated(1, 2), itself(-1), widened(-1)],
        [-1, -3, -1, -1, -1]
    );
    assert_eq!((as_text(-1), magnitude(-1), big()), ("-1".into(), 1, vec![1 << 40]));
    assert_eq!((summed([-1, -2]), or_zero(Some(-1))), (-3, -1));
    assert_eq!([judged(1), judged(0)], [Ok(false), Err("why".into())]);
}
