//! Names for locals. Most values on a stack have none, so their use, their origin or their type suggests some.

use super::Body;
use super::facts::Facts;
use crate::emit::spelling::snake_case;
use sl_frontend::ir::{
    AdtId, AdtKind, Function, Head, Intrinsic, Op, Stmt, Ty, Usage, Var, operand_use,
};

/// What some words give.
#[rustfmt::skip]
const NOUNS: [(&str, &str); 36] = [
    ("length", "length"), ("sum", "sum"), ("mean", "mean"), ("min", "least"), ("max", "most"), ("lines", "lines"),
    ("words", "words"), ("chars", "chars"), ("entries", "entries"), ("args", "args"), ("keys", "keys"),
    ("values", "values"), ("first", "first"), ("+", "sum"), ("-", "difference"), ("*", "product"), ("/", "quotient"),
    ("%", "remainder"), ("mod", "remainder"), ("sqrt", "root"), ("parse", "number"), ("try_parse", "parsed"),
    ("lookup", "found"), ("split", "pieces"), ("slice", "part"), ("substr", "part"), ("take", "head"), ("skip", "rest"),
    ("bitand", "masked"), ("shr", "shifted"), ("shl", "shifted"), ("bitxor", "mixed"), ("join", "joined"),
    ("==", "is_equal"), ("!=", "differs"), ("contains", "is_present"),
];

/// How many statements away a name is looked for.
const REACH: usize = 3;

pub fn only(name: &str) -> Vec<String> {
    ["", "other_", "inner_"].map(|prefix| format!("{prefix}{name}")).into()
}

pub fn parameter_name(cx: &Body, index: usize) -> Vec<String> {
    let (params, var) = (&cx.facts.function.params, cx.facts.function.params[index]);
    let is_bare = cx.ty(var).is_number() || matches!(cx.ty(var), Ty::Param(_));
    let has_twin = params.iter().filter(|it| cx.ty(**it) == cx.ty(var)).nth(1).is_some();
    let letter = (b'a'..=b'h')
        .nth(index)
        .filter(|_| has_twin || is_bare && params.len() > 1)
        .map(|it| char::from(it).to_string());
    let passed = cx
        .facts
        .plan
        .argument_names
        .get(&(cx.facts.id, index))
        .filter(|_| is_bare || has_twin)
        .map(|it| it.to_string());
    let used = from_uses(cx.facts, var, 0).filter(|_| is_bare || has_twin);
    // A parameter lives long, so it leaves the user's letters to the values that they were meant for.
    let is_free = |name: &String| {
        name.len() > 1 || cx.facts.function.vars.iter().all(|it| it.name.as_deref() != Some(name))
    };
    let [used, passed, letter] = [used, passed, letter].map(|name| name.filter(is_free));
    completed(cx.facts, var, [given(cx.facts, var), used, passed, letter])
}

/// `stmt` is the statement that gives the value.
pub fn name_for(cx: &Body, var: Var, stmt: Option<&Stmt>) -> Vec<String> {
    let facts = cx.facts;
    if matches!(stmt.map(|it| &it.op), Some(Op::Loop(inner)) if inner.item == Some(var) && inner.source.counts())
    {
        let letters = ["i", "j", "k"]
            .iter()
            .cycle()
            .skip(cx.loops.iter().filter(|it| it.counts).count())
            .take(3);
        return completed(
            facts,
            var,
            [given(facts, var)].into_iter().chain(letters.map(|it| Some(it.to_string()))),
        );
    }
    let stmt = stmt.or(facts.definitions[var]);
    let (origin, used) =
        (stmt.and_then(|it| from_origin(facts, var, it)), from_uses(facts, var, REACH));
    // The name of a user's type says more than that of a word or a function.
    let is_part = stmt.is_some_and(|it| matches!(it.op, Op::Get(_) | Op::Unpack));
    let of_type = facts.ty(var).is_users().then(|| name_from_type(facts, facts.ty(var)));
    let inferred = if is_part { [origin, used, of_type] } else { [used, of_type, origin] };
    completed(facts, var, [given(facts, var)].into_iter().chain(inferred))
}

/// The suggestions, and then what is left to try.
fn completed(
    facts: &Facts,
    var: Var,
    suggested: impl IntoIterator<Item = Option<String>>,
) -> Vec<String> {
    let mut names =
        Vec::from_iter(suggested.into_iter().flatten().map(|it| snake_case(&it, "value")));
    let of_type = name_from_type(facts, facts.ty(var));
    let best = names.first().unwrap_or(&of_type).clone();
    let is_later = facts.definitions[var]
        .is_some_and(|it| it.args.iter().any(|&arg| facts.ty(arg) == facts.ty(var)));
    let prefixes = if is_later { ["new_", "next_", "other_"] } else { ["other_", "new_", "next_"] };
    let mut varied = Vec::from(prefixes.map(|prefix| format!("{prefix}{best}")));
    if given(facts, var).is_some() || best.len() > 1 && !names.is_empty() {
        // The user's own name is worth varying before any other is tried.
        names.insert(if given(facts, var).is_some() { 1 } else { names.len() }, varied.remove(0));
    }
    let letters: &[&str] = match facts.ty(var) {
        Ty::Int(_) => &["m", "k", "p", "q"],
        Ty::Float(_) => &["y", "z", "u", "v", "w"],
        _ => &[],
    };
    names
        .extend([of_type].into_iter().chain(letters.iter().map(|it| it.to_string())).chain(varied));
    names
}

fn given(facts: &Facts, var: Var) -> Option<String> {
    let info = facts.function.var(var);
    info.name
        .as_ref()
        .or(info.constant.map(|id| &facts.plan.program[id].name))
        .map(|it| it.to_string())
}

fn field_name(facts: &Facts, whole: Var, index: usize) -> Option<String> {
    let id = facts.ty(whole).adt_id().filter(|id| !id.is_standard())?;
    Some(facts.plan.program[id].variants[0].fields.get(index)?.name.to_string())
        .filter(|name| !name.is_empty())
}

/// The name of what the value becomes: a field, a parameter, an index, or what a loop or a branch hands it to.
fn from_uses(facts: &Facts, var: Var, reach: usize) -> Option<String> {
    let of_use = |stmt: &&Stmt| {
        let operand = stmt.args.iter().position(|it| *it == var)?;
        let is_access =
            stmt.op.fetches().or(stmt.op.stores()).is_some() || stmt.op.is(Intrinsic::TakeAt);
        match &stmt.op {
            Op::Make(_)
                if facts.plan.program.adt_kind(facts.ty(stmt.results[0]))
                    == Some(AdtKind::Struct) =>
            {
                field_name(facts, stmt.results[0], operand)
            }
            Op::Set(field) if operand == 1 => field_name(facts, stmt.args[0], *field),
            Op::Call(callee, _) => facts.plan.program[*callee]
                .var(facts.plan.program[*callee].params[operand])
                .name
                .as_ref()
                .map(|it| it.to_string()),
            Op::Loop(inner) if operand >= inner.source.operand_count() => {
                let carried = inner.carried[operand - inner.source.operand_count()];
                given(facts, carried).or_else(|| from_uses(facts, carried, reach.checked_sub(1)?))
            }
            Op::Loop(inner) if inner.source.counts() => {
                Some(["first", "last", "step"][operand].into())
            }
            _ if is_access && operand == 1 => Some(
                if facts.ty(stmt.args[0]).entry_types().is_some() { "key" } else { "index" }.into(),
            ),
            _ if operand == 0 && operand_use(facts.function, stmt, 0) == Usage::Change => {
                given(facts, stmt.results[0])
                    .or_else(|| from_uses(facts, stmt.results[0], reach.checked_sub(1)?))
            }
            _ => None,
        }
    };
    let direct = facts.users(var).iter().take(8).find_map(of_use);
    direct.or_else(|| {
        let heir = facts.heirs[var]?;
        given(facts, heir).or_else(|| from_uses(facts, heir, reach.checked_sub(1)?))
    })
}

fn from_origin(facts: &Facts, var: Var, stmt: &Stmt) -> Option<String> {
    let result = stmt.results.iter().position(|it| *it == var);
    let source = stmt.args.first().copied();
    let named = |var: Var| {
        given(facts, var).or_else(|| match facts.definitions[var]? {
            Stmt { op: Op::Get(index), args, .. } => field_name(facts, args[0], *index),
            Stmt { op: Op::Word(word), .. } => {
                NOUNS.iter().find(|it| it.0 == word.name()).map(|it| it.1.into())
            }
            _ => None,
        })
    };
    match &stmt.op {
        Op::Intrinsic(Intrinsic::TakeEntry) => Some(["map", "slot", "found"][result?].into()),
        Op::Get(index) => field_name(facts, stmt.args[0], *index),
        Op::Unpack => field_name(facts, stmt.args[0], result?),
        Op::Call(callee, _) => from_callee(&facts.plan.program[*callee], result?, facts.ty(var)),
        _ if stmt
            .offset(facts.function)
            .is_some_and(|(base, step)| step.abs() == 1 && given(facts, base).is_some()) =>
        {
            let (base, step) = stmt.offset(facts.function)?;
            Some(format!("{}_{}", if step > 0 { "next" } else { "previous" }, given(facts, base)?))
        }
        op if op.is_length() => {
            Some(named(source?).map_or("length".into(), |it| format!("{it}_length")))
        }
        _ if source.is_some_and(|it| facts.ty(it).element() == Some(facts.ty(var)))
            && !matches!(&stmt.op, Op::Word(word) if word.name() == "sum") =>
        {
            let singular = named(source?).and_then(|it| singular(&it));
            singular.or_else(|| match facts.ty(var) {
                Ty::App(Head::Array, _) => Some("row".into()),
                ty => (ty.is_number() || matches!(ty, Ty::Param(_))).then(|| "item".into()),
            })
        }
        Op::Word(word) => NOUNS.iter().find(|it| it.0 == word.name()).map(|it| it.1.into()),
        _ => None,
    }
}

/// What the callee calls that result, or else its own name, if that can be a noun.
fn from_callee(callee: &Function, result: usize, ty: &Ty) -> Option<String> {
    let last = callee.code().and_then(|body| body.exit.values().get(result));
    let own = last
        .map(|&var| callee.var(var))
        .filter(|it| it.literal.is_none())
        .and_then(|it| it.name.as_deref());
    let is_verb = |it: &str| {
        ["make", "new", "read", "parse", "next", "random", "build", "load", "find", "get"]
            .contains(&it)
    };
    let noun = match callee.name.split_once('_') {
        Some((noun, "of" | "at" | "for")) => Some(noun),
        Some((verb, noun)) => is_verb(verb).then_some(noun),
        None => None,
    };
    own.or(noun.filter(|_| callee.outputs.len() == 1 && *ty != Ty::Bool)).map(String::from)
}

fn singular(plural: &str) -> Option<String> {
    let by_ending = |(ending, instead): &(&str, &str)| {
        Some(format!("{}{instead}", plural.strip_suffix(ending)?))
    };
    let singular =
        [("ies", "y"), ("sses", "ss"), ("xes", "x"), ("ches", "ch"), ("ss", "ss"), ("s", "")]
            .iter()
            .find_map(by_ending)?;
    (singular.len() > 1 && singular != plural).then_some(singular)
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
