category! { "Iteration":
    /// Collects what the block gives for each element. The block can use the values below.
    "map" as Map "(Iterable<T> Callable -- Array<U>)" Operator,
        "100 [1 2] { over + } map" => "100 [101 102]" { Control }
    /// `map` on all cores, with the same result and the same error. The block sees names but not the
    /// stack below, and can't use input, output, `rand`, pointers, run-time `eval`, typed blocks or Rust code.
    "par_map" as ParMap "(Iterable<T> Callable -- Array<U>)" Library,
        "[1 2 3] { dup * } par_map" => "[1 4 9]" { Control }
    /// Keeps the elements for which the block gives a truthy value.
    "filter" as Filter "(Iterable<T> Callable -- Array<T>)" Operator,
        "[4 -1 9] { 0 > } filter" => "[4 9]" { Control }
    /// Runs the block on each element.
    "each" as Each "(Iterable<T> Callable --)" Operator,
        r#""ab" { print } each"# => "", prints "a\nb\n" { Control }
    /// Another name for `foldl`.
    "reduce" as Reduce "(Iterable<T> U Callable -- U)" Operator, "[2 3 4] 1 { * } reduce" => "24"
        { Control }
    /// Folds from the left: the block gets the accumulator and then the element.
    "foldl" as Foldl "(Iterable<T> U Callable -- U)" Operator,
        r#"[1 2 3] "" { concat } foldl"# => r#""123""# { Control }
    /// Folds from the right: the block gets the element and then the accumulator.
    "foldr" as Foldr "(Iterable<T> U Callable -- U)" Operator,
        r#"[1 2 3] "" { swap concat } foldr"# => r#""321""# { Control }
    /// Tests whether the block is truthy for some element, and stops at the first.
    "any" as Any "(Iterable<T> Callable -- bool)" Library, "[4 -1 9] { 0 < } any" => "true"
        { Control }
    /// Tests whether the block is truthy for every element, and stops at the first that fails.
    "all" as All "(Iterable<T> Callable -- bool)" Library, "[4 -1 9] { 0 > } all" => "false"
        { Control }
    /// Adds the elements from left to right. No numbers give zero; no values of another type are a
    /// run-time error.
    "sum" as Sum "(Iterable<T> -- T)" Operator, "[5 6 7] sum" => "18"
        { [Fail(NoNumbers), Call(Addable)] rt::sum(Items) by hand }
    /// Gives the average of numbers. No numbers are a run-time error.
    "mean" as Mean "(Iterable<T> -- f64)" Operator, "[5 6] mean" => "5.5"
        { [Fail(Anywhere), Call(Convertible)] rt::mean(Items) by hand }
    /// Adds element by element, to any depth. Either side may be one value; unequal lengths are a
    /// run-time error.
    "+." "(A B -- C)" Operator, "[1 2] [10 20] +." => "[11 22]" { ElementWise }
    /// Subtracts element by element, to any depth. Either side may be one value; unequal lengths
    /// are a run-time error.
    "-." "(A B -- C)" Operator, "10 [1 2] -." => "[9 8]" { ElementWise }
    /// Multiplies element by element, to any depth. Either side may be one value; unequal lengths
    /// are a run-time error.
    "*." "(A B -- C)" Operator, "[[1] [2 3]] 5 *." => "[[5] [10 15]]" { ElementWise }
    /// Divides element by element, to any depth. Either side may be one value; unequal lengths are
    /// a run-time error.
    "/." "(A B -- C)" Operator, "[1 3] 2.0 /." => "[0.5 1.5]" { ElementWise }
    /// Takes remainders element by element, to any depth. Either side may be one value; unequal
    /// lengths are a run-time error.
    "%." "(A B -- C)" Operator, "[7 8] 3 %." => "[1 2]" { ElementWise }
    /// Raises to powers element by element, to any depth. Either side may be one value; unequal
    /// lengths are a run-time error.
    "^." "(A B -- C)" Operator, "2 [3 5] ^." => "[8 32]" { ElementWise }

    /// Multiplies the elements from left to right. No numbers give 1; no values of another type are a
    /// run-time error.
    "product" as Product "(Iterable<T> -- T)" Library, "[2 3 4] product" => "24" { Control }
}
