//! Type names to types, and type tuples to signatures.

use super::{Declarer, Def, ParamKind, Resolver, Signature};
use crate::check::wording::count;
use crate::diagnostic::Diagnostic;
use crate::ir::{AdtId, AdtKind, Bound, FloatTy, Head, IntTy, ModuleId, TraitId, Ty, TypeParam};
use crate::limits;
use crate::syntax::{Name, Tuple};
use crate::words::StdTrait;
use std::mem::replace;
use std::rc::Rc;

const BUILT_IN_NAMES: [&str; 11] = [
    "f32",
    "f64",
    "bool",
    "char",
    "String",
    "Identifier",
    "Array",
    "HashMap",
    "ptr",
    "Callable",
    "TokenString",
];

fn simple_type(name: &str) -> Option<Ty> {
    Some(match name {
        "f32" => Ty::Float(FloatTy::F32),
        "f64" => Ty::F64,
        "bool" => Ty::Bool,
        "char" => Ty::Char,
        "String" => Ty::Str,
        "Identifier" => Ty::Ident,
        _ => Ty::Int(IntTy::ALL.into_iter().find(|int| int.name() == name)?),
    })
}

pub fn is_built_in_type(name: &str) -> bool {
    simple_type(name).is_some() || BUILT_IN_NAMES.contains(&name)
}

pub fn looks_like_parameter(name: &str) -> bool {
    let mut letters = name.chars();
    name == "Self"
        || letters.next().is_some_and(|first| first.is_ascii_uppercase())
            && letters.all(|rest| rest.is_ascii_digit())
}

/// The type parameters of one definition, collected as its types are read.
#[derive(Clone)]
pub struct TypeScope {
    module: ModuleId,
    pub params: Vec<TypeParam>,
    pub kinds: Vec<ParamKind>,
    pub named: Vec<(Rc<str>, Ty)>,
    /// How each unnamed parameter is written.
    spellings: Vec<(String, usize)>,
    /// In a type's fields, one spelling is one type.
    pub in_fields: bool,
    /// Parameters in a type's `<…>` that no field names. They stand for the fields' traits, the last first.
    pub spare: Vec<usize>,
    in_outputs: bool,
    /// Types that are being defined together with this one, so that only their written parameters
    /// are known.
    pub unfinished: Vec<AdtId>,
    /// The aliases that are being written out, and how many have been for the outermost.
    expanding: (Vec<usize>, usize),
    pub diagnostics: Vec<Diagnostic>,
}

impl TypeScope {
    pub fn new(module: ModuleId) -> Self {
        TypeScope {
            module,
            params: Vec::new(),
            kinds: Vec::new(),
            named: Vec::new(),
            spellings: Vec::new(),
            in_fields: false,
            spare: Vec::new(),
            in_outputs: false,
            unfinished: Vec::new(),
            expanding: Default::default(),
            diagnostics: Vec::new(),
        }
    }

    /// Hands the diagnostics on, and gives the named types.
    pub fn finish(self, declarer: &mut Declarer) -> Vec<(Rc<str>, Ty)> {
        declarer.defs.diagnostics.extend(self.diagnostics);
        self.named
    }

    fn fail(&mut self, error: impl Into<Option<Diagnostic>>) -> Ty {
        self.diagnostics.extend(error.into());
        Ty::Error
    }

    fn add(&mut self, name: Rc<str>, kind: ParamKind) -> Ty {
        self.params.push(TypeParam { name, bounds: Vec::new() });
        self.kinds.push(kind);
        Ty::Param(self.params.len() as u32 - 1)
    }

    fn find(&self, name: &str) -> Option<Ty> {
        self.named.iter().find(|(known, _)| **known == *name).map(|(_, ty)| ty.clone())
    }

    pub fn declare(&mut self, name: &Rc<str>) -> Ty {
        self.find(name).unwrap_or_else(|| self.declare_anew(name))
    }

    pub fn declare_anew(&mut self, name: &Rc<str>) -> Ty {
        let ty = self.add(name.clone(), ParamKind::Named);
        self.named.push((name.clone(), ty.clone()));
        ty
    }

    /// The same parameters, with other names looked up in `module`.
    pub fn moved_to(self, module: ModuleId) -> Self {
        TypeScope { module, ..self }
    }

    /// Declares the parameters in a definition's `<…>`.
    pub fn declare_all(&mut self, names: Resolver, params: &[Name]) {
        for name in params {
            if self.find(&name.text).is_some() {
                let message = format!("the type parameter `{}` is named twice", name.text);
                self.fail(Diagnostic::error(name.span, message));
            }
            self.declare_anew(&name.text);
        }
        for name in params {
            self.resolve(names, name);
        }
    }

    /// Declares each name that has a bound, as it may be used before the place that gives the bound.
    pub fn declare_bounded(&mut self, names: &[Name]) {
        for name in names {
            if name.annotation.is_some() {
                self.declare(&name.text);
            }
            self.declare_bounded(&name.args);
        }
    }

    fn unnamed(&mut self, name: &Rc<str>, spelling: Option<String>) -> Ty {
        let same = self.spellings.iter().find(|(known, _)| Some(known) == spelling.as_ref());
        let first = same.map(|(_, first)| *first);
        match first {
            _ if self.in_outputs => self.add(name.clone(), ParamKind::Decided { like: first }),
            Some(first) if self.in_fields => Ty::Param(first as u32),
            _ => {
                let index = self.spare.pop().unwrap_or(self.params.len());
                self.spellings.extend(spelling.filter(|_| first.is_none()).map(|it| (it, index)));
                if index < self.params.len() {
                    return Ty::Param(index as u32);
                }
                self.add(name.clone(), ParamKind::Unnamed { first: first.unwrap_or(index) })
            }
        }
    }

    pub fn bind(&mut self, ty: &Ty, bound: Bound) {
        if let Ty::Param(index) = ty {
            let bounds = &mut self.params[*index as usize].bounds;
            if bound.id != StdTrait::Stackable.into() && !bounds.contains(&bound) {
                bounds.push(bound);
            }
        }
    }

    pub fn signature(&mut self, names: Resolver, tuple: &Tuple) -> Signature {
        self.declare_bounded(&tuple.inputs);
        self.declare_bounded(&tuple.outputs);
        let inputs = tuple.inputs.iter().map(|name| self.operand(names, name)).collect();
        self.in_outputs = true;
        let outputs = tuple.outputs.iter().map(|name| self.operand(names, name)).collect();
        self.in_outputs = false;
        let places = tuple.inputs.iter().map(|name| name.span).collect();
        Signature {
            params: self.params.clone(),
            kinds: self.kinds.clone(),
            inputs,
            outputs,
            places,
        }
    }

    /// One of a signature's inputs or outputs, which alone can be typed blocks.
    fn operand(&mut self, names: Resolver, name: &Name) -> Ty {
        let Some([inputs, outputs]) = name.block_sides() else { return self.resolve(names, name) };
        let parts = inputs.iter().chain(outputs).map(|part| self.resolve(names, part));
        Ty::App(Head::Block(inputs.len() as u32), parts.collect())
    }

    pub fn resolve(&mut self, names: Resolver, name: &Name) -> Ty {
        if name.block_sides().is_some() {
            let message =
                "a typed block can only be an input or an output of a function or a method";
            return self.fail(
                Diagnostic::error(name.span, message).with_hint("`Callable` holds any block"),
            );
        }
        let text = &*name.text;
        if let Some(bound) = &name.annotation {
            let ty = self.declare(&name.text);
            if let Some(bound) = self.bound(names, bound) {
                self.bind(&ty, bound);
            }
            return self.plain(name, ty);
        }
        if let Some(ty) = self.find(text) {
            return self.plain(name, ty);
        }
        let entry = match names.lookup(self.module, text, name.span) {
            Ok(entry) => entry,
            Err(error) => return self.fail(error),
        };
        self.diagnostics.extend(entry.as_ref().and_then(|entry| entry.deprecation(name)));
        match (entry.map(|entry| entry.def), simple_type(text), text) {
            (Some(Def::Broken), ..) => Ty::Error,
            (Some(Def::Type(id)), ..) if names.program[id].kind == AdtKind::Extern => {
                self.applied(names, name, Head::Extern(id))
            }
            (Some(Def::Type(id)), ..) => self.applied(names, name, Head::Adt(id)),
            (Some(Def::Alias(index)), ..) => self.expanded(names, name, index),
            (_, Some(ty), _) => self.plain(name, ty),
            (Some(Def::Trait(id)), ..) => {
                let bound = self.trait_bound(names, name, id);
                let ty = self.unnamed(&name.text, Some(format!("{bound:?}")));
                self.bind(&ty, bound);
                ty
            }
            (.., "Array") => self.applied(names, name, Head::Array),
            (.., "HashMap") => self.applied(names, name, Head::Map),
            (.., "HashSet") => self.applied(names, name, Head::Set),
            (.., "arena") => self.applied(names, name, Head::Arena),
            (.., "ptr") => self.applied(names, name, Head::Ptr),
            (.., "Callable" | "TokenString") => {
                let ty = self.unnamed(&name.text, None);
                self.bind(&ty, Bound::from(StdTrait::Callable));
                self.plain(name, ty)
            }
            _ if looks_like_parameter(text) => {
                let ty = self.declare(&name.text);
                self.plain(name, ty)
            }
            _ => self.unknown(names, name),
        }
    }

    fn unknown(&mut self, names: Resolver, name: &Name) -> Ty {
        let known = BUILT_IN_NAMES
            .into_iter()
            .chain(IntTy::ALL.map(IntTy::name))
            .chain(["HashSet", "arena"]);
        let mut error = names.unknown(self.module, "type", name, known);
        let foreign = match &*name.text {
            "int" | "usize" | "isize" => Some("`i64` is the usual integer type, also for indexes"),
            "float" | "double" => Some("`f64` is the usual float type"),
            "str" => Some("the type of text is `String`"),
            "Set" | "set" | "BTreeSet" => Some("the type of a set is `HashSet<T>`"),
            "VecDeque" | "deque" | "BinaryHeap" => Some("an `Array<T>` is a queue and a heap too"),
            "Vec" | "List" => Some("the type of a list is `Array<T>`"),
            _ => None,
        };
        if let Some(error) = error.as_mut().filter(|it| foreign.is_some() || it.hints.is_empty()) {
            let rule = "a type parameter is a capital letter such as `T`, or has a bound, as in \
                        `Item:Addable`";
            (error.hints, error.fix) = (vec![foreign.unwrap_or(rule).into()], None);
        }
        self.fail(error)
    }

    fn plain(&mut self, name: &Name, ty: Ty) -> Ty {
        if name.args.is_empty() { ty } else { self.wrong_arguments(name, 0) }
    }

    fn wrong_arguments(&mut self, name: &Name, wanted: usize) -> Ty {
        let (wanted, found) = (count(wanted, "type argument"), name.args.len());
        let message = format!("`{}` takes {wanted}, not {found}", name.text);
        self.fail(Diagnostic::error(name.span, message))
    }

    /// The type that an alias stands for. The arguments that aren't written become parameters.
    fn expanded(&mut self, names: Resolver, name: &Name, index: usize) -> Ty {
        let alias = &names.defs.aliases[index];
        let params = &alias.name.args;
        if ![0, params.len()].contains(&name.args.len()) {
            return self.wrong_arguments(name, params.len());
        }
        let arg = |(place, param): (usize, &Name)| match name.args.get(place) {
            Some(arg) => (param.text.clone(), self.resolve(names, arg)),
            None => (
                param.text.clone(),
                self.unnamed(&param.text, Some(format!("alias {index} {place}"))),
            ),
        };
        let args = params.iter().enumerate().map(arg).collect();
        let (open, count) = &mut self.expanding;
        *count = if open.is_empty() { 1 } else { *count + 1 };
        let refusal = |fault: &str| {
            Diagnostic::error(alias.name.span, format!("the alias `{}` {fault}", alias.name.text))
        };
        if open.contains(&index) {
            return self.fail(
                refusal("holds itself").with_hint("only a struct or a union can be recursive"),
            );
        } else if *count > limits::TYPE_SIZE || open.len() > limits::NESTING {
            *count += limits::TYPE_SIZE;
            return Ty::Error;
        }
        open.push(index);
        let outer = (replace(&mut self.module, alias.module), replace(&mut self.named, args));
        params.iter().for_each(|param| _ = self.resolve(names, param));
        let ty = self.resolve(names, &alias.target);
        (self.module, self.named) = outer;
        self.expanding.0.pop();
        let parts = std::cell::Cell::new(0);
        let is_huge = ty.mentions(&|_| parts.replace(parts.get() + 1) > limits::TYPE_SIZE);
        if is_huge || self.expanding.0.is_empty() && self.expanding.1 > limits::TYPE_SIZE {
            return self.fail(refusal("stands for too large a type"));
        }
        ty
    }

    /// A type with arguments. Those that aren't written become parameters.
    fn applied(&mut self, names: Resolver, name: &Name, head: Head) -> Ty {
        let (mut params, written) = names.params_of(head);
        let unfinished = matches!(head, Head::Adt(id) if self.unfinished.contains(&id));
        if unfinished {
            params.truncate(written);
        }
        if ![0, written, params.len()].contains(&name.args.len()) {
            return self.wrong_arguments(name, written);
        }
        let mut args: Vec<Ty> = name.args.iter().map(|arg| self.resolve(names, arg)).collect();
        for (index, param) in params.iter().enumerate().skip(args.len()) {
            let is_block = param.bounds.iter().any(|it| it.id == StdTrait::Callable.into());
            args.push(if unfinished {
                self.declare(&param.name)
            } else {
                self.unnamed(&param.name, (!is_block).then(|| format!("{head:?} {index}")))
            });
        }
        for (param, arg) in params.iter().zip(&args).filter(|_| !unfinished) {
            for bound in &param.bounds {
                self.bind(arg, bound.substitute(&args));
            }
        }
        Ty::App(head, args.into())
    }

    pub fn find_trait(&mut self, names: Resolver, name: &Name) -> Option<TraitId> {
        let error = match names.lookup(self.module, &name.text, name.span) {
            Ok(Some(entry)) => match entry.def {
                Def::Trait(id) => {
                    self.diagnostics.extend(entry.deprecation(name));
                    return Some(id);
                }
                Def::Broken => None,
                _ => Some(Diagnostic::error(name.span, format!("`{}` is not a trait", name.text))),
            },
            Ok(None) if simple_type(&name.text).is_some() => Some(Diagnostic::error(
                name.span,
                format!("`{}` is a type, not a trait", name.text),
            )),
            Ok(None) => names.unknown(self.module, "trait", name, []),
            Err(error) => Some(error),
        };
        self.fail(error);
        None
    }

    pub fn bound(&mut self, names: Resolver, name: &Name) -> Option<Bound> {
        if matches!(&*name.text, "Callable" | "TokenString") {
            return Some(Bound::from(StdTrait::Callable));
        }
        let id = self.find_trait(names, name)?;
        Some(self.trait_bound(names, name, id))
    }

    fn trait_bound(&mut self, names: Resolver, name: &Name, id: TraitId) -> Bound {
        let params = &names.program[id].params;
        let args = if name.args.is_empty() {
            let spelling = |index: usize| Some(format!("{id:?} {index}"));
            params.iter().enumerate().map(|(index, it)| self.unnamed(it, spelling(index))).collect()
        } else if name.args.len() == params.len() {
            name.args.iter().map(|arg| self.resolve(names, arg)).collect()
        } else {
            vec![self.wrong_arguments(name, params.len()); params.len()]
        };
        Bound { id, args }
    }
}

impl<'a> Resolver<'a> {
    /// The parameters of a generic type, and how many of them are written in its `<…>`.
    pub fn params_of(self, head: Head) -> (Vec<TypeParam>, usize) {
        let param = |name: &str, bounds| TypeParam { name: name.into(), bounds };
        match head {
            Head::Array | Head::Ptr => (vec![param("T", Vec::new())], 1),
            Head::Map => {
                let key = Bound::from(StdTrait::Key);
                (vec![param("K", vec![key]), param("V", Vec::new())], 2)
            }
            Head::Set => (vec![param("T", vec![Bound::from(StdTrait::Key)])], 1),
            Head::Arena | Head::Extern(_) | Head::Block(_) => (Vec::new(), 0),
            Head::Adt(id) => (self.program[id].params.clone(), self.program[id].written_params),
        }
    }
}
