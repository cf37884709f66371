category! { "Strings":
    /// Gives the characters from a start up to, but not including, an end.
    "substr" as Substr "(Self Size Size -- Self)" Method(String),
        r#""stack" 1 4 substr"# => r#""tac""#
        { [Fail(Anywhere)] rt::substr(&Str, i64, i64) by hand }
    /// Cuts at each separator. An empty separator gives the characters.
    "split" as Split "(Self Self -- Array<Self>)" Method(String),
        r#""1--2" "-" split"# => r#"["1" "" "2"]"# { [] rt::split(&Str, &Str) }
    /// Replaces each occurrence of a piece. An empty piece changes nothing.
    "replace" as Replace "(Self Self String -- Self)" Method(String),
        r#""a.b.c" "." "/" replace"# => r#""a/b/c""# { [] rt::replace(&Str, &Str, &Str) }
    /// Removes the white space at both ends.
    "trim" "(Self -- Self)" Method(String), r#""  a b " trim"# => r#""a b""# { [] rt::trim(&Str) }
    /// Gives the index of the character at which a piece first occurs.
    "find" "(Self Self -- Option<i64>)" Method(String), r#""stack" "ck" find"# => "Option::Some(3)"
        { [] rt::find(&Str, &Str) }
    /// Tests whether a string begins with a piece.
    "starts_with" as StartsWith "(Self Self -- bool)" Method(String),
        r#""stack" "st" starts_with"# => "true" { [] rt::starts_with(&Str, &Str) }
    /// Tests whether a string ends with a piece.
    "ends_with" as EndsWith "(Self Self -- bool)" Method(String),
        r#""stack" "st" ends_with"# => "false" { [] rt::ends_with(&Str, &Str) }
    /// Fills in `%d`, `%x`, `%f`, `%s` and `%%`, with C's `-` and `0` flags, width and precision. An
    /// array written directly before it may mix types.
    "format" as Format "(String Iterable<T> -- String)" Operator,
        r#""%s: %5.2f" ["tea" 3.5] format"# => r#""tea:  3.50""#
        { [Fail(Anywhere), Call(Stringifiable)] rt::format_items(&str, &Array) by hand }
    /// Joins the texts of the elements, with a separator between them.
    "join" as Join "(Array<T> String -- String)" Library, r#"[1 2 3] "+" join"# => r#""1+2+3""#
        { [Call(Stringifiable)] rt::join(&Array, &str) by hand }
    /// Gives the characters.
    "chars" as Chars "(String -- Array<char>)" Library, r#""hé" chars"# => "['h' 'é']"
        { [] str::chars(&str) -> Iterator }
    /// Cuts at each `\n` or `\r\n`. A final line break adds no line.
    "lines" "(String -- Array<String>)" Library, r#""a\nb\n" lines"# => r#"["a" "b"]"#
        { [] rt::lines(&Str) -> Iterator }
    /// Cuts at runs of white space.
    "words" "(String -- Array<String>)" Library, r#"" to  be " words"# => r#"["to" "be"]"#
        { [] rt::words(&Str) -> Iterator }
    /// Converts to upper case.
    "upper" "(String -- String)" Library, r#""Né" upper"# => r#""NÉ""# { [] rt::upper(&Str) }
    /// Converts to lower case.
    "lower" "(String -- String)" Library, r#""NÉ" lower"# => r#""né""# { [] rt::lower(&Str) }

    /// Gives the bytes of its UTF-8.
    "bytes" "(String -- Array<u8>)" Library, r#""añ" bytes"# => "[97 195 177]"
    { [] rt::bytes(&Str) -> Iterator }

    /// Reads bytes as UTF-8, or gives `Option::None` if they aren't that.
    "from_bytes" "(Array<u8> -- Option<String>)" Library,
        "[104 105] from_bytes" => r#"Option::Some("hi")"#
    { [] rt::from_bytes(Bytes) }

    /// Tests for one of `0` to `9`.
    "is_digit" "(char -- bool)" Library, "'4' is_digit" => "true" { [] rt::is_digit(char) }

    /// Tests for a letter of any script.
    "is_alpha" "(char -- bool)" Library, "'λ' is_alpha" => "true" { [] char::is_alphabetic(char) }

    /// Tests for white space, as Unicode has it.
    "is_space" "(char -- bool)" Library, r"'\n' is_space" => "true" { [] char::is_whitespace(char) }

    /// Tests for an upper-case letter of any script.
    "is_upper" "(char -- bool)" Library, "'Ñ' is_upper" => "true" { [] char::is_uppercase(char) }

    /// Tests for a lower-case letter of any script.
    "is_lower" "(char -- bool)" Library, "'Ñ' is_lower" => "false" { [] char::is_lowercase(char) }
}
