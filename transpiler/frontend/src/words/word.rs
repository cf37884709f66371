//! The identity of each built-in word.

/// In the order of the table, so that a word is its own index there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[rustfmt::skip]
pub enum Word {
    // Stack
    Dup, Drop, Swap, Over, Rot, Pick, Roll, Depth, Nip, Tuck, Dup2, Drop2, Dip, Keep,
    // Arithmetic
    Add, Sub, Mul, Div, Rem, Pow, Neg, Exp, Logb, Log, Ln, Sqrt, Abs, Sin, Cos, Tan, Asin, Acos,
    Atan, Atan2, Floor, Ceil, Round, Min, Max, Rand, Seed,
    // Comparison, logic and bits
    Eq, Ne, Lt, Le, Gt, Ge, Truthy, And, Or, Not, Bitand, Bitor, Bitxor, Bitnot, Shl, Shr,
    // Conversion
    ToI8, ToI16, ToI32, ToI64, ToU8, ToU16, ToU32, ToU64, ToF32, ToF64, ToStr, Parse, TryParse, Ord,
    Chr,
    // Control flow
    If, For, While, Break, Continue, Match, Assert, Fail, Exit, Lambda, Eval, TypeOf, Implements,
    // Definitions
    Fn, Const, Struct, Union, Enum, Get, Set, Trait, Impl, Inher, Extern, Module, Export, Use,
    UseAs, Test, TestError, TestSuite,
    // Arrays
    Length, At, Slice, Concat, Next, Range, Repeat, Push, Pop, Put, Reverse, Sort, SortBy, Contains,
    Flatten, Transpose, Shape, Window, Zip, Enumerate,
    // Iteration
    Map, Filter, Each, Reduce, Foldl, Foldr, Any, All, Sum, Mean, AddEach, SubEach, MulEach,
    DivEach, RemEach, PowEach,
    // Strings
    Substr, Split, Replace, Trim, Find, StartsWith, EndsWith, Format, Join, Chars, Lines, Words,
    Upper, Lower,
    // Maps and pointers
    HashMap, Insert, Remove, Lookup, Entries, Alloc, Deref, Store, Free,
    // Input and output
    Print, Emit, Eprint, Input, ReadLine, Read, TryRead, Write, Args,
}
