//! Functions and their bodies.

use super::{ConstId, FnId, ImplId, ModuleId, SiteId, TraitId, Ty, TypeParam};
use crate::source::{Preface, Span};
use crate::words::Word;
use std::rc::Rc;

/// A value: an index into its function's `vars`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

#[derive(Clone, Debug)]
pub struct VarInfo {
    pub ty: Ty,
    /// The name that the source gives it, if any. Not unique.
    pub name: Option<Rc<str>>,
    /// A value with a literal has no defining statement and can be used anywhere in the function.
    pub literal: Option<Literal>,
    /// The `const` that the literal is, if the value has that constant's type.
    pub constant: Option<ConstId>,
    /// Where the value comes from.
    pub span: Span,
}

/// A value known at compile time. Its type is given beside it.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// Of an integer type that it fits, or of a type parameter bounded by `BuiltinNumber` or `Size`.
    Int(i128),
    /// An `f32` is held exactly.
    Float(f64),
    Bool(bool),
    Char(char),
    Str(Rc<str>),
    Ident(Rc<str>),
    Array(Rc<[Literal]>),
    /// A variant's index, and its fields.
    Data(usize, Rc<[Literal]>),
    Map(Rc<[(Literal, Literal)]>),
}

#[derive(Clone, Debug)]
pub struct Function {
    /// The SL name, which may be a run of symbols for a method. Not unique.
    pub name: Rc<str>,
    pub module: ModuleId,
    pub kind: FunctionKind,
    pub preface: Preface,
    pub span: Span,
    pub type_params: Vec<TypeParam>,
    pub params: Vec<Var>,
    pub outputs: Vec<Ty>,
    /// May hold values that the body never mentions; their types mean nothing.
    pub vars: Vec<VarInfo>,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    /// As the user defined it, generic or not.
    Defined { exported: bool },
    /// A body checked for one set of types. They are only there to tell the copies' names apart.
    Specialised(Vec<Ty>),
    /// A method of a Rust `impl`, with the type parameters of that `impl`.
    Method { owner: ImplId, index: usize },
    /// A provided method of a Rust trait. Its type parameters are `Self` and then the trait's.
    Provided { owner: TraitId, index: usize },
    /// The body of a typed block with so many inputs. Its other parameters are what it captures, and its type
    /// parameters are those of the function that it is written in.
    Block { inputs: usize },
    /// Top-level code, a test, a constant's value or a text that is run.
    Entry,
}

#[derive(Clone, Debug)]
pub enum Body {
    /// Not checked yet. Only the computation of a constant can meet this.
    Pending,
    Code(Block),
    /// The path of a Rust function, and where it is written.
    Extern(Rc<str>, Span),
}

/// Tells a statement or a block from the others in its body: an index for tables about them.
/// [`Block::number`] gives them out anew after each pass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NodeId(pub u32);

#[derive(Clone, Debug)]
pub struct Block {
    pub id: NodeId,
    pub stmts: Vec<Stmt>,
    pub exit: Exit,
}

/// How a block ends.
#[derive(Clone, Debug)]
pub enum Exit {
    /// With the results of the function, or of the `If`, `Match` or `Stage` that it belongs to.
    Yield(Vec<Var>),
    /// With the results of the innermost loop.
    Break(Vec<Var>),
    /// With the values that the innermost loop carries into its next pass.
    Continue(Vec<Var>),
    /// With the results of the function, from inside a branch or a loop.
    Return(Vec<Var>),
    /// With the `bool` that a guard gives.
    Test(Vec<Var>),
    /// The last statement doesn't finish: it is `fail`, `exit`, a branch with no block that yields,
    /// or a `Forever` loop with no `Break`. Such a statement stands nowhere else.
    Never,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub id: NodeId,
    pub op: Op,
    /// Lowest on the stack first, like `results`.
    pub args: Vec<Var>,
    pub results: Vec<Var>,
    /// The place that a run-time error names.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Op {
    /// A built-in word, with the operands and results of its effect in the word table.
    ///
    /// - Numbers that meet have one type, a `Size` operand is an `i64`, and a word that gives a
    ///   float for an integer gets a float.
    /// - Where it prints, compares, orders or adds values, also inside others, it goes through
    ///   the `impl`s in [`super::Program::impls`] and else the built-in behaviour. An operand of a
    ///   type parameter has the word's trait as a bound.
    /// - `and` and `or` get `bool`s or a type parameter. `sum`, `mean`, `join` and `format` get an
    ///   array. `concat` gets two values of one type, or a string and then anything.
    /// - `sort_by` gets the array and an array of its keys.
    /// - The shuffles, the words that take blocks, definitions, reflection, `depth`, `get`, `set`
    ///   and the element-wise words never appear: the checker has turned them into other operations.
    Word(Word),
    Intrinsic(Intrinsic),
    /// With the callee's type arguments.
    Call(FnId, Vec<Ty>),
    /// A method of a user's trait, by its index, on a type parameter. The types are `Self` and then
    /// the trait's arguments.
    Method(TraitId, usize, Vec<Ty>),
    /// The typed block that a [`FunctionKind::Block`] is with these captures, and these type arguments.
    Bind(FnId, Vec<Ty>),
    /// Runs the typed block that is the last operand, on the others.
    Run,
    /// An array of the operands.
    MakeArray,
    /// The variant with this index, of the result's type. A struct has one variant.
    Make(usize),
    /// `(struct -- field)`, by the field's index.
    Get(usize),
    /// `(struct value -- struct)`.
    Set(usize),
    /// Every field of a value whose type has one variant.
    Unpack,
    /// The operand is a `bool`.
    If(Box<[Block; 2]>),
    /// The arms are tried in order. Those without a guard are exhaustive, and each can be reached.
    Match(Vec<Arm>),
    Loop(Box<Loop>),
    Stage(Box<Stage>),
}

/// An operation that the checker needs and that is no word of the language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Intrinsic {
    /// `(integer -- i64)`; a `u64` that is too big gives `i64::MAX`.
    ToSize,
    /// `(x -- String)`: the text of a value as it is shown inside another.
    Quote,
    /// `(String x… -- String)`: `format` with values that each keep their own type.
    Format,
    /// `(i64 i64 --)`: fails unless these lengths of two element-wise operands are equal.
    SameLength,
    /// `(Array<T> -- Array<T> T)`: `pop` on the open stack, where an empty array is an underflow.
    OpenPop,
    /// `(Array<T> i64 -- T)`: `pick` on the open stack.
    OpenPick,
    /// `(Array<T> i64 i64 -- Array<T>)`: `roll` on the open stack.
    OpenRoll,
    /// `(-- i64)`: how many values the callers have on the stack.
    CallerDepth,
    /// `(i64 --)`: adds to that count. It stands directly before a call.
    EnterCall,
    /// `(i64 --)`: takes away from it again, directly after the call.
    LeaveCall,
    /// `(x -- Any)`. The operand's type has no parameter. It may have `Any` inside, as in
    /// `Array<Any>`: then those values must agree on one type, which takes its place.
    Pack,
    /// `(Any -- x)`: fails unless the value has the result's type. `Unknown` in the value's type
    /// fits anything, and so does `Any` inside the result's, where the parts are packed.
    Cast,
    /// `(Any… -- Any…)`: checks the site's word for the operands' types, and runs it.
    Dynamic(SiteId),
    /// `(Array<Any> String -- Array<Any>)`: checks the text against that stack, and runs it.
    Eval(SiteId),
    /// `(Option<T> Option<S> -- bool)`: whether `T`, which has type parameters, is the type `S`, in a form
    /// that Rust code may pass, such as `Vec<i64>` for `Array<i64>`. The operands are literals that only name the types.
    IsFormOf,
    /// `(T -- S)`, where that holds.
    FromForm,
    /// `(S -- T)`, where that holds.
    ToForm,
    /// `(T T -- bool)`: the order of `sort`, which is that of `<` with NaN last.
    SortsBefore,
    /// `(T -- T)`: a typed block, from a Rust type of its own to the one that all with its effect can have.
    /// Only the Rust passes make this.
    Erase,
    /// `(i64 -- i64)`: a test with hooks is run once for itself, and then once for each of so many
    /// teardowns. This gives the number of the run, from 0.
    TestPart,
    /// `(--)`: the test's setups have ended.
    SetupDone,
    /// `(Array<T> i64 -- Array<T> T)`: like `at`, but moves the element out. Only `RestoreAt` with
    /// the same index ever gets the array with the hole.
    TakeAt,
    /// `(Array<T> i64 T -- Array<T>)`: fills the hole.
    RestoreAt,
    /// `(i64 i64 --)`: fails as `at` does for this index and length. The passes make it
    /// to move an access and leave its failure where it was.
    CheckIndex,
    /// `(Array<T> i64 T -- T)`: the element, or else the top operand.
    AtOr,
    /// `(Array<T> i64 T -- Array<T> T)`: trades the top operand for the element, if there is one.
    Exchange,
    /// `(Array<Array<T>> i64 -- Array<T>)`: the row, or else an empty one. It only gets `at` and `length`.
    /// This and the next three are for Rust alone.
    Row,
    /// `(Array<T> i64 -- Array<T>)`: makes room for so many more elements.
    Reserve,
    /// `(T -- T)`: a clone, which leaves the operand free to be changed.
    Snapshot,
    /// `(Array<T> i64 -- Array<T>)`: `slice` up to the end.
    SliceFrom,
    /// `(HashMap<K V> K -- HashMap<K V> slot Option<V>)`: like `lookup`, but moves the value out.
    /// Only `RestoreEntry` ever gets the map and the slot, whose type is given as `u64`.
    TakeEntry,
    /// `(HashMap<K V> slot K V -- HashMap<K V>)`: `insert` of the key that was taken.
    RestoreEntry,
    /// `(ptr<T> -- T)`: like `deref`, but moves the value out. The passes make this and the next.
    TakeCell,
    /// `(T ptr<T> --)`: fills that cell again.
    RestoreCell,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub body: Block,
    /// Whether it only decides if the next arm is taken. That has the same pattern, apart from the
    /// bindings. A guard ends in `Test` or `Never`, and nothing in it leaves it in another way.
    pub is_guard: bool,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Wildcard,
    Bind(Var),
    /// A number, a `bool`, a character, a string or an identifier, never of a type parameter.
    Literal(Literal),
    /// A variant's index, and a pattern for each of its fields.
    Variant(usize, Vec<Pattern>),
    /// The integers or code points from one to the other, both included.
    Range(i128, i128),
    /// Alternatives, which bind nothing.
    Or(Vec<Pattern>),
    /// The elements of an array. With an index, any number of others stand before the one that has it.
    Array(Vec<Pattern>, Option<usize>),
}

/// The statement's operands are those of `source`, and then the first values of `carried`.
///
/// The body ends in `Continue`, `Break` or `Never`. When a source runs out, the results are the
/// carried values; so only a `Forever` loop can have results of other types than those.
#[derive(Clone, Debug)]
pub struct Loop {
    pub source: Source,
    /// What the source gives in each pass; `None` for `Forever`.
    pub item: Option<Var>,
    pub carried: Vec<Var>,
    pub body: Block,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// A `while` is this, with an `If` that breaks in its second block.
    Forever,
    /// From the first operand up to and including the second: integers, or a `Size` parameter.
    Range,
    /// The same in steps of the third operand, which is of any integer type and isn't zero.
    Stepped,
    /// The elements of an array, or the characters of a string.
    Items,
    ItemsReversed,
}

impl Source {
    pub fn operand_count(self) -> usize {
        match self {
            Source::Forever => 0,
            Source::Items | Source::ItemsReversed => 1,
            Source::Range => 2,
            Source::Stepped => 3,
        }
    }

    pub fn counts(self) -> bool {
        matches!(self, Source::Range | Source::Stepped)
    }
}

/// An array word whose block changes nothing below its element. The block yields one value, may
/// read outer values and have effects, and has no `Return` and no jump of an outer loop.
///
/// The operand is an array or a string. `Map` may have several, known to be of one length.
#[derive(Clone, Debug)]
pub struct Stage {
    pub kind: StageKind,
    /// Whether it is a `par_map`, whose block does nothing but give its value or stop.
    pub is_parallel: bool,
    /// One for each operand.
    pub items: Vec<Var>,
    pub body: Block,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StageKind {
    Map,
    Filter,
    Any,
    All,
}

impl Block {
    pub fn new(stmts: Vec<Stmt>, exit: Exit) -> Block {
        Block { id: NodeId::default(), stmts, exit }
    }
}

impl Arm {
    pub fn new(pattern: Pattern, body: Block) -> Arm {
        Arm { pattern, body, is_guard: false }
    }
}

impl Stmt {
    pub fn new(op: Op, args: Vec<Var>, results: Vec<Var>, span: Span) -> Stmt {
        Stmt { id: NodeId::default(), op, args, results, span }
    }
}

impl Function {
    pub fn var(&self, var: Var) -> &VarInfo {
        &self.vars[var.0 as usize]
    }

    pub fn ty(&self, var: Var) -> &Ty {
        &self.var(var).ty
    }

    /// A new value with no name.
    pub fn add_var(&mut self, ty: Ty, span: Span) -> Var {
        self.vars.push(VarInfo { ty, name: None, literal: None, constant: None, span });
        Var(self.vars.len() as u32 - 1)
    }

    /// A new value that is this literal.
    pub fn add_literal(&mut self, literal: Literal, ty: Ty, span: Span) -> Var {
        let var = self.add_var(ty, span);
        self.vars[var.0 as usize].literal = Some(literal);
        var
    }

    /// A new value with the type and the name of another.
    pub fn add_like(&mut self, var: Var) -> Var {
        self.vars.push(self.var(var).clone());
        Var(self.vars.len() as u32 - 1)
    }

    /// The functions that the body calls or binds, once for each time.
    pub fn callees(&self) -> Vec<FnId> {
        let mut callees = Vec::new();
        if let Some(block) = self.code() {
            block.walk(&mut |stmt| {
                if let Op::Call(callee, _) | Op::Bind(callee, _) = &stmt.op {
                    callees.push(*callee);
                }
            });
        }
        callees
    }

    pub fn code(&self) -> Option<&Block> {
        match &self.body {
            Body::Code(block) => Some(block),
            _ => None,
        }
    }
}
