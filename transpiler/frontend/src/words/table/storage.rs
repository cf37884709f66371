category! { "Maps and pointers":
    /// Gives an empty map, which keeps its entries in the order of insertion. Its types are stated
    /// or follow from the use; keys hold no floats.
    "HashMap" as HashMap "(-- HashMap<K V>)" Library, "HashMap<String i64>" => "HashMap[]"
        { [] Map::new() }
    /// Sets the value for a key.
    "insert" as Insert "(HashMap<K V> K V -- HashMap<K V>)" Library,
        r#"HashMap "k" 1 insert "k" 2 insert"# => r#"HashMap["k" => 2]"#
        { [] Map::insert(&mut Map, T, T) }
    /// Takes a key out, if it is there. The last entry moves into the gap.
    "remove" as Remove "(HashMap<K V> K -- HashMap<K V>)" Library,
        "HashMap 1 'a' insert 2 'b' insert 1 remove" => "HashMap[2 => 'b']"
        { [] Map::remove(&mut Map, &T) }
    /// Gives the value for a key, if it has one.
    "lookup" as Lookup "(HashMap<K V> K -- Option<V>)" Library,
        "HashMap 1 'a' insert 1 lookup" => "Option::Some('a')" { [] Map::lookup(&Map, &T) }
    /// Gives each key with its value.
    "entries" "(HashMap<K V> -- Array<Pair<K V>>)" Library,
        "HashMap 1 'a' insert entries" => "[[1 'a']]" { [] Map::entries(&Map) }
    /// Puts a value in a new cell. All copies of the pointer share that cell.
    "alloc" as Alloc "(T -- ptr<T>)" Library, "5 alloc" => "<ptr>"
        { [TouchPointers] Ptr::alloc(T) by hand }
    /// Gives the value in a cell. A freed cell is a run-time error.
    "deref" as Deref "(ptr<T> -- T)" Library, "5 alloc deref" => "5"
        { [Fail(Anywhere), TouchPointers] Ptr::load(&Ptr) by hand }
    /// Replaces the value in a cell. A freed cell is a run-time error.
    "store" as Store "(T ptr<T> --)" Library, "5 alloc 6 over store deref" => "6"
        { [Fail(Anywhere), TouchPointers] Ptr::store(T, &Ptr) by hand }
    /// Empties a cell for good. Freeing it again is a run-time error.
    "free" as Free "(ptr<T> --)" Library, "5 alloc free" => ""
        { [Fail(Anywhere), TouchPointers] Ptr::free(&Ptr) by hand }
}
