//! `Any` and run-time `eval` inside a compiled program.
//!
//! The program carries its sources, and checks them again when it first needs to. That gives the
//! ids that it was compiled with, and an interpreter for the texts and the words on `Any`.
//! No other module of this crate knows it.

mod crossing;

pub use crate::interpret::value::Value;
pub use crate::ir::{FloatTy, IntTy, Mode, Options};
pub use crossing::{Crossing, Fields, foreign_variant};

use crate::interpret::{self, Interpreter, Run};
use crate::ir::{self, AdtId, FnId, Head, SiteId};
use sl_runtime::{self as rt, Array, Numeric, Str, Stringifiable};
use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

/// What a compiled program keeps of itself, in a `static`.
pub struct Embedded {
    /// The name and the text of each file, the main one first.
    pub files: &'static [(&'static str, &'static str)],
    pub options: Options,
    /// By their ids.
    pub externs: &'static [(u32, Extern)],
}

/// Calls an `extern` with these operands.
pub type Extern = fn(&mut Fields) -> Vec<Value>;

/// An SL type, as generated code writes it.
#[derive(Clone, Copy, Debug)]
pub enum Type<'a> {
    Int(IntTy),
    Float(FloatTy),
    Bool,
    Char,
    Str,
    Ident,
    Any,
    Unknown,
    Array(&'a Type<'a>),
    Map(&'a Type<'a>, &'a Type<'a>),
    Set(&'a Type<'a>),
    Ptr(&'a Type<'a>),
    Arena,
    Extern(u32),
    /// A typed block with so many inputs.
    Block(u32, &'a [Type<'a>]),
    /// A struct, a union, an enum or a block's type, by its id.
    Declared(u32, &'a [Type<'a>]),
}

impl Type<'_> {
    fn to_ir(self) -> ir::Ty {
        let applied =
            |head, args: &[Type]| ir::Ty::App(head, args.iter().map(|it| it.to_ir()).collect());
        match self {
            Type::Int(int) => ir::Ty::Int(int),
            Type::Float(float) => ir::Ty::Float(float),
            Type::Bool => ir::Ty::Bool,
            Type::Char => ir::Ty::Char,
            Type::Str => ir::Ty::Str,
            Type::Ident => ir::Ty::Ident,
            Type::Any => ir::Ty::Any,
            Type::Unknown => ir::Ty::Unknown,
            Type::Array(element) => applied(Head::Array, &[*element]),
            Type::Map(key, value) => applied(Head::Map, &[*key, *value]),
            Type::Set(member) => applied(Head::Set, &[*member]),
            Type::Extern(id) => applied(Head::Extern(AdtId(id)), &[]),
            Type::Block(inputs, args) => applied(Head::Block(inputs), args),
            Type::Arena => applied(Head::Arena, &[]),
            Type::Ptr(content) => applied(Head::Ptr, &[*content]),
            Type::Declared(id, args) => applied(Head::Adt(AdtId(id)), args),
        }
    }
}

type Shared = Rc<Interpreter<'static>>;

thread_local! {
    /// By the address of their program, as a process may hold several.
    static INTERPRETERS: RefCell<HashMap<*const Embedded, Shared>> = RefCell::default();
    /// The program whose values are crossing.
    static CURRENT: std::cell::Cell<Option<&'static Embedded>> = const { std::cell::Cell::new(None) };
}

/// The program that was current before, which is so again even after a panic.
struct Outer(Option<&'static Embedded>);

impl Drop for Outer {
    fn drop(&mut self) {
        CURRENT.set(self.0);
    }
}

impl Embedded {
    pub fn pack(&'static self, value: impl Crossing, ty: Type, at: &str) -> Any {
        self.enter(at, |it| Ok(Any::from_value(it.pack(value.into_value(), &ty.to_ir())?.into())))
    }

    pub fn cast<T: Crossing>(&'static self, any: Any, ty: Type, at: &str) -> T {
        self.enter(at, |it| it.cast(any.value.into_packed(), &ty.to_ir()).map(T::from_value))
    }

    /// Checks a site's word for its operands' types, and runs it. `spread` gets the results.
    pub fn word<const IN: usize, const OUT: usize, T>(
        &'static self,
        site: u32,
        operands: [Any; IN],
        spread: fn([Any; OUT]) -> T,
        at: &str,
    ) -> T {
        self.enter(at, |it| {
            let results = it.run_word(SiteId(site), operands.map(Any::into_value), Some(at))?;
            let mut results = Fields::from(results.into_vec());
            Ok(spread(std::array::from_fn(|_| results.take())))
        })
    }

    /// Checks a text against the stack, and runs it.
    pub fn eval(&'static self, site: u32, stack: Array<Any>, text: Str, at: &str) -> Array<Any> {
        self.enter(at, |it| {
            let stack = stack.into_iter().map(Any::into_value).collect();
            let results = it.run_text(SiteId(site), stack, &text, Some(at))?;
            Ok(results.into_iter().map(Any::from_value).collect())
        })
    }

    fn enter<T>(&'static self, at: &str, work: impl FnOnce(&Interpreter) -> Run<T>) -> T {
        let interpreter = self.interpreter();
        let _outer = Outer(CURRENT.replace(Some(self)));
        interpreter.caught(Some(at), || work(&interpreter)).unwrap_or_else(|stop| stop.raise())
    }

    fn interpreter(&'static self) -> Shared {
        let kept = INTERPRETERS
            .try_with(|all| all.borrow_mut().entry(self).or_insert_with(|| self.check()).clone());
        // While the thread ends, they may be gone.
        kept.unwrap_or_else(|_| self.check())
    }

    fn check(&'static self) -> Shared {
        let ((name, text), mut files) = (self.files[0], self.files);
        let checker = interpret::check(name, text, &mut files, self.options);
        assert!(!checker.has_errors(), "{name} was compiled by another version of the front end");
        let externs = |id: FnId, args: Vec<Value>| {
            self.externs.iter().find(|it| it.0 == id.0).map(|(_, call)| call(&mut args.into()))
        };
        Rc::new(Interpreter::new(checker, Some(Box::new(externs))))
    }
}

/// A value whose type is known only at run time.
#[derive(Clone)]
pub struct Any {
    program: &'static Embedded,
    value: Value,
}

impl Crossing for Any {
    fn into_value(self) -> Value {
        self.value
    }

    fn from_value(value: Value) -> Self {
        Any { program: CURRENT.get().expect("values cross only while the interpreter runs"), value }
    }
}

impl Any {
    fn show<T>(&self, view: impl FnOnce(&dyn Stringifiable) -> T) -> T {
        self.program.enter("", |it| Ok(view(&it.shown(&self.value, it.shape_id(&ir::Ty::Any)))))
    }
}

impl Stringifiable for Any {
    fn write_text(&self, out: &mut Str) {
        self.show(|shown| shown.write_text(out));
    }

    fn write_quoted(&self, out: &mut Str) {
        self.show(|shown| shown.write_quoted(out));
    }

    fn numeric(&self) -> Option<Numeric> {
        self.show(|shown| shown.numeric())
    }
}

impl PartialEq for Any {
    fn eq(&self, other: &Self) -> bool {
        self.program
            .enter("", |it| Ok(it.equal(&self.value, &other.value, it.shape_id(&ir::Ty::Any))))
    }
}

impl rt::Key for Any {
    fn hash_key(&self, hasher: &mut rt::KeyHasher) {
        self.value.hash_key(hasher);
    }

    fn same_key(&self, other: &Self) -> bool {
        self.value.same_key(&other.value)
    }
}

impl fmt::Debug for Any {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&rt::quote(self))
    }
}
