category! { "Maps, sets and pointers":
    /// Gives an empty map, which keeps its entries in the order of insertion. Its types are stated
    /// or follow from the use; keys hold no floats.
    "HashMap" as HashMap "(-- HashMap<K V>)" Library, "HashMap<String i64>" => "HashMap[]"
        { [] Map::new() }
    /// Sets the value for a key.
    "insert" as Insert "(HashMap<K V> K V -- HashMap<K V>)" Library,
        r#"HashMap "k" 1 insert "k" 2 insert"# => r#"HashMap["k" => 2]"#
        { [] Map::insert(&mut Map, T, T) }
    /// Takes a key out of a map or a set, if it is there. The last entry moves into the gap.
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

    /// `::arena new` gives an arena, whose cells are freed together.
    "new" as New "(Identifier -- arena)" Library, "::arena new" => "<arena>"
    { [TouchPointers] Arena::new() by hand }

    /// Puts a value in a new cell of an arena. A freed arena is a run-time error.
    "alloc_in" as AllocIn "(arena T -- ptr<T>)" Library, "::arena new 5 alloc_in deref" => "5"
    { [Fail(Anywhere), TouchPointers] Arena::alloc_in(&Arena, T) by hand }

    /// Frees an arena and all its cells. Freeing it again is a run-time error.
    "free_arena" as FreeArena "(arena --)" Library, "::arena new free_arena" => ""
    { [Fail(Anywhere), TouchPointers] Arena::free_arena(&Arena) by hand }

    /// Gives the keys, in their order.
    "keys" as Keys "(HashMap<K V> -- Array<K>)" Library, "HashMap 1 'a' insert keys" => "[1]"
    { [] rt::keys(&Map) -> Iterator }

    /// Gives the values, in the order of their keys.
    "values" "(HashMap<K V> -- Array<V>)" Library, "HashMap 1 'a' insert values" => "['a']"
    { [] rt::values(&Map) -> Iterator }

    /// Runs the block on a key's value, or else on the third operand, and makes its result the key's
    /// value. The map is never copied unless something else holds it.
    "upsert" as Upsert "(HashMap<K V> K V Callable -- HashMap<K V>)" Library,
        "HashMap 'a' 0 { 1 + } upsert 'a' 0 { 1 + } upsert" => "HashMap['a' => 2]"
    { Control }

    /// Gives an empty set, which keeps its members in the order of insertion. They are as the keys of a
    /// map. `contains`, `remove`, `length` and the words that go through elements take a set.
    "HashSet" as HashSet "(-- HashSet<T>)" Library, "HashSet<i64>" => "HashSet[]" { [] Map::new() }

    /// Makes a value a member of a set.
    "add" as AddMember "(HashSet<T> T -- HashSet<T>)" Library, "HashSet 7 add 7 add" => "HashSet[7]"
    { [] Set::insert(&mut Set, T) by hand }
}
