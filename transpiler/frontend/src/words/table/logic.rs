category! { "Comparison, logic and bits":
    /// Tests for equality. Containers compare part by part.
    "==" as Eq "(Self Self -- bool)" Method(Equatable), "[1 2] [1 2] ==" => "true"
        { [] rt::eq(&N, &N) for numbers }
    /// Tests for a difference.
    "!=" as Ne "(Self Self -- bool)" Method(Equatable), r#""a" "b" !="# => "true"
        { [] rt::ne(&N, &N) for numbers }
    /// Tests whether the lower value is less than the top one.
    "<" as Lt "(Self Self -- bool)" Method(Orderable), r#""ant" "bee" <"# => "true"
        { [] rt::less(&N, &N) for numbers }
    /// Tests whether the lower value is at most the top one.
    "<=" as Le "(Self Self -- bool)" Method(Orderable), "2 2 <=" => "true"
        { [] rt::less_eq(&N, &N) for numbers }
    /// Tests whether the lower value is greater than the top one.
    ">" as Gt "(Self Self -- bool)" Method(Orderable), "2 2.5 >" => "false"
        { [] rt::greater(&N, &N) for numbers }
    /// Tests whether the lower value is at least the top one.
    ">=" as Ge "(Self Self -- bool)" Method(Orderable), "[1 3] [1 2 9] >=" => "true"
        { [] rt::greater_eq(&N, &N) for numbers }
    /// Says how a condition would take the value: `false`, zero, `Option::None` and `Result::Err`
    /// are falsy.
    "truthy" as Truthy "(Self -- bool)" Method(Logical), "0.0 truthy" => "false"
        { [] rt::truthy(&N) for truths }
    /// Gives the lower value if it is falsy, else the top one. A block on top is run only if its
    /// value is needed, as in `i n < { xs i at 0 > } and`.
    "and" as And "(Self Self -- Self)" Method(Logical), "2 9 and" => "9"
        { [] rt::and(N, N) for truths }
    /// Gives the lower value if it is truthy, else the top one. A block on top is run only if its
    /// value is needed.
    "or" as Or "(Self Self -- Self)" Method(Logical), "0 9 or" => "9"
        { [] rt::or(N, N) for truths }
    /// Gives the opposite truth: 1 or 0 for a number, and a `bool` for `bool`, `Option` and
    /// `Result`.
    "not" as Not "(Self -- Self)" Method(Logical), "true not 7 not" => "false 0"
        { [] rt::not(N) for truths }
    /// Keeps the bits that both integers have. `&` means the same.
    "bitand" as Bitand "(Self Self -- Self)" Method(Bitwise), "0b110 0b011 bitand" => "2"
        { [] rt::bitand(N, N) for integers }
    /// Keeps the bits that either integer has. `|` means the same.
    "bitor" as Bitor "(Self Self -- Self)" Method(Bitwise), "0b110 0b011 bitor" => "7"
        { [] rt::bitor(N, N) for integers }
    /// Keeps the bits that just one integer has.
    "bitxor" as Bitxor "(Self Self -- Self)" Method(Bitwise), "0b110 0b011 bitxor" => "5"
        { [] rt::bitxor(N, N) for integers }
    /// Flips every bit.
    "bitnot" as Bitnot "(Self -- Self)" Method(Bitwise), "15:u8 bitnot" => "240"
        { [] rt::bitnot(N) for integers }
    /// Shifts left. The type's width or more gives 0; a negative count is a run-time error.
    "shl" as Shl "(Self Size -- Self)" Method(Bitwise), "3 4 shl" => "48"
        { [Fail(TopIsNegative)] rt::shl / checked_shl(N, i64) for integers }
    /// Shifts right and keeps the sign. A negative count is a run-time error.
    "shr" as Shr "(Self Size -- Self)" Method(Bitwise), "-48 4 shr" => "-3"
        { [Fail(TopIsNegative)] rt::shr / checked_shr(N, i64) for integers }

    /// Turns the bits to the left, so that the highest come in at the bottom.
    "rotl" "(N:Size Size -- N)" Library, "0b1100_0000:u8 1 rotl" => "129"
    { [] rt::rotl(N, i64) for integers }

    /// Turns the bits to the right, so that the lowest come in at the top.
    "rotr" "(N:Size Size -- N)" Library, "3:u8 1 rotr" => "129" { [] rt::rotr(N, i64) for integers }

    /// Counts the bits that are set.
    "popcount" "(N:Size -- i64)" Library, "0b1011 popcount" => "3" { [] rt::popcount(N) for integers }

    /// Counts the clear bits above the highest that is set.
    "leading_zeros" "(N:Size -- i64)" Library, "5:u8 leading_zeros" => "5"
    { [] rt::leading_zeros(N) for integers }

    /// Counts the clear bits below the lowest that is set.
    "trailing_zeros" "(N:Size -- i64)" Library, "40 trailing_zeros" => "3"
    { [] rt::trailing_zeros(N) for integers }
}
