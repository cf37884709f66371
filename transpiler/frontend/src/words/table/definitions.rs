category! { "Definitions":
    /// Defines a function, which sees only its inputs and leaves exactly its outputs.
    "fn" "(TypeTuple TokenString Identifier --)" Operator,
        "(i64 -- i64) { 3 * } ::triple fn 4 triple" => "12" { Definition }
    /// Names a value that is computed at compile time.
    "const" as Const "(A Identifier --)" Operator, "60 60 * ::hour const hour" => "3600"
        { Definition }
    /// Defines a type with named fields. Its name is the word that builds one.
    "struct" "(TypeTuple TokenString Identifier --)" Operator,
        r#"(String i64 --) { title: year: } ::Book struct "Emma" 1815 Book"# => r#"Book("Emma", 1815)"#
        { Definition }
    /// Defines a type with several variants, each with values of its own.
    "union" "(TypeTuple TokenString Identifier --)" Operator,
        "(--) { Coins(i64) Card } ::Payment union 3 Payment::Coins" => "Payment::Coins(3)"
        { Definition }
    /// Defines a type of named integers, which count on from 0 or from a stated value.
    "enum" "(TokenString Identifier --)" Operator,
        "{ Low 1: High: } ::Gear enum Gear::High to_i64" => "2" { Definition }
    /// Gives a field of a struct.
    "get" as Get "(S Identifier -- F)" Operator, "1 'b' Pair ::second get" => "'b'" { Control }
    /// Gives the struct with one field replaced.
    "set" as Set "(S F Identifier -- S)" Operator, "1 'b' Pair 5 ::first set" => "[5 'b']"
        { Control }
    /// Defines a trait: methods that types can implement.
    "trait" "(TokenString Identifier --)" Method(Implementable),
        "{ (Self -- i64) legs: } ::Animal trait 1 ::Animal implements" => "false" { Definition }
    /// Gives a trait's methods for a type, or its default methods if the trait is named twice.
    "impl" "(Identifier TokenString Identifier --)" Method(Implementable),
        "{ (Self -- Self) ++: } ::Step trait ::Step { (Self -- Self) { 1 + } ++: } ::i64 impl 4 ++" => "5"
        { Definition }
    /// States the parents of the trait that follows.
    "inher" "(ArrayOf<Identifier> Identifier --)" Method(Implementable),
        r#"[ ::Sized ::Orderable ] ::Sortable inher { } ::Sortable trait "a" ::Sortable implements"# => "true"
        { Definition }
    /// Makes a Rust function a word. Only compiled code can call it.
    "extern" "(TypeTuple String Identifier --)" Library,
        r#"(f64 -- f64) "f64::cbrt" ::cbrt extern 8.0 cbrt"# => "2.0" { Definition }
    /// Names a Rust type, whose values `extern`s make and take.
    "extern_type" "(String Identifier --)" Library,
        r#""std::fs::File" ::File extern_type [:File] type_of"# => "::Array<File>" { Definition }
    /// Defines a module in place, from the block that follows.
    "module" "(Identifier --)" Library,
        "::units module { 12 ::dozen const ::dozen ::units export } ::units use units::dozen" => "12"
        { Definition }
    /// Lets the users of a module see one of its definitions.
    "export" "(Identifier Identifier --)" Library,
        "::units module { 12 ::dozen const ::dozen ::units export } ::units use dozen" => "12"
        { Definition }
    /// Brings in what a module exports, or one item of it. `::a::b use` reads `a/b.sl` beside the
    /// current file.
    "use" "(Identifier --)" Library,
        "::units module { 12 ::dozen const ::dozen ::units export } ::units::dozen use dozen" => "12"
        { Definition }
    /// Brings in a module or one item under another name.
    "use_as" "(Identifier Identifier --)" Library,
        "::units module { 12 ::dozen const ::dozen ::units export } ::units::dozen ::twelve use_as twelve" => "12"
        { Definition }
    /// Defines a test, which fails on a run-time error or a falsy value on top. Only `slc test` and
    /// `cargo test` run it.
    "test" "(TokenString String --)" Library, r#"{ 2 2 * 4 == } "doubles" test"# => ""
        { Definition }
    /// Defines a test that passes only on a run-time error.
    "test_error" "(TokenString String --)" Library,
        r#"{ [1] 9 at } "past the end" test_error"# => "" { Definition }
    /// Groups tests under a name.
    "test_suite" "(TokenString String --)" Library,
        r#"{ { 1 1 == } "same" test } "equality" test_suite"# => "" { Definition }

    /// In a `test_suite`: runs before each test, which starts on the values that it leaves.
    "setup" "(TokenString --)" Library,
        r#"{ { [1 2] } setup { sum 3 == } "adds" test } "sums" test_suite"# => ""
    { Definition }

    /// In a `test_suite`: runs after each test, also a failed one, on an empty stack.
    "teardown" "(TokenString --)" Library,
        r#"{ { "" "log.txt" write } teardown { true } "holds" test } "logs" test_suite"# => ""
    { Definition }

    /// Runs the block on a struct's field or an array's element, and puts its result back. The block can
    /// use the values below the container, which is never copied unless something else holds it.
    "modify" as Modify "(C K Callable -- C)" Library, "[[1] [2]] 1 { 7 push } modify" => "[[1] [2 7]]"
    { Control }

    /// Gives a type a second name, which may have parameters.
    "alias" "(TypeTuple Identifier --)" Library,
        "(Array<Array<T>> --) ::Grid<T> alias (Grid<i64> -- i64) { length } ::height fn [[1] [2]] height"
        => "2"
    { Definition }
}
