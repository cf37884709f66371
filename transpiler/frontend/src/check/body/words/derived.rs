//! Functions that the checker writes, in SL.
//!
//! A user's `impl` counts inside containers too. Where Rust can't have that `impl`, printing, comparing
//! and sorting go through these, which reach each part with a word of its own.

use crate::check::Checker;
use crate::check::body::{Body, Halt, Step};
use crate::check::declare::{Decl, DeclBody, DeclRole, Signature};
use crate::ir::{AdtId, AdtKind, Head, ModuleId, Ty, Var, Variant};
use crate::syntax::{Block, Header, Name};
use std::rc::Rc;

const ARRAY_TEXT: &str = r#""[" swap { quote } map " " join concat "]" concat"#;

const MAP_TEXT: &str = r#"
    "HashMap[" swap entries
    { { Pair(key value) => { key quote " => " concat value quote concat } } match } map
    ", " join concat "]" concat"#;

const ARRAYS_EQUAL: &str = "
    over length over length ==
    { zip { { Pair(a b) => { a b user::equal } } match } all } { drop2 false } if";

const MAPS_EQUAL: &str = "
    over length over length == {
        entries { { Pair(key b) => { dup key lookup { Some(a) => { a b user::equal } None => { false } } match } } match } all nip
    } { drop2 false } if";

const ARRAY_LESS: &str = "
    dup2 zip rot length rot length < swap {
        { Pair(a b) => { a b user::less { drop true break } { b a user::less { drop false break } { } if } if } } match
    } each";

const PAIR_LESS: &str = "
    Pair { Pair(Pair(a c) Pair(b d)) => { a b user::less { true } { b a user::less { false } { c d user::less } if } if } } match";

/// Sorts pairs by their second parts, and keeps equal ones in order.
const MERGE_SORT: &str = "
    dup length 1 > {
        dup length 2 / { half => { dup 0 half slice merge_sort swap half over length slice merge_sort } } match
        Pair { Pair(left right) => {
            [] 0 0 { over left length < over right length < and } {
                Pair { Pair(i j) => {
                    right j at ::second get left i at ::second get user::less
                    { right j at push i j 1 + } { left i at push i 1 + j } if
                } } match
            } while
            Pair { Pair(i j) => { left i left length slice concat right j right length slice concat } } match
        } } match
    } { } if";

/// A pattern for the variant, which names its fields by `prefix` and their index.
fn pattern(variant: &Variant, prefix: &str) -> String {
    let fields: Vec<String> =
        (0..variant.fields.len()).map(|index| format!("{prefix}{index}")).collect();
    if fields.is_empty() {
        variant.name.to_string()
    } else {
        format!("{}({})", variant.name, fields.join(" "))
    }
}

fn adt_text(checker: &Checker, id: AdtId) -> String {
    let adt = &checker.program[id];
    let arm = |variant: &Variant| {
        let (open, between, close) = match adt.kind {
            _ if id == AdtId::PAIR => ("[".into(), " ", "]"),
            AdtKind::Struct => (format!("{}(", adt.name), ", ", ")"),
            _ if variant.fields.is_empty() => (format!("{}::{}", adt.name, variant.name), "", ""),
            _ => (format!("{}::{}(", adt.name, variant.name), ", ", ")"),
        };
        let fields: Vec<String> =
            (0..variant.fields.len()).map(|index| format!("part{index} quote concat")).collect();
        let fields = fields.join(&format!(r#" "{between}" concat "#));
        format!(r#"{} => {{ "{open}" {fields} "{close}" concat }} "#, pattern(variant, "part"))
    };
    format!("{{ {} }} match", adt.variants.iter().map(arm).collect::<String>())
}

fn adts_equal(checker: &Checker, id: AdtId) -> String {
    let arm = |variant: &Variant| {
        let test =
            |index: usize| format!("{{ left{index} right{index} user::equal }} {{ false }} if ");
        let tests: String = (0..variant.fields.len()).map(test).collect();
        format!(
            "Pair({} {}) => {{ true {tests} }} ",
            pattern(variant, "left"),
            pattern(variant, "right")
        )
    };
    format!(
        "Pair {{ {} _ => {{ false }} }} match",
        checker.program[id].variants.iter().map(arm).collect::<String>()
    )
}

impl Body<'_> {
    /// Calls the function of this name and these types, whose body `code` gives if it is new.
    pub(in crate::check::body) fn call_derived(
        &mut self,
        name: &'static str,
        args: &[Var],
        inputs: &[Ty],
        outputs: &[Ty],
        code: impl FnOnce(&Checker) -> String,
    ) -> Step<Vec<Var>> {
        let types: Vec<Ty> = inputs.iter().chain(outputs).map(|ty| self.assume(ty)).collect();
        if types.iter().any(Ty::has_error) {
            return Err(Halt::Opaque);
        }
        if types.iter().any(Ty::is_generic) {
            return Err(self.needs_types());
        }
        let key = (name, types);
        let id = match self.checker.defs.derived.get(&key) {
            Some(id) => *id,
            None => {
                let (inputs, outputs) = key.1.split_at(inputs.len());
                let nodes = self.checker.snippet(&code(self.checker)).to_vec();
                let span = self.here.span;
                let id = self.checker.add_decl(Decl {
                    header: Header {
                        name: Name::plain(name.into(), span),
                        doc: None,
                        deprecated: None,
                    },
                    module: ModuleId::STANDARD,
                    signature: Rc::new(Signature {
                        inputs: inputs.into(),
                        outputs: outputs.into(),
                        ..Signature::default()
                    }),
                    type_names: Vec::new(),
                    body: DeclBody::Code(Rc::new(Block { nodes, slot_names: Vec::new(), span })),
                    role: DeclRole::Derived,
                });
                self.checker.defs.derived.insert(key, id);
                id
            }
        };
        // The operands may still turn out to have other types, so they must not be tied to these.
        let callee = self.checker.as_written(id);
        self.found.reaches.push(callee);
        Ok(self.emit_call(
            crate::ir::Op::Call(callee, Vec::new()),
            args,
            self.checker.program[callee].outputs.clone(),
        ))
    }

    pub(super) fn text_by_parts(&mut self, var: Var) -> Step<Var> {
        let ty = self.ty(var);
        let code = |checker: &Checker| match ty {
            Ty::App(Head::Adt(id), _) => adt_text(checker, id),
            Ty::App(Head::Map, _) => MAP_TEXT.into(),
            _ => ARRAY_TEXT.into(),
        };
        Ok(self.call_derived("text", &[var], std::slice::from_ref(&ty), &[Ty::Str], code)?[0])
    }

    pub(super) fn equal_by_parts(&mut self, args: &[Var]) -> Step<Var> {
        let ty = self.ty(args[0]);
        let code = |checker: &Checker| match ty {
            Ty::App(Head::Adt(id), _) => adts_equal(checker, id),
            Ty::App(Head::Map, _) => MAPS_EQUAL.into(),
            _ => ARRAYS_EQUAL.into(),
        };
        Ok(self.call_derived("equal", args, &[ty.clone(), ty.clone()], &[Ty::Bool], code)?[0])
    }

    pub(super) fn less_by_parts(&mut self, args: &[Var]) -> Step<Var> {
        let ty = self.ty(args[0]);
        let code = if ty.element().is_some() { ARRAY_LESS } else { PAIR_LESS };
        Ok(self.call_derived("less", args, &[ty.clone(), ty], &[Ty::Bool], |_| code.into())?[0])
    }

    pub(in crate::check::body) fn merge_sort(&mut self, pairs: Var) -> Step<Var> {
        let types = [self.ty(pairs)];
        let sorted = self.call_derived("sort", &[pairs], &types, &types, |_| MERGE_SORT.into())?[0];
        self.vars[sorted.0 as usize].ty = self.ty(pairs);
        Ok(sorted)
    }
}
