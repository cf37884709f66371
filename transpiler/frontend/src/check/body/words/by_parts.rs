//! SL code that prints, compares or sorts a container, and reaches each part with a word of its own.

use crate::check::Checker;
use crate::ir::{AdtId, AdtKind, Head, Ty, Variant};

pub const CONTAINS: &str = "{ sought => { { sought user::equal } any } } match";

/// Takes an array and an array of its keys.
pub const SORT_BY_KEYS: &str = "zip { ::second get } sort_by { ::first get } map";

const ARRAY_TEXT: &str = r#""[" swap { quote } map " " join concat "]" concat"#;

const MAP_TEXT: &str = r#"
    "HashMap[" swap entries
    { { Pair(key value) => { key quote " => " concat value quote concat } } match } map
    ", " join concat "]" concat"#;

const SET_TEXT: &str = r#""HashSet[" swap { quote } map " " join concat "]" concat"#;

const SETS_EQUAL: &str =
    "over length over length == { { over swap contains } all nip } { drop2 false } if";

const ARRAYS_EQUAL: &str = "
    over length over length ==
    { zip { { Pair(a b) => { a b user::equal } } match } all } { drop2 false } if";

const MAPS_EQUAL: &str = "
    over length over length == {
        entries { { Pair(key b) => { dup key lookup { Some(a) => { a b user::equal } None => { false } } match } } match } all nip
    } { drop2 false } if";

const ARRAY_LESS: &str = "
    dup2 zip rot length rot length < swap {
        { Pair(a b) => { a b user::less { drop true break } { b a user::less { drop false break } { } if } if } } match
    } each";

const PAIR_LESS: &str = "
    Pair { Pair(Pair(a c) Pair(b d)) => { a b user::less { true } { b a user::less { false } { c d user::less } if } if } } match";

/// Sorts pairs by their second parts, and keeps equal ones in order.
pub const MERGE_SORT: &str = "
    dup length 1 > {
        dup length 2 / { half => { dup 0 half slice merge_sort swap half over length slice merge_sort } } match
        Pair { Pair(left right) => {
            [] 0 0 { over left length < over right length < and } {
                Pair { Pair(i j) => {
                    right j at ::second get left i at ::second get user::less
                    { right j at push i j 1 + } { left i at push i 1 + j } if
                } } match
            } while
            Pair { Pair(i j) => { left i left length slice concat right j right length slice concat } } match
        } } match
    } { } if";

/// A pattern for the variant, which names its fields by `prefix` and their index.
fn pattern(variant: &Variant, prefix: &str) -> String {
    let fields: Vec<String> =
        (0..variant.fields.len()).map(|index| format!("{prefix}{index}")).collect();
    if fields.is_empty() {
        variant.name.to_string()
    } else {
        format!("{}({})", variant.name, fields.join(" "))
    }
}

fn adt_text(checker: &Checker, id: AdtId) -> String {
    let adt = &checker.program[id];
    let arm = |variant: &Variant| {
        let (open, between, close) = match adt.kind {
            _ if id == AdtId::PAIR => ("[".into(), " ", "]"),
            AdtKind::Struct => (format!("{}(", adt.name), ", ", ")"),
            _ if variant.fields.is_empty() => (format!("{}::{}", adt.name, variant.name), "", ""),
            _ => (format!("{}::{}(", adt.name, variant.name), ", ", ")"),
        };
        let fields: Vec<String> =
            (0..variant.fields.len()).map(|index| format!("part{index} quote concat")).collect();
        let fields = fields.join(&format!(r#" "{between}" concat "#));
        format!(r#"{} => {{ "{open}" {fields} "{close}" concat }} "#, pattern(variant, "part"))
    };
    format!("{{ {} }} match", adt.variants.iter().map(arm).collect::<String>())
}

fn adts_equal(checker: &Checker, id: AdtId) -> String {
    let arm = |variant: &Variant| {
        let test =
            |index: usize| format!("{{ left{index} right{index} user::equal }} {{ false }} if ");
        let tests: String = (0..variant.fields.len()).map(test).collect();
        format!(
            "Pair({} {}) => {{ true {tests} }} ",
            pattern(variant, "left"),
            pattern(variant, "right")
        )
    };
    format!(
        "Pair {{ {} _ => {{ false }} }} match",
        checker.program[id].variants.iter().map(arm).collect::<String>()
    )
}

pub fn text(checker: &Checker, ty: &Ty) -> String {
    match ty {
        Ty::App(Head::Adt(id), _) => adt_text(checker, *id),
        Ty::App(Head::Map, _) => MAP_TEXT.into(),
        Ty::App(Head::Set, _) => SET_TEXT.into(),
        _ => ARRAY_TEXT.into(),
    }
}

pub fn equal(checker: &Checker, ty: &Ty) -> String {
    match ty {
        Ty::App(Head::Adt(id), _) => adts_equal(checker, *id),
        Ty::App(Head::Map, _) => MAPS_EQUAL.into(),
        Ty::App(Head::Set, _) => SETS_EQUAL.into(),
        _ => ARRAYS_EQUAL.into(),
    }
}

pub fn less(ty: &Ty) -> &'static str {
    if ty.element().is_some() { ARRAY_LESS } else { PAIR_LESS }
}

/// Takes a heap and an index. Like the next two, it moves the elements as the runtime does.
const SIFT_UP: &str = "
    { { heap place } let
        heap place  place 0 > { heap place at heap place 1 - 2 / at user::less } and
    } { dup 1 - 2 / { place parent } let place parent swap_at parent } while drop";

pub fn heap_push() -> String {
    format!("push dup length 1 - {SIFT_UP}")
}

pub fn heap_pop() -> String {
    const SIFT_DOWN: &str = r#"
        dup length 0 == { "can't `heap_pop` from an empty array" fail } { } if
        0 over length 1 - swap_at pop { least } let
        0 { over length over 2 * 1 + > } { dup 2 * 1 + { heap place left } let
            left 1 + heap length < { heap left 1 + at heap left at user::less } and
            { left 1 + } { left } if { child } let
            heap place child swap_at child
        } while"#;
    format!("{SIFT_DOWN} {SIFT_UP} least")
}
