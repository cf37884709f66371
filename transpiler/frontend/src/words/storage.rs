//! Maps and pointers: one category of the word table.

use super::Role::Library;
use super::{Entry, Word};

pub(super) const WORDS: &[Entry] = &[
    Entry::new(Word::HashMap, "HashMap", "(-- HashMap<K V>)", Library)
        .about("Gives an empty map, which keeps its entries in the order of insertion. Its types are stated or follow from the use; keys hold no floats.")
        .example("HashMap<String i64>", "HashMap[]"),
    Entry::new(Word::Insert, "insert", "(HashMap<K V> K V -- HashMap<K V>)", Library)
        .about("Sets the value for a key.")
        .example(r#"HashMap "k" 1 insert "k" 2 insert"#, r#"HashMap["k" => 2]"#),
    Entry::new(Word::Remove, "remove", "(HashMap<K V> K -- HashMap<K V>)", Library)
        .about("Takes a key out, if it is there. The last entry moves into the gap.")
        .example("HashMap 1 'a' insert 2 'b' insert 1 remove", "HashMap[2 => 'b']"),
    Entry::new(Word::Lookup, "lookup", "(HashMap<K V> K -- Option<V>)", Library)
        .about("Gives the value for a key, if it has one.")
        .example("HashMap 1 'a' insert 1 lookup", "Option::Some('a')"),
    Entry::new(Word::Entries, "entries", "(HashMap<K V> -- Array<Pair<K V>>)", Library)
        .about("Gives each key with its value.")
        .example("HashMap 1 'a' insert entries", "[[1 'a']]"),
    Entry::new(Word::Alloc, "alloc", "(T -- ptr<T>)", Library)
        .about("Puts a value in a new cell. All copies of the pointer share that cell.")
        .example("5 alloc", "<ptr>"),
    Entry::new(Word::Deref, "deref", "(ptr<T> -- T)", Library)
        .about("Gives the value in a cell. A freed cell is a run-time error.")
        .example("5 alloc deref", "5"),
    Entry::new(Word::Store, "store", "(T ptr<T> --)", Library)
        .about("Replaces the value in a cell. A freed cell is a run-time error.")
        .example("5 alloc 6 over store deref", "6"),
    Entry::new(Word::Free, "free", "(ptr<T> --)", Library)
        .about("Empties a cell for good. Freeing it again is a run-time error.")
        .example("5 alloc free", ""),
];
