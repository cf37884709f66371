//! The names of types that every program has, with what they mean.

pub struct TypeEntry {
    /// The first is the type's. Any others are its variants, or mean the same.
    pub names: &'static [&'static str],
    pub description: &'static str,
}

const fn entry(names: &'static [&'static str], description: &'static str) -> TypeEntry {
    TypeEntry { names, description }
}

pub const TYPES: &[TypeEntry] = &[
    entry(
        &["i64", "i32", "i16", "i8"],
        "Signed integers of so many bits, which wrap around. A literal is an `i64` unless its use says otherwise.",
    ),
    entry(&["u64", "u32", "u16", "u8"], "Unsigned integers of so many bits, which wrap around."),
    entry(
        &["f64", "f32"],
        "Floats of so many bits. A literal is an `f64` unless its use says otherwise.",
    ),
    entry(&["bool", "true", "false"], "What a comparison gives."),
    entry(&["char"], "One Unicode scalar value, as in `'a'`."),
    entry(&["String"], "Text, indexed by character."),
    entry(&["Identifier"], "A name as a value, as in `::x`."),
    entry(&["Array"], "`Array<T>` holds any number of values of one type, as in `[1 2 3]`."),
    entry(&["HashMap"], "`HashMap<K V>` holds a value for each of its keys."),
    entry(&["HashSet"], "`HashSet<T>` holds each of its members once."),
    entry(
        &["Pair"],
        "`Pair<T U>` is a struct with the fields `::first` and `::second`. `1 'a' Pair` builds one, and the pattern `Pair(a b)` names its parts.",
    ),
    entry(
        &["Option", "Some", "None"],
        "`Option<T>` is `Option::Some` with a value, or `Option::None`, which is falsy.",
    ),
    entry(
        &["Result", "Ok", "Err"],
        "`Result<T E>` is `Result::Ok` with a value, or `Result::Err` with an error, which is falsy.",
    ),
    entry(&["ptr"], "`ptr<T>` leads to a cell that all its copies share. `alloc` makes one."),
    entry(&["arena"], "Cells that `free_arena` frees together. `::arena new` makes one."),
    entry(
        &["Callable", "TokenString"],
        "A block or a lambda. In a signature both names accept both; messages call a plain block `TokenString`.",
    ),
    entry(
        &["Any"],
        "In messages, a value of an open stack whose type is known only at run time. `Any…` is any number of them.",
    ),
];
