//! Arithmetic: one category of the word table.

use super::Role::{Library, Method, Operator};
use super::{Entry, StdTrait, Word};

pub(super) const WORDS: &[Entry] = &[
    Entry::new(Word::Add, "+", "(Self Self -- Self)", Method(StdTrait::Addable))
        .about("Adds. Integers wrap around; an integer beside a float becomes that float.")
        .example("20 22 +", "42"),
    Entry::new(Word::Sub, "-", "(Self Self -- Self)", Method(StdTrait::Addable))
        .about("Takes the top value from the one under it.")
        .example("50 8 -", "42"),
    Entry::new(Word::Mul, "*", "(Self Self -- Self)", Method(StdTrait::Multiplyable))
        .about("Multiplies.")
        .example("6 1.5 *", "9.0"),
    Entry::new(Word::Div, "/", "(Self Self -- Self)", Method(StdTrait::Multiplyable))
        .about(
            "Divides. Integers round towards zero, and dividing one by zero is a run-time error.",
        )
        .example("-9 2 /", "-4"),
    Entry::new(Word::Rem, "%", "(Self Self -- Self)", Method(StdTrait::Multiplyable))
        .about("Gives the remainder of a division, with the sign of the dividend.")
        .example("-9 2 %", "-1"),
    Entry::new(Word::Pow, "^", "(Self Self -- Self)", Method(StdTrait::Exponentiable))
        .about("Raises to a power. A negative exponent of an integer is a run-time error.")
        .example("3 4 ^", "81"),
    Entry::new(Word::Neg, "neg", "(N:Number -- N)", Library)
        .about("Changes the sign of a number.")
        .example("2.5 neg", "-2.5"),
    Entry::new(Word::Exp, "exp", "(N:Number -- N)", Library)
        .about("Raises e to a power. An integer gives an `f64`.")
        .example("0 exp", "1.0"),
    Entry::new(Word::Logb, "logb", "(Self Self -- Self)", Method(StdTrait::Logarithmic))
        .about("Gives the logarithm to the base on top. Integers give an `f64`.")
        .example("32 2 logb", "5.0"),
    Entry::new(Word::Log, "log", "(Self -- Self)", Method(StdTrait::Logarithmic))
        .about("Gives the logarithm to base 10. An integer gives an `f64`.")
        .example("10000 log", "4.0"),
    Entry::new(Word::Ln, "ln", "(Self -- Self)", Method(StdTrait::Logarithmic))
        .about("Gives the natural logarithm. An integer gives an `f64`.")
        .example("1 ln", "0.0"),
    Entry::new(Word::Sqrt, "sqrt", "(Self -- Self)", Method(StdTrait::Math))
        .about("Gives the square root. An integer gives an `f64`.")
        .example("81 sqrt", "9.0"),
    Entry::new(Word::Abs, "abs", "(Self -- Self)", Method(StdTrait::Math))
        .about("Gives the magnitude. The lowest value of a signed type stays as it is.")
        .example("-7 abs", "7"),
    Entry::new(Word::Sin, "sin", "(Self -- Self)", Method(StdTrait::Math))
        .about("Gives the sine of an angle in radians. An integer gives an `f64`.")
        .example("0 sin", "0.0"),
    Entry::new(Word::Cos, "cos", "(Self -- Self)", Method(StdTrait::Math))
        .about("Gives the cosine of an angle in radians. An integer gives an `f64`.")
        .example("0 cos", "1.0"),
    Entry::new(Word::Tan, "tan", "(Self -- Self)", Method(StdTrait::Math))
        .about("Gives the tangent of an angle in radians. An integer gives an `f64`.")
        .example("0 tan", "0.0"),
    Entry::new(Word::Asin, "asin", "(Self -- Self)", Method(StdTrait::Math))
        .about("Gives the angle that has this sine. An integer gives an `f64`.")
        .example("0 asin", "0.0"),
    Entry::new(Word::Acos, "acos", "(Self -- Self)", Method(StdTrait::Math))
        .about("Gives the angle that has this cosine. An integer gives an `f64`.")
        .example("1 acos", "0.0"),
    Entry::new(Word::Atan, "atan", "(Self -- Self)", Method(StdTrait::Math))
        .about("Gives the angle that has this tangent. An integer gives an `f64`.")
        .example("0 atan", "0.0"),
    Entry::new(Word::Atan2, "atan2", "(Self Self -- Self)", Method(StdTrait::Math))
        .about("`y x atan2` gives the angle of the point (x, y). Integers give an `f64`.")
        .example("0 -1 atan2", "3.141592653589793"),
    Entry::new(Word::Floor, "floor", "(Self -- Self)", Method(StdTrait::Math))
        .about("Rounds down. An integer stays as it is.")
        .example("-1.5 floor", "-2.0"),
    Entry::new(Word::Ceil, "ceil", "(Self -- Self)", Method(StdTrait::Math))
        .about("Rounds up. An integer stays as it is.")
        .example("-1.5 ceil", "-1.0"),
    Entry::new(Word::Round, "round", "(Self -- Self)", Method(StdTrait::Math))
        .about("Rounds to the nearest whole number, and halves away from zero.")
        .example("-1.5 round", "-2.0"),
    Entry::new(Word::Min, "min", "(Self Self -- Self)", Method(StdTrait::Math))
        .about("Gives the smaller of two numbers.")
        .example("8 2 min", "2"),
    Entry::new(Word::Max, "max", "(Self Self -- Self)", Method(StdTrait::Math))
        .about("Gives the greater of two numbers.")
        .example("8 2 max", "8"),
    Entry::new(Word::Rand, "rand", "(-- f64)", Operator)
        .about(
            "Gives a random number from 0 up to, but not including, 1. It is not fit for secrets.",
        )
        .example("rand 1 <", "true"),
    Entry::new(Word::Seed, "seed", "(N:Size --)", Operator)
        .about("Restarts `rand` from an integer. One seed gives the same numbers everywhere.")
        .example("9 seed rand 9 seed rand ==", "true"),
];
