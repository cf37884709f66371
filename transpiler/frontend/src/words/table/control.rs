category! { "Control flow":
    /// Runs the first block if the condition is truthy, else the second. Both must leave the same
    /// types.
    "if" as If "(Logical Callable Callable --)" Operator,
        r#"2 1 > { "up" } { "down" } if"# => r#""up""# { Control }
    /// Runs the block for each integer from the start to the end, both included, with that integer
    /// on top.
    "for" as For "(N:Size N Callable --)" Operator, "1 1 5 { * } for" => "120" { Control }
    /// Runs the second block for as long as the first leaves a truthy value.
    "while" as While "(Callable Callable --)" Operator, "1 { dup 50 < } { 2 * } while" => "64"
        { Control }
    /// Leaves the nearest `for`, `for_by`, `times`, `while` or `each`.
    "break" as Break "(--)" Operator, "0 1 99 { + dup 9 > { break } { } if } for" => "10"
        { Control }
    /// Starts the next pass of the nearest `for`, `for_by`, `times`, `while` or `each`.
    "continue" as Continue "(--)" Operator,
        "0 1 4 { dup 2 == { drop continue } { } if + } for" => "8" { Control }
    /// Runs the first arm whose pattern fits. A lower-case name in a pattern binds the value.
    "match" as Match "(A Callable --)" Operator,
        "4 Option::Some { Some(n) => { n n * } None => { 0 } } match" => "16" { Control }
    /// Runs both blocks, fails unless the second leaves a truthy value, and puts the stack back. A
    /// string on top is the message.
    "assert" as Assert "(Callable Callable --)" Operator,
        r#"6 { 2 % } { 0 == } "must be even" assert"# => "6" { Control }
    /// Stops with a run-time error that has this message.
    "fail" as Fail "(String --)" Library, r#"3 dup 0 < { "negative" fail } { } if"# => "3"
        { [Fail(Anywhere), Stop] rt::fail(&str) by hand }
    /// Ends the program with this status.
    "exit" as Exit "(Size --)" Library, "3 dup 0 < { 2 exit } { } if" => "3"
        { [ReachOutside, Stop] rt::exit(i64) by hand }
    /// Makes a block a lambda. Either can be stored, passed and run.
    "lambda" as Lambda "(TokenString -- Callable)" Operator, "4 { 1 + } lambda eval" => "5"
        { Control }
    /// Runs a block, a lambda or a string of code. A string computed at run time opens the stack,
    /// unless a type tuple on top states its effect.
    "eval" as Eval "(A --)" Operator, r#"6 "7 *" eval"# => "42" { Control }
    /// Names the type of a value, at compile time.
    "type_of" as TypeOf "(A -- Identifier)" Operator, "['a'] type_of" => "::Array<char>"
        { Control }
    /// Says at compile time whether a value's type implements a trait.
    "implements" as Implements "(A Identifier -- bool)" Operator,
        "1.5 ::Bitwise implements" => "false" { Control }

    /// Leaves the function. The top values are its outputs, and the rest of its stack is dropped.
    "return" as Return "(--)" Library,
        "(i64 -- i64) { dup 9 > { 9 return } when } ::capped fn 12 capped" => "9"
    { Control }

    /// Takes the value out of a `Some` or an `Ok`. A `None` or an `Err` is returned as the function's
    /// top output. Outside a function it is `unwrap`.
    "?" as Try "(A -- T)" Library,
        r#"(String -- Option<i64>) { try_parse ? 2 * Option::Some } ::twice fn "4" twice "x" twice"#
        => "Option::Some(8) Option::None"
    { Control }

    /// Names the top values for the rest of the block. The last name gets the top one, and a pattern
    /// such as `Pair(a b)` names a struct's parts.
    "let" as Let "(A Callable --)" Library, "8 3 { whole part } let whole part -" => "5" { Control }

    /// Like `for`, in steps of the third operand. A negative step counts down, and 0 is a run-time
    /// error.
    "for_by" as ForBy "(N:Size N Size Callable --)" Library, "[9 1 -4 { } for_by]" => "[9 5 1]" { Control }

    /// Runs the block so many times, with no counter.
    "times" as Times "(Size Callable --)" Library, "1 5 { 3 * } times" => "243" { Control }
}
