category! { "Conversion":
    /// Converts a number or an enum's value to `i8`, as Rust's `as` does.
    "to_i8" "(Self -- i8)" Method(Convertible), "200 to_i8" => "-56"
        { [] rt::to_i8(&N) for scalars }
    /// Converts a number or an enum's value to `i16`, as Rust's `as` does.
    "to_i16" "(Self -- i16)" Method(Convertible), "40000 to_i16" => "-25536"
        { [] rt::to_i16(&N) for scalars }
    /// Converts a number or an enum's value to `i32`, as Rust's `as` does.
    "to_i32" "(Self -- i32)" Method(Convertible), "-7.9 to_i32" => "-7"
        { [] rt::to_i32(&N) for scalars }
    /// Converts a number or an enum's value to `i64`, as Rust's `as` does.
    "to_i64" "(Self -- i64)" Method(Convertible), "255:u8 to_i64" => "255"
        { [] rt::to_i64(&N) for scalars }
    /// Converts a number or an enum's value to `u8`, as Rust's `as` does.
    "to_u8" "(Self -- u8)" Method(Convertible), "257 to_u8" => "1" { [] rt::to_u8(&N) for scalars }
    /// Converts a number or an enum's value to `u16`, as Rust's `as` does.
    "to_u16" "(Self -- u16)" Method(Convertible), "-1 to_u16" => "65535"
        { [] rt::to_u16(&N) for scalars }
    /// Converts a number or an enum's value to `u32`, as Rust's `as` does.
    "to_u32" "(Self -- u32)" Method(Convertible), "-2.5 to_u32" => "0"
        { [] rt::to_u32(&N) for scalars }
    /// Converts a number or an enum's value to `u64`, as Rust's `as` does.
    "to_u64" "(Self -- u64)" Method(Convertible), "-1 to_u64" => "18446744073709551615"
        { [] rt::to_u64(&N) for scalars }
    /// Converts a number or an enum's value to `f32`, as Rust's `as` does.
    "to_f32" as ToF32 "(Self -- f32)" Method(Convertible), "0.5 to_f32" => "0.5"
        { [] rt::to_f32(&N) for scalars }
    /// Converts a number or an enum's value to `f64`, as Rust's `as` does.
    "to_f64" as ToF64 "(Self -- f64)" Method(Convertible), "3 to_f64" => "3.0"
        { [] rt::to_f64(&N) for scalars }
    /// Gives the text that `print` would write.
    "to_str" as ToStr "(Self -- String)" Method(Stringifiable),
        "[1.0 2.5] to_str" => r#""[1.0 2.5]""# { [] rt::to_str(&T) by hand }
    /// Reads a value from text, ignoring the space around it. The type is stated (`parse:u8`) or
    /// follows from the use. Other text is a run-time error.
    "parse" as Parse "(String -- Self)" Method(Parseable), r#"" 2.5 " parse:f32"# => "2.5"
        { [Fail(Anywhere)] rt::parse(&Str) by hand }
    /// Reads as `parse` does, and gives `Option::None` for other text.
    "try_parse" as TryParse "(String -- Option<T>)" Library,
        r#""x1" try_parse:i64"# => "Option::None" { [Call(Parseable)] rt::try_parse(&Str) by hand }
    /// Gives a character's code point.
    "ord" "(char -- i64)" Library, "'a' ord" => "97" { [] rt::ord(char) }
    /// Gives the character with this code point. If there is none, it is a run-time error.
    "chr" "(Size -- char)" Library, "955 chr" => "'λ'"
        { [Fail(Anywhere)] rt::chr / checked_chr(i64) }

    /// Takes the value out of a `Some` or an `Ok`. A `None` or an `Err` is a run-time error.
    "unwrap" as Unwrap "(A -- T)" Library, r#""7" try_parse:i64 unwrap"# => "7" { Control }

    /// Takes the value out of a `Some` or an `Ok`, or else gives the top operand.
    "unwrap_or" as UnwrapOr "(A T -- T)" Library, r#""x" try_parse 0 unwrap_or"# => "0" { Control }

    /// Turns a `Some` into an `Ok`, and a `None` into an `Err` of the top operand.
    "ok_or" "(Option<T> E -- Result<T E>)" Library,
        r#""x" try_parse:i64 "no number" ok_or"# => r#"Result::Err("no number")"#
    { [] Option::ok_or(Optional, T) }
}
