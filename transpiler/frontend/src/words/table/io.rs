category! { "Input and output":
    /// Writes a value's text and a line break.
    "print" as Print "(T:Stringifiable --)" Library,
        r#"["a" "b"] print"# => "", prints "[\"a\" \"b\"]\n"
        { [ReachOutside, Call(Stringifiable)] rt::print(&str) by hand }
    /// Writes a value's text.
    "emit" as Emit "(T:Stringifiable --)" Library, r#""n = " emit 3 print"# => "", prints "n = 3\n"
        { [ReachOutside, Call(Stringifiable)] rt::emit(&str) by hand }
    /// Writes a value's text and a line break to standard error.
    "eprint" as Eprint "(T:Stringifiable --)" Library, r#""working" eprint"# => ""
        { [ReachOutside, Call(Stringifiable)] rt::eprint(&str) by hand }
    /// Writes a prompt and reads a line. The end of the input is a run-time error.
    "input" as Input "(String -- String)" Library,
        r#""Who?\n" input"# => r#""Ada""#, prints "Who?\n"
        { [Fail(Anywhere), ReachOutside] rt::input(&str) by hand }
    /// Reads a line, or gives `Option::None` at the end of the input.
    "read_line" as ReadLine "(-- Option<String>)" Library, "read_line" => r#"Option::Some("Ada")"#
        { [Fail(Anywhere), ReachOutside] rt::read_line() by hand }
    /// Reads a file in UTF-8, or in UTF-16 with a byte-order mark. A fault is a run-time error.
    "read" "(String -- String)" Library, r#""milk" "list.txt" write "list.txt" read"# => r#""milk""#
        { [Fail(Anywhere), ReachOutside] rt::read / checked_read(&str) }
    /// Reads as `read` does, and gives a fault as `Result::Err`.
    "try_read" "(String -- Result<String String>)" Library,
        r#""missing.txt" try_read truthy"# => "false" { [ReachOutside] rt::try_read(&str) }
    /// Writes the lower string to the file that the top one names.
    "write" "(String String --)" Library,
        r#""tea" "order.txt" write "order.txt" read"# => r#""tea""#
        { [Fail(Anywhere), ReachOutside] rt::write / checked_write(&str, &str) }
    /// Gives the program's arguments, without its own name. One that isn't UTF-8 is a run-time
    /// error.
    "args" "(-- Array<String>)" Library, "args" => "[]"
        { [Fail(Anywhere), ReachOutside] rt::args / checked_args() }

    /// Gives an environment variable's value, if it is set. One that isn't UTF-8 is a run-time error.
    "env" "(String -- Option<String>)" Library, r#""SL_UNSET" env"# => "Option::None"
    { [Fail(Anywhere), ReachOutside] rt::env / checked_env(&str) }

    /// Gives the seconds since the start of 1970, in UTC.
    "now" "(-- f64)" Library, "now 0 >" => "true" { [ReachOutside] rt::now() }

    /// Writes as `write` does, and gives the number of bytes, or a fault as `Result::Err`.
    "try_write" "(String String -- Result<i64 String>)" Library,
        r#""tea" "cup.txt" try_write"# => "Result::Ok(3)"
    { [ReachOutside] rt::try_write(&str, &str) }

    /// Reads a file's bytes as they are. A fault is a run-time error.
    "read_bytes" "(String -- Array<u8>)" Library,
        r#""hi" "note.txt" write "note.txt" read_bytes"# => "[104 105]"
    { [Fail(Anywhere), ReachOutside] rt::read_bytes / checked_read_bytes(&str) }

    /// Writes bytes to the file that the top string names.
    "write_bytes" "(Array<u8> String --)" Library,
        r#"[111 107] "data.bin" write_bytes "data.bin" read"# => r#""ok""#
    { [Fail(Anywhere), ReachOutside] rt::write_bytes / checked_write_bytes(Bytes, &str) }

    /// Gives the names in a folder, sorted. A fault is a run-time error.
    "list_dir" "(String -- Array<String>)" Library,
        r#""" "here.txt" write "." list_dir "here.txt" contains"# => "true"
    { [Fail(Anywhere), ReachOutside] rt::list_dir / checked_list_dir(&str) }

    /// Reads the rest of the input.
    "read_all" as ReadAll "(-- String)" Library, "read_all" => r#""Ada\n""#
    { [Fail(Anywhere), ReachOutside] rt::read_all() by hand }
}
