//! The identity of each built-in word.

/// Only a word that has code of its own somewhere in the compiler needs a variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[rustfmt::skip]
pub enum Word {
    /// Any other, by its index among all entries.
    Plain(u16),
    Pick, Roll, Depth, Dip,
    Add, Sub, Mul, Div, Rem, Pow, Neg, Abs, Floor, Ceil, Round, Seed,
    Eq, Ne, Lt, Le, Gt, Ge, Truthy, And, Or, Not, Bitand, Bitor, Bitxor, Bitnot, Shl, Shr,
    ToF32, ToF64, ToStr, Parse, TryParse,
    If, For, While, Break, Continue, Match, Assert, Fail, Exit, Lambda, Eval, TypeOf, Implements,
    Const, Get, Set,
    Length, At, Slice, Concat, Next, Range, Repeat, Push, Pop, Put, Reverse, Sort, SortBy,
    Contains, Flatten, Transpose, Shape, Zip, Enumerate,
    Map, ParMap, Filter, Each, Reduce, Foldl, Foldr, Any, All, Sum, Mean,
    Substr, Split, Replace, StartsWith, EndsWith, Format, Join, Chars,
    HashMap, Insert, Remove, Lookup, Alloc, Deref, Store, Free,
    Print, Emit, Eprint, Input, ReadLine, ReadAll,
    Inf, Nan, ForBy, Times, Return, Try, Let, Unwrap, UnwrapOr, Modify, Upsert,
    First, Take, Skip, Chunks, PopFront, HeapPush, HeapPop, Product,
    Keys, HashSet, AddMember, New, AllocIn, FreeArena,
}
