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
}
