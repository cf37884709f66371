//! Names for locals. Most values on a stack have none, so their origin or their type suggests one.

use super::Body;
use super::facts::Facts;
use crate::emit::spelling::snake_case;
use sl_frontend::ir::{AdtId, Head, Intrinsic, Op, Stmt, Ty, Var};

/// The words whose name says what they give.
const NOUNS: [&str; 13] = [
    "length", "sum", "mean", "min", "max", "lines", "words", "chars", "entries", "args", "keys",
    "values", "first",
];

pub fn parameter_name(cx: &Body, index: usize) -> String {
    let (params, var) = (&cx.facts.function.params, cx.facts.function.params[index]);
    let is_bare = |it: Var| cx.ty(it).is_number() || matches!(cx.ty(it), Ty::Param(_));
    let has_twin = params.iter().filter(|it| cx.ty(**it) == cx.ty(var)).nth(1).is_some();
    match (b'a'..=b'h').nth(index) {
        Some(letter) if cx.facts.function.var(var).name.is_none() && (is_bare(var) || has_twin) => {
            char::from(letter).into()
        }
        _ => name_for(cx, var, None),
    }
}

/// `stmt` is the statement that gives the value.
pub fn name_for(cx: &Body, var: Var, stmt: Option<&Stmt>) -> String {
    let info = cx.facts.function.var(var);
    let constant = info.constant.map(|id| &cx.facts.plan.program[id].name);
    let given = info.name.as_ref().or(constant).map(|name| &**name);
    let name = given.or_else(|| name_from_origin(cx, var, stmt?));
    name.map_or_else(|| name_from_type(cx.facts, &info.ty), |name| snake_case(name, "value"))
}

fn name_from_origin<'a>(cx: &Body<'a>, var: Var, stmt: &Stmt) -> Option<&'a str> {
    let field = |index: usize| {
        let adt = &cx.facts.plan.program[cx.ty(stmt.args[0]).adt_id()?];
        Some(&*adt.variants[0].fields[index].name).filter(|name| !name.is_empty())
    };
    match &stmt.op {
        Op::Intrinsic(Intrinsic::TakeEntry) if var == stmt.results[1] => Some("slot"),
        Op::Get(index) => field(*index),
        Op::Unpack => field(stmt.results.iter().position(|it| *it == var)?),
        Op::Word(word) if NOUNS.contains(&word.name()) => Some(word.name()),
        Op::Loop(inner) if inner.item == Some(var) && inner.source.counts() => {
            Some(["i", "j", "k"][cx.loops.iter().filter(|it| it.counts).count() % 3])
        }
        Op::Word(_) | Op::Loop(_) | Op::Stage(_) if is_element(cx.facts, var, stmt) => Some("item"),
        _ => None,
    }
}

fn is_element(facts: &Facts, var: Var, stmt: &Stmt) -> bool {
    let is_plain = facts.ty(var).is_number() || matches!(facts.ty(var), Ty::Param(_));
    is_plain && stmt.args.first().is_some_and(|&it| facts.ty(it).element() == Some(facts.ty(var)))
}

fn name_from_type(facts: &Facts, ty: &Ty) -> String {
    let name = match ty {
        Ty::Int(_) => "n",
        Ty::Float(_) => "x",
        Ty::Bool => "flag",
        Ty::Char => "c",
        Ty::Str => "text",
        Ty::Ident => "name",
        Ty::App(Head::Array, args) => return plural(facts, &args[0]),
        Ty::App(Head::Map, _) => "map",
        Ty::App(Head::Set, _) => "set",
        Ty::App(Head::Arena, _) => "arena",
        Ty::App(Head::Ptr, _) => "cell",
        Ty::App(Head::Adt(AdtId::OPTION), _) => "maybe",
        Ty::App(Head::Block(_), _) => "f",
        Ty::App(Head::Adt(id) | Head::Extern(id), _) => {
            return snake_case(&facts.plan.program[*id].name, "value");
        }
        _ => "value",
    };
    name.into()
}

fn plural(facts: &Facts, element: &Ty) -> String {
    match element {
        Ty::App(Head::Array, _) => "rows".into(),
        Ty::Char => "chars".into(),
        Ty::Int(_) | Ty::Float(_) => "numbers".into(),
        Ty::Str | Ty::Bool | Ty::App(Head::Adt(_), _)
            if element.adt_id() != Some(AdtId::OPTION) =>
        {
            let name = name_from_type(facts, element);
            match name.strip_suffix('y').filter(|stem| !stem.ends_with(['a', 'e', 'o'])) {
                Some(stem) => format!("{stem}ies"),
                None if name.ends_with(['s', 'x']) => format!("{name}es"),
                None => format!("{name}s"),
            }
        }
        _ => "items".into(),
    }
}
