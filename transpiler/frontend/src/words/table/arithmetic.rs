category! { "Arithmetic":
    /// Adds. Integers wrap around; an integer beside a float becomes that float.
    "+" as Add "(Self Self -- Self)" Method(Addable), "20 22 +" => "42"
        { [] rt::add(N, N) for numbers }
    /// Takes the top value from the one under it.
    "-" as Sub "(Self Self -- Self)" Method(Addable), "50 8 -" => "42"
        { [] rt::sub(N, N) for numbers }
    /// Multiplies.
    "*" as Mul "(Self Self -- Self)" Method(Multiplyable), "6 1.5 *" => "9.0"
        { [] rt::mul(N, N) for numbers }
    /// Divides. Integers round towards zero, and dividing one by zero is a run-time error.
    "/" as Div "(Self Self -- Self)" Method(Multiplyable), "-9 2 /" => "-4"
        { [Fail(TopIsZero)] rt::div / checked_div(N, N) for numbers }
    /// Gives the remainder of a division, with the sign of the dividend.
    "%" as Rem "(Self Self -- Self)" Method(Multiplyable), "-9 2 %" => "-1"
        { [Fail(TopIsZero)] rt::rem / checked_rem(N, N) for numbers }
    /// Raises to a power. A negative exponent of an integer is a run-time error.
    "^" as Pow "(Self Self -- Self)" Method(Exponentiable), "3 4 ^" => "81"
        { [Fail(TopIsNegative)] rt::pow / checked_pow(N, N) for numbers }
    /// Changes the sign of a number.
    "neg" as Neg "(N:Number -- N)" Library, "2.5 neg" => "-2.5" { [] rt::neg(N) for numbers }
    /// Raises e to a power. An integer gives an `f64`.
    "exp" "(N:Number -- N)" Library, "0 exp" => "1.0" { [] N::exp(N) for floats }
    /// Gives the logarithm to the base on top. Integers give an `f64`.
    "logb" "(Self Self -- Self)" Method(Logarithmic), "32 2 logb" => "5.0"
        { [] rt::logb(N, N) for floats }
    /// Gives the logarithm to base 10. An integer gives an `f64`.
    "log" "(Self -- Self)" Method(Logarithmic), "10000 log" => "4.0" { [] N::log10(N) for floats }
    /// Gives the natural logarithm. An integer gives an `f64`.
    "ln" "(Self -- Self)" Method(Logarithmic), "1 ln" => "0.0" { [] N::ln(N) for floats }
    /// Gives the square root. An integer gives an `f64`.
    "sqrt" "(Self -- Self)" Method(Math), "81 sqrt" => "9.0" { [] N::sqrt(N) for floats }
    /// Gives the magnitude. The lowest value of a signed type stays as it is.
    "abs" as Abs "(Self -- Self)" Method(Math), "-7 abs" => "7" { [] rt::abs(N) for numbers }
    /// Gives the sine of an angle in radians. An integer gives an `f64`.
    "sin" "(Self -- Self)" Method(Math), "0 sin" => "0.0" { [] N::sin(N) for floats }
    /// Gives the cosine of an angle in radians. An integer gives an `f64`.
    "cos" "(Self -- Self)" Method(Math), "0 cos" => "1.0" { [] N::cos(N) for floats }
    /// Gives the tangent of an angle in radians. An integer gives an `f64`.
    "tan" "(Self -- Self)" Method(Math), "0 tan" => "0.0" { [] N::tan(N) for floats }
    /// Gives the angle that has this sine. An integer gives an `f64`.
    "asin" "(Self -- Self)" Method(Math), "0 asin" => "0.0" { [] N::asin(N) for floats }
    /// Gives the angle that has this cosine. An integer gives an `f64`.
    "acos" "(Self -- Self)" Method(Math), "1 acos" => "0.0" { [] N::acos(N) for floats }
    /// Gives the angle that has this tangent. An integer gives an `f64`.
    "atan" "(Self -- Self)" Method(Math), "0 atan" => "0.0" { [] N::atan(N) for floats }
    /// `y x atan2` gives the angle of the point (x, y). Integers give an `f64`.
    "atan2" "(Self Self -- Self)" Method(Math), "0 -1 atan2" => "3.141592653589793"
        { [] N::atan2(N, N) for floats }
    /// Rounds down. An integer stays as it is.
    "floor" as Floor "(Self -- Self)" Method(Math), "-1.5 floor" => "-2.0"
        { [] rt::floor(N) for numbers }
    /// Rounds up. An integer stays as it is.
    "ceil" as Ceil "(Self -- Self)" Method(Math), "-1.5 ceil" => "-1.0"
        { [] rt::ceil(N) for numbers }
    /// Rounds to the nearest whole number, and halves away from zero.
    "round" as Round "(Self -- Self)" Method(Math), "-1.5 round" => "-2.0"
        { [] rt::round(N) for numbers }
    /// Gives the smaller of two numbers.
    "min" "(Self Self -- Self)" Method(Math), "8 2 min" => "2" { [] rt::min(N, N) for numbers }
    /// Gives the greater of two numbers.
    "max" "(Self Self -- Self)" Method(Math), "8 2 max" => "8" { [] rt::max(N, N) for numbers }
    /// Gives a random number from 0 up to, but not including, 1. It is not fit for secrets.
    "rand" "(-- f64)" Operator, "rand 1 <" => "true" { [ReachOutside] rt::rand() }
    /// Restarts `rand` from an integer. One seed gives the same numbers everywhere.
    "seed" as Seed "(N:Size --)" Operator, "9 seed rand 9 seed rand ==" => "true"
        { [ReachOutside] rt::seed(N) by hand }

    /// Gives the float that is greater than all others.
    "inf" as Inf "(-- f64)" Library, "inf neg" => "-inf" { Control }

    /// Gives the float that is no number, and equals nothing.
    "nan" as Nan "(-- f64)" Library, "nan nan ==" => "false" { Control }

    /// Tests whether a float is no number.
    "is_nan" "(N:Number -- bool)" Library, "-1 sqrt is_nan" => "true" { [] N::is_nan(N) for floats }

    /// Gives the remainder that is never negative, as Rust's `rem_euclid` does.
    "mod" "(N:Number N -- N)" Library, "-9 4 mod" => "3"
    { [Fail(TopIsZero)] rt::modulo / checked_modulo(N, N) for numbers }
}
