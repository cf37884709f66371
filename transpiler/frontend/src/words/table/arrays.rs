category! { "Arrays":
    /// Counts the elements of an array, the characters of a string or the entries of a map or a set.
    "length" as Length "(Self -- i64)" Method(Sized), r#""naïve" length"# => "5"
        { [] rt::length(&T) by hand }
    /// Gives the element or character at an index, from 0. An index out of range is a run-time
    /// error.
    "at" as At "(Self Size -- T)" Method(Selectable), "[5 6 7] 2 at" => "7"
        { [Fail(Anywhere)] rt::at(&T, i64) by hand }
    /// Gives the part from a start up to, but not including, an end.
    "slice" as Slice "(Self Size Size -- Self)" Method(Sliceable), "[5 6 7 8] 1 3 slice" => "[6 7]"
        { [Fail(Anywhere)] rt::slice(&T, i64, i64) by hand }
    /// Joins two arrays, or appends the text of any value to a string.
    "concat" as Concat "(Self Self -- Self)" Method(Concatenable),
        r#""take " 5 concat"# => r#""take 5""# { [] rt::concat(&mut T, T) by hand }
    /// Gives the rest, and the first element if there is one.
    "next" as Next "(Self -- Self Option<T>)" Method(Iterable),
        "[5 6] next" => "[6] Option::Some(5)" { [] rt::next(&mut T) by hand }
    /// Gives the integers from a start to an end, both included.
    "range" as Range "(N:Size N -- Array<N>)" Library, "3 6 range" => "[3 4 5 6]"
        { [Fail(OutOfMemory)] Array::range(N, N) by hand }
    /// Gives an array that holds one value so many times.
    "repeat" as Repeat "(T Size -- Array<T>)" Library, "'x' 3 repeat" => "['x' 'x' 'x']"
        { [Fail(TopIsNegative)] Array::repeat / checked_repeat(T, i64) }
    /// Adds an element at the end.
    "push" as Push "(Array<T> T -- Array<T>)" Library, "[5 6] 7 push" => "[5 6 7]"
        { [] Array::push(&mut Array, T) }
    /// Takes the last element off. An empty array is a run-time error.
    "pop" as Pop "(Array<T> -- Array<T> T)" Library, "[5 6 7] pop" => "[5 6] 7"
        { [Fail(Anywhere)] Array::pop / checked_pop(&mut Array) }
    /// Replaces the element at an index.
    "put" as Put "(Array<T> Size T -- Array<T>)" Library, "[5 6 7] 1 0 put" => "[5 0 7]"
        { [Fail(Anywhere)] Array::put(&mut Array, i64, T) by hand }
    /// Reverses an array or a string.
    "reverse" as Reverse "(S -- S)" Operator, r#""stop" reverse"# => r#""pots""#
        { [] T::reverse(&mut T) by hand }
    /// Sorts upwards by `<`. Equal elements keep their order, and NaN comes last.
    "sort" as Sort "(Array<T:Orderable> -- Array<T>)" Library, "[7 5 6] sort" => "[5 6 7]"
        { [Call(Orderable)] Array::sort(&mut Array) by hand }
    /// Sorts by the key that the block gives for each element.
    "sort_by" as SortBy "(Array<T> Callable -- Array<T>)" Library,
        r#"["pear" "fig"] { length } sort_by"# => r#"["fig" "pear"]"#
        { [Call(Orderable)] Array::sort_by_keys(&mut Array, &Array) by hand }
    /// Looks for an element in an array or a set, a piece in a string or a key in a map.
    "contains" as Contains "(C T -- bool)" Library, "[5 6] 6 contains" => "true"
        { [Call(Equatable)] T::contains(&T, &T) by hand }
    /// Joins the arrays in an array.
    "flatten" as Flatten "(Array<Array<T>> -- Array<T>)" Library,
        "[[5] [] [6 7]] flatten" => "[5 6 7]" { [] Array::flatten(&Array) by hand }
    /// Turns rows into columns. Rows of unequal length are a run-time error.
    "transpose" as Transpose "(Array<Array<T>> -- Array<Array<T>>)" Operator,
        "[[1 2 3] [7 8 9]] transpose" => "[[1 7] [2 8] [3 9]]"
        { [Fail(Anywhere)] Array::transpose(&Array) by hand }
    /// Gives the length along each level. A ragged array is a run-time error.
    "shape" as Shape "(Array<T> -- Array<i64>)" Library, "[[1 2 3] [7 8 9]] shape" => "[2 3]"
        { [Fail(Anywhere)] rt::shape(&Array) by hand }
    /// Gives every run of so many neighbours. The size must be at least 1.
    "window" "(Array<T> Size -- Array<Array<T>>)" Operator, "[5 6 7] 2 window" => "[[5 6] [6 7]]"
        { [Fail(TopIsBelowOne)] Array::window / checked_window(&Array, i64) }
    /// Pairs the elements of two arrays, as far as the shorter goes.
    "zip" as Zip "(Array<T> Array<U> -- Array<Pair<T U>>)" Operator,
        "[1 2 3] ['a' 'b'] zip" => "[[1 'a'] [2 'b']]" { [] Array::zip(&Array, &Array) }
    /// Pairs each element with its index.
    "enumerate" as Enumerate "(Array<T> -- Array<Pair<i64 T>>)" Operator,
        "['a' 'b'] enumerate" => "[[0 'a'] [1 'b']]" { [] Array::enumerate(&Array) }

    /// Exchanges the elements at two indexes.
    "swap_at" "(Array<T> Size Size -- Array<T>)" Library, "[5 6 7] 0 2 swap_at" => "[7 6 5]"
    { [Fail(Anywhere)] rt::swap_at / checked_swap_at(&mut Slice, i64, i64) }

    /// Puts an element at an index, which may be the length. Those from there on move up.
    "insert_at" "(Array<T> Size T -- Array<T>)" Library, "[5 7] 1 6 insert_at" => "[5 6 7]"
    { [Fail(Anywhere)] rt::insert_at / checked_insert_at(&mut Array, i64, T) }

    /// Takes out the element at an index. Those after it move down.
    "remove_at" "(Array<T> Size -- Array<T>)" Library, "[5 6 7] 0 remove_at" => "[6 7]"
    { [Fail(Anywhere)] rt::remove_at / checked_remove_at(&mut Array, i64) }

    /// Adds an element at the start, in constant time on average.
    "push_front" "(Array<T> T -- Array<T>)" Library, "[6 7] 5 push_front" => "[5 6 7]"
    { [] rt::push_front(&mut Array, T) }

    /// Takes the first element off, in constant time. An empty array is a run-time error.
    "pop_front" as PopFront "(Array<T> -- Array<T> T)" Library, "[5 6 7] pop_front" => "[6 7] 5"
    { [Fail(Anywhere)] rt::pop_front / checked_pop_front(&mut Array) }

    /// Adds an element to an array that is kept as a binary heap. `[]` and a sorted array are such.
    "heap_push" as HeapPush "(Array<T:Orderable> T -- Array<T>)" Library,
        "[] 7 heap_push 5 heap_push first" => "5"
    { [Call(Orderable)] rt::heap_push(&mut Array, T) by hand }

    /// Takes the least element off a binary heap. An empty one is a run-time error.
    "heap_pop" as HeapPop "(Array<T:Orderable> -- Array<T> T)" Library,
        "[] 7 heap_push 5 heap_push heap_pop" => "[7] 5"
    { [Fail(Anywhere), Call(Orderable)] rt::heap_pop(&mut Array) by hand }

    /// Gives the first element or character. If there is none, it is a run-time error.
    "first" as First "(Iterable<T> -- T)" Library, "[5 6 7] first" => "5"
    { [Fail(Anywhere)] rt::first(Items) by hand }

    /// Gives the first so many elements or characters, or all if there are fewer.
    "take" as Take "(S Size -- S)" Library, "[5 6 7] 2 take" => "[5 6]"
    { [Fail(TopIsNegative)] rt::take(&T, i64) by hand }

    /// Gives what follows the first so many elements or characters.
    "skip" as Skip "(S Size -- S)" Library, r#""stack" 2 skip"# => r#""ack""#
    { [Fail(TopIsNegative)] rt::skip(&T, i64) by hand }

    /// Cuts into arrays of one size, of which the last may be shorter. The size must be at least 1.
    "chunks" as Chunks "(Array<T> Size -- Array<Array<T>>)" Library, "[5 6 7] 2 chunks" => "[[5 6] [7]]"
    { [Fail(TopIsBelowOne)] rt::chunks / checked_chunks(&Array, i64) }
}
