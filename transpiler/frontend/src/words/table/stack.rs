category! { "Stack":
    /// Copies the top value. Nothing is copied at run time until one of the two changes.
    "dup" "(A -- A A)" Method(Stackable), "7 dup" => "7 7" { Shuffle }
    /// Forgets the top value.
    "drop" "(A --)" Method(Stackable), "1 2 drop" => "1" { Shuffle }
    /// Exchanges the top two values.
    "swap" "(A B -- B A)" Method(Stackable), r#"1 "a" swap"# => r#""a" 1"# { Shuffle }
    /// Copies the value under the top one.
    "over" "(A B -- A B A)" Method(Stackable), "1 2 over" => "1 2 1" { Shuffle }
    /// Brings the third value to the top.
    "rot" "(A B C -- B C A)" Method(Stackable), "'a' 'b' 'c' rot" => "'b' 'c' 'a'" { Shuffle }
    /// Copies the value that lies this far below the top; `0 pick` is `dup`. An operand that is not
    /// a constant opens the stack.
    "pick" as Pick "(Size -- A)" Method(Stackable), "10 20 30 2 pick" => "10 20 30 10" { Control }
    /// `n times roll` brings the lowest of the top `n` values to the top, `times` times. A negative
    /// `times` turns the other way. An operand that is not a constant opens the stack.
    "roll" as Roll "(Size Size --)" Method(Stackable), "10 20 30 40 4 1 roll" => "20 30 40 10"
        { Control }
    /// Counts the values on the stack, the callers' too.
    "depth" as Depth "(-- i64)" Method(Stackable), r#""a" "b" depth"# => r#""a" "b" 2"# { Control }
    /// Runs the block with the top value set aside, and then puts that value back.
    "dip" as Dip "(A Callable -- A)" Library, r#"2 3 "top" { * } dip"# => r#"6 "top""# { Control }
}
